"""`mkdocs build` with the plugin."""

import posixpath
import re
import shutil
from html import unescape
from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit

import pytest

from siltrace.analysis.blocks import block_kinds
from support import FMEA, FUNCTION, SAT, SHEET, adding, files_in, run_module
from support.programs import run_program
from support.refinery import NEW_FUSE

FUNCTION_PAGE = "project/functions/SF-PRES-001/index.html"


@pytest.fixture
def plant(proven):
    return proven


def build(plant, *flags, tool="mkdocs", **environment):
    """ProperDocs takes over MkDocs' names, and Python reads its variables at the start: both need a new process."""
    run = run_program if tool == "mkdocs" and not environment else run_module
    return run(plant.root, tool, "build", *flags, **environment)


def built(plant, *flags, **options):
    run = build(plant, "--strict", *flags, **options)
    assert run.returncode == 0, run.stderr
    return {name: data.decode(errors="replace") for name, data in files_in(plant.root / "site").items()}


def words(page):
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", page)).split())


class Addresses(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.ids, self.links, self.fetched = [], [], []
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        found = dict(attributes)
        self.ids += [found["id"]] if "id" in found else []
        url = found.get("href") or found.get("xlink:href") or found.get("src")
        if url and found.get("rel") != "canonical":
            (self.links if tag == "a" else self.fetched).append(url)


@pytest.mark.parametrize(
    "flags",
    [
        pytest.param([], id="plain"),
        pytest.param(["-q"], id="quiet"),
        pytest.param(["--strict", "-q"], id="strict and quiet"),
    ],
)
def test_an_error_stops_the_build_and_keeps_the_site(plant, flags):
    before = built(plant.configure())
    run = build(plant.apply([NEW_FUSE, (FUNCTION, "SAT 201", "SAT 202")]), *flags)
    assert run.returncode == 1
    assert "Traceback" not in run.stderr
    findings = run_program(plant.root, "siltrace", "check").stdout.splitlines()[:-1]
    assert len(findings) == 11
    assert all(line.strip() in " ".join(run.stderr.split()) for line in findings)
    assert {name: data.decode(errors="replace") for name, data in files_in(plant.root / "site").items()} == before


def test_a_warning_fails_only_a_strict_build(plant):
    plant.configure().edit(FUNCTION, "3.35e-8", "3e-8")
    assert [build(plant, *flags).returncode for flags in ([], ["--strict"], ["--strict", "-q"])] == [0, 1, 1]


def test_a_missing_project_fails_the_build(plant):
    run = build(plant.configure(options="{project_dir: nowhere}"))
    assert (run.returncode, "no project folder" in run.stderr, "Traceback" in run.stderr) == (1, True, False)


@pytest.mark.parametrize(
    ("theme", "extra", "tool"),
    [
        pytest.param(
            "material",
            "site_url: https://plant.invalid/safety/\nrepo_url: https://github.com/o/r\n",
            "mkdocs",
            id="Material under a sub-path",
        ),
        pytest.param("material", "use_directory_urls: false\n", "properdocs", id="ProperDocs without directory URLs"),
        pytest.param("mkdocs", "", "mkdocs", id="the MkDocs theme"),
    ],
)
def test_every_link_leads_somewhere_and_nothing_is_fetched_from_outside(example, theme, extra, tool):
    site = built(example.configure(extra, theme), "-f", "mkdocs.yml", tool=tool)
    pages = {name: Addresses(text) for name, text in site.items() if name.endswith(".html") and name != "404.html"}
    assert len(pages) > 45
    for name, page in pages.items():
        assert "\x02" not in site[name]
        assert "siltraceslot" not in site[name]
        assert 'data-md-component="source"' not in site[name]
        assert "Produced by siltrace" in site[name]
        assert not any(urlsplit(url).netloc for url in page.fetched), name
        own = [anchor for anchor in page.ids if not anchor.startswith("__")]
        assert len(own) == len(set(own)), name
        for url in (urlsplit(url) for url in page.links + page.fetched if not urlsplit(url).scheme):
            path = posixpath.normpath(posixpath.join(posixpath.dirname(name), unquote(url.path))) if url.path else name
            path = path if path in site else posixpath.normpath(f"{path}/index.html")
            assert path in site, (name, url)
            assert not url.fragment or unquote(url.fragment) in pages[path].ids, (name, url)


def test_a_functions_page(example):
    page = words(built(example.configure().commit())[FUNCTION_PAGE]).partition("Revision B")[2]
    order = [
        "Pass: meets its SIL 3 target",
        "PFDavg budget",
        "3.86E-04",
        "Architecture",
        "83.4%",
        "8 h ( inherited )",
        "PFDccf",
    ]
    assert [page.index(text) for text in order] == sorted(page.index(text) for text in order)
    assert re.search(r"Produced by siltrace \S+ from commit [0-9a-f]{10}\.", page)


def test_an_accepted_failure_is_still_shown_as_one(plant):
    deviation = (
        "deviations: {rule: architecture, entry: SF-PRES-001, reason: Until May, approved_by: Manager, expires: "
        "2099-01-01}"
    )
    site = built(
        plant.configure().apply(
            [(SHEET, "relay | A", "relay | B"), adding("index.md", f"{deviation}\nrules: {{sil-4: off}}")]
        )
    )
    assert all(
        text in words(site[FUNCTION_PAGE])
        for text in ("Fail: does not meet", "Accepted by Manager", "Add a like channel")
    )
    assert all(
        text in words(site["siltrace/dashboard/index.html"]) for text in ("Not verified", "Until May", "Lowered rules")
    )
    assert "Open SF-PRES-001" in words(site["siltrace/checklists/index.html"])


def test_users_text_stays_text(example):
    """Each text value of each entry, and each cell of text, gets markup added."""
    attack = "<x-bad a=1>&'"
    for name, data in files_in(example.folder).items():
        if name.endswith(".xlsx"):
            continue
        text = data.decode()
        if name.endswith(".md"):
            text = re.sub(
                r"(?m)^( *(?:- )?(?:title|name|logic|consequence|outcome|"
                r"client|system|end_to_end|\w+_by): .*)$",
                rf"\1 {attack}",
                text,
            )
            text = text.replace("Safety manual |", f"Manual {attack} |").replace(
                "title:", f"description: {attack}\ntags: [{attack}]\ntitle:", 1
            )
            text = re.sub(r"\{name: (Level radars|Inlet valve)", rf"\g<0> {attack}", text)  # as in their typical
            text = text.replace("safe_state: Feed", "safe_state: <x-bad-1>&' Feed").replace("2025}", f"2025 {attack}}}")
        example.write(name, text.replace("+300-B301.1", "+300-<x-bad>").replace("Coil open", f"Coil {attack}"))
    # The example's filled form was printed with the old words of its trip test.
    example.edit("index.md", "\nrules:\n", "\nrules:\n  incomplete-form: note\n")
    site = built(example.edit("siltrace-reviews.txt", None, None).configure())
    assert "&lt;x-bad" in site[FUNCTION_PAGE]
    assert [name for name, text in site.items() if "<x-bad" in text and name.endswith((".html", ".json"))] == []


def test_live_values_and_blocks_on_any_page(plant):
    text = (
        '# Summary\n\n!!! note\n\n    PFDavg is [[SF-PRES-001:pfd_avg]]; see SAT 201.\n\n=== "Tab"\n\n    ```siltrace\n'
        "    budget SF-PRES-001\n    ```\n\n"
        "SFF [[sf-pres-001:subsystems.Safety relay.sff]] and FMEA 201.1.\n\n`[[SF-PRES-001:pfd_avg]]` stays.\n\n```\n"
        "SF-PRES-001\n```\n"
    )
    (plant.configure().root / "docs/summary.md").write_text(text)
    site = built(plant.write("notes.md", text + "\n[Home](../docs/index.md) and [settings](../mkdocs.yml)."))
    for page in (site["summary/index.html"], site["project/notes/index.html"]):
        assert re.search(
            r'admonition note">.*?PFDavg is 2.87E-04; see <a href="[./]*project/tests/SAT-201/"', page, re.DOTALL
        )
        assert re.search(r'tabbed-block">\s*<figure class="st-figure"', page)
        assert "SFF 93.3%" in page
        assert "<code>[[SF-PRES-001:pfd_avg]]</code>" in page
        assert "<code>SF-PRES-001\n</code>" in page


def test_every_block_can_be_placed(example):
    owners = {
        "function": "SF-TEMP-001",
        "fmea": "202.1",
        "hazard": "HA-LEV-001",
        "sheet": "201",
        "proof-test": "201",
        "sat": "201",
        "data": "vendors",
    }
    requests = [f"{name} {owners[kind]}" if kind else name for name, kind in block_kinds().items()]
    example.edit(*adding("functions/SF-TEMP-001.md", "min_confidence: 50%")).edit(
        *adding("index.md", "error_factor: 1.1")
    )
    example.edit("siltrace-reviews.txt", None, None)
    example.write("all.md", "".join(f"MARK\n\n```siltrace\n{request}\n```\n\n" for request in requests))
    parts = built(example.configure())["project/all/index.html"].split("MARK")[1:]
    assert [request for request, part in zip(requests, parts, strict=True) if 'class="st-' not in part] == []


def test_a_project_inside_docs_in_windows_encodings(plant):
    plant.configure().write(FMEA, plant.read(FMEA).encode("utf-16")).write(
        SAT, ("\n" + plant.read(SAT) + "30 °C").encode("cp1252")
    )
    (plant.root / "docs/own.md").write_bytes("# Größe".encode("cp1252"))
    plant.write("deep.md", "- " * 3000 + "x")
    shutil.move(plant.folder, plant.root / "docs/project")
    site = built(plant)
    assert "Größe" in site["own/index.html"]
    assert "30 °C" in site["project/tests/SAT-201/index.html"]
    assert "SRS-RefineryXYZ" in site["project/index.html"]
    assert run_program(plant.root, "siltrace", "check").returncode == 0


def test_navigation(plant):
    assert "Overpressure protection" in words(built(plant.configure())["index.html"])
    large = built(plant.configure(options="{sidebar_entries: 5}"))["index.html"]
    assert ("Dashboard" in large, "SF-PRES-001" in large) == (True, False)
    own = built(plant.configure(f"nav: [index.md, {{Trip: project/{FUNCTION}}}, siltrace/functions.md]\n"))[
        "index.html"
    ]
    assert re.search(r"Home .*Trip Safety functions", words(own))
    assert "Dashboard" not in words(own)


def test_a_users_page_is_never_replaced(plant):
    (plant.configure().root / "docs/siltrace").mkdir()
    (plant.root / "docs/siltrace/dashboard.md").write_text("# Mine")
    site = built(plant.write("README.md", "# Read me"))
    assert "Read me" in site["project/README-2/index.html"]
    assert "General requirements" in site["project/index.html"]
    assert (
        "Mine" in site["siltrace/dashboard/index.html"],
        "Least margin" in site["siltrace-2/dashboard/index.html"],
    ) == (True, True)


def test_a_file_outside_the_project_is_not_published(plant):
    (plant.configure().root / "secret.txt").write_text("secret")
    (plant.folder / "link.txt").symlink_to(plant.root / "secret.txt")
    assert "project/link.txt" not in built(plant)


def test_two_builds_of_one_commit_are_identical(example, tmp_path_factory):
    example.configure().commit()
    first = built(example, SOURCE_DATE_EPOCH="1700000000", PYTHONHASHSEED="1")
    example.root = shutil.copytree(
        example.root, tmp_path_factory.mktemp("elsewhere") / "copy", ignore=shutil.ignore_patterns("site")
    )
    assert built(example, SOURCE_DATE_EPOCH="1700000000", PYTHONHASHSEED="2") == first
