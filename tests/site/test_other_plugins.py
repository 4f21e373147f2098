"""The plugin in a site that has other plugins, and files that must stay out of it."""

import json
import re

import pytest
from playwright.sync_api import expect, sync_playwright

from siltrace.exports.pdf import find_browser
from support import FMEA, SHEET, files_in
from support.programs import run_program
from support.serving import Running

SHEET_PAGE = "project/sheets/201/index.html"
I18N = (
    "{i18n: {docs_structure: %s, languages: [{locale: en, name: English, default: true}, {locale: de, name: Deutsch}]}}"
)
MINIFY = "{minify: {minify_html: true, htmlmin_opts: {remove_comments: true}}}"
DATES = "{git-revision-date-localized: {type: iso_date, enable_parallel_processing: false}}"


@pytest.fixture
def plant(proven):
    return proven


def site(plant, plugins="", extra="", *, inside=False):
    plant.configure(extra)
    if inside:
        plant.folder = plant.folder.rename(plant.root / "docs/project")
    own = f"{{siltrace: {{project_dir: {plant.folder.relative_to(plant.root).as_posix()}}}}}"
    config = plant.root / "mkdocs.yml"
    config.write_text(
        re.sub("plugins: .*", f"plugins: [search, {plugins}{', ' * bool(plugins)}{own}]", config.read_text())
    )
    return plant


def own_page(plant, name, text):
    (plant.root / "docs" / name).parent.mkdir(parents=True, exist_ok=True)
    (plant.root / "docs" / name).write_text(text, encoding="utf-8")


def build(plant, *flags):
    return run_program(plant.root, "mkdocs", "build", *flags)


def built(plant, flags=("--strict",)):
    run = build(plant, *flags)
    assert run.returncode == 0, run.stderr
    return {name: data.decode(errors="replace") for name, data in files_in(plant.root / "site").items()}


@pytest.mark.parametrize(
    ("setting", "inside"),
    [
        pytest.param("exclude_docs: project/private/", True, id="excluded, inside docs"),
        pytest.param("exclude_docs: ../project/private/", False, id="excluded by its path from docs"),
        pytest.param("draft_docs: private/", False, id="draft, outside docs"),
    ],
)
def test_a_withheld_file_is_nowhere_in_the_site(plant, setting, inside):
    plant.write("private/vermilion.md", "# Vermilion\n\nSee SF-PRES-001.\n").write("private/offer.pdf", "vermilion")
    pages = built(site(plant.write("open.pdf", "public"), extra=setting, inside=inside))
    assert [name for name, text in pages.items() if "vermilion" in (name + text).lower()] == []
    assert "project/open.pdf" in pages


def test_a_withheld_page_is_checked_but_not_quoted(plant, tmp_path_factory):
    site(plant.write("secret.md", "[[Vermilion]]\n"), extra="exclude_docs: secret.md")
    assert "There is no entry Vermilion" in build(plant).stderr
    running = Running(plant, tmp_path_factory.mktemp("served"))
    assert [name for name, data in files_in(running.folder).items() if b"Vermilion" in data] == []
    running.server.builder()
    assert running.get("project/secret/") is None
    assert b"1 error" in running.get("siltrace/findings/")


@pytest.mark.parametrize(
    ("setting", "name"),
    [
        pytest.param("draft_docs", "functions/SF-LEV-001.md", id="an entry"),
        pytest.param("exclude_docs", "fmea/FMEA-202.1.csv", id="an entry's rows"),
        pytest.param("exclude_docs", "siltrace-reviews.txt", id="the reviews"),
    ],
)
def test_what_other_pages_show_cannot_be_withheld(example, setting, name):
    run = build(site(example, extra=f"{setting}: {name.split('/')[-1]}"), "-q")
    assert run.returncode == 1
    assert f"project/{name}" in run.stderr
    assert setting in run.stderr
    assert not (example.root / "site").exists()


def test_the_preview_shows_drafts_and_no_excluded_entry(plant, tmp_path_factory):
    running = Running(site(plant, extra=f"draft_docs: project/{SHEET}"), tmp_path_factory.mktemp("served"))
    running.server.builder()
    assert running.get(SHEET_PAGE)
    site(plant, extra=f"exclude_docs: project/{SHEET}")
    running.server.builder()
    assert running.get(SHEET_PAGE) is None
    assert b"exclude_docs" in running.get("siltrace/findings/")


def test_generated_pages_can_be_excluded(plant):
    pages = built(site(plant, extra="exclude_docs: |\n  siltrace/print/\n  siltrace/schedule.md\n"))
    assert [name for name, text in pages.items() if re.search("siltrace/(print|schedule)/", name + text)] == []


def test_an_entry_has_the_date_of_its_commit(plant, monkeypatch):
    monkeypatch.setenv("GIT_AUTHOR_DATE", "2021-03-04T12:00:00Z")
    assert "2021-03-04" in built(site(plant, DATES).commit())[SHEET_PAGE]


def test_a_mistake_on_an_own_page_fails_a_strict_build(plant):
    text = (
        "---\ntitle: Home\n---\n[[SF-PRES-01]]\n[[SF-PRES-001:pfd]] `[[code]]` SF-OLD-001\n\n```siltrace\nnone\n```\n"
    )
    own_page(site(plant), "index.md", text)
    run = build(plant)
    assert run.returncode == 0
    assert re.findall(r"WARNING.*index\.md:(\d+)", run.stderr) == ["4", "5", "7"]
    assert build(plant, "--strict", "-q").returncode == 1


@pytest.mark.parametrize(
    ("structure", "english", "german", "inside"),
    [
        pytest.param("suffix", "index.md", "index.de.md", True, id="by suffix"),
        pytest.param("folder", "en/index.md", "de/index.md", False, id="by folder"),
    ],
)
def test_each_language_has_the_project(plant, structure, english, german, inside):
    (site(plant, I18N % structure, inside=inside).root / "docs/index.md").unlink()
    own_page(plant, english, "# Home\n")
    own_page(plant, german, "# Start\n\n[[Sheet 201]]\n")
    pages = built(plant)
    assert '<html lang="en"' in pages[SHEET_PAGE]
    assert '<html lang="de"' in pages[f"de/{SHEET_PAGE}"]
    assert 'de/project/sheets/201/" hreflang="de"' in pages[SHEET_PAGE]
    assert 'href="../de/project/sheets/201/"' in pages["de/index.html"]
    assert 'href="siltrace/dashboard/"' in pages["de/index.html"]


def test_awesome_nav_makes_the_sidebar(plant):
    own_page(site(plant, "awesome-nav"), ".nav.yml", "nav: [index.md, siltrace/findings.md, {Safety: project}]")
    home = built(plant)["index.html"]
    assert 'href="project/sheets/201/"' in home
    assert 'href="siltrace/findings/"' in home


def test_minify_keeps_the_stamp_and_the_banner(plant, tmp_path_factory):
    site(plant.write("note.md", "[[Nothing]]\n"), extra="repo_url: https://github.com/o/r\n", plugins=MINIFY)
    pages = files_in(Running(plant, tmp_path_factory.mktemp("served")).folder)
    for name in ("index.html", SHEET_PAGE):
        assert b"Produced by siltrace" in pages[name]
        assert b"This project does not build" in pages[name]
    calling = re.compile(rb'data-md-component="?source\b')
    assert [name for name, data in pages.items() if name.endswith(".html") and calling.search(data)] == []


def test_a_blog_excerpt_has_its_links(plant):
    site(plant, "blog")
    for name, entry in (("one", "Sheet 201"), ("two", "SF-PRES-001")):
        own_page(plant, f"blog/posts/{name}.md", f"---\ndate: 2024-01-02\n---\n# News {name}\n\nSee {entry}.\n")
    pages = built(plant)
    assert [name for name, text in pages.items() if "siltraceslot" in text] == []
    assert re.search(r'See <a [^>]*href="\.\./project/sheets/201/"', pages["blog/index.html"])
    assert re.search(r'See <a [^>]*href="\.\./project/functions/SF-PRES-001/"', pages["blog/index.html"])


def test_a_plain_page_keeps_its_tags(plant):
    plant.write("note.md", "---\ntags: [Shutdown, <b>, {a: b}]\n---\n# Winter note\n")
    plant.write("all.md", "---\nsearch: {exclude: true}\n---\n# Tags\n\nSheet 201\n\n<!-- material/tags -->\n")
    pages = built(site(plant, "tags"))
    assert re.search(r'class="md-tag[^>]*>\s*Shutdown', pages["project/note/index.html"])
    assert "<b>" not in pages["project/note/index.html"]
    assert "Winter note" in pages["project/all/index.html"].partition("<article")[2]
    assert "project/all/" not in [page["location"] for page in json.loads(pages["search/search_index.json"])["docs"]]


@pytest.mark.parametrize("language", ["en", "de"], ids=["English", "a language whose stemmer is loaded"])
def test_an_offline_site_searches_without_a_network(plant, language):
    config = site(plant, f"offline, {MINIFY}").root / "mkdocs.yml"
    config.write_text(config.read_text().replace("theme: material", f"theme: {{name: material, language: {language}}}"))
    assert [name for name, text in built(plant).items() if name.endswith(".html") and "unpkg.com" in text] == []
    with sync_playwright() as playwright:
        page, faults = playwright.chromium.launch(executable_path=find_browser()).new_page(), []
        page.route(re.compile("^https?:"), lambda route: (faults.append(route.request.url), route.abort()))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.goto((plant.root / "site/project/sheets/201.html").as_uri())
        page.locator(".md-search__input").press_sequentially("relay")
        expect(page.locator(".md-search-result__link").first).to_be_visible(timeout=20_000)
    assert faults == []


@pytest.mark.parametrize(
    ("plugins", "is_on_demand"),
    [
        pytest.param(f"awesome-nav, tags, blog, {DATES}, {MINIFY}", True, id="on demand"),
        pytest.param(I18N % "suffix", False, id="two languages are built whole"),
    ],
)
def test_the_preview_follows_an_edit(plant, tmp_path_factory, plugins, is_on_demand):
    running = Running(site(plant, plugins).commit(), tmp_path_factory.mktemp("served"))
    plant.write(SHEET, plant.read(SHEET) + "\nThe cabinet is painted vermilion.\n")
    running.server.builder()
    assert b"vermilion" in running.get(SHEET_PAGE)
    assert running.get("index.html")
    assert (running.folder / "project" / FMEA.removesuffix(".md") / "index.html").exists() is not is_on_demand
