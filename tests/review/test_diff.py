"""`siltrace diff`, on real repositories."""

import pytest
from pytest import approx

from support import DRIVE, FMEA, FUNCTION, HAZARD, PROOF_TEST, SAT, SHEET, SRS, Plant, adding, command, files_in, git
from support.refinery import DEVIATION, NEW_FUSE, SIGNED, WELD_STEP, layer, relay
from support.worksheets import attach, changed, delimited, rows_of, workbook

SF, PT, FM = "SF-PRES-001", "PT-201", "FMEA 201.1"
WORSE_RELAY = (FMEA, "83%", "10%")

# Old, new, and the changes expected.
CHANGES = {
    "other units": (
        [],
        [(FUNCTION, "6 months", "4380 h"), (FUNCTION, "5%", "0.05"), (FMEA, "4.08E-07", "408 FIT")],
        {},
    ),
    "keys at their defaults": (
        [],
        [(FUNCTION, "sil: 3\n", ""), adding(FUNCTION, "SIL: SIL 3\nstage: design\nstatus: draft")],
        {},
    ),
    "links in another order": (
        [],
        [
            (FUNCTION, "[201, 301, 315]", "[Sheet 315, sheet-201, 301]"),
            (FUNCTION, "B301.1, +300-B301.2", "B301.2, +300-b301.1"),
        ],
        {},
    ),
    "line breaks and synonyms": (
        [],
        [(SAT, "in turn and", "in turn\nand"), (FMEA, "| D |", "| Dangerous |"), relay("voting: 1oo1\nroute: 1H")],
        {},
    ),
    "a default moved into its function": (
        [],
        [(SRS, "  mttr: 8 h\n", ""), adding(FUNCTION, "mttr: 480 min")],
        {"SRS-RefineryXYZ": [("defaults.mttr", 8, None)]},
    ),
    "a cell": ([], [WORSE_RELAY], {FM: [("K201.1.5.dc", 0.83, 0.1)]}),
    "a key of a group": (
        [],
        [(FUNCTION, "beta: 5%", "beta: 2%")],
        {SF: [("subsystems.Pressure transmitters.beta", 0.05, 0.02)]},
    ),
    "a cell of a BOM": ([], [(SHEET, "relay | A", "relay | B")], {"Sheet 201": [("+200-K201.1.type", "A", "B")]}),
    "a custom key": (
        [adding(SAT, "custom: {area: 1}")],
        [(SAT, "area: 1", "area: 2")],
        {"SAT 201": [("custom.area", "1", "2")]},
    ),
    "prose": (
        [(SAT, None, "---\nid: SAT 201\ntitle: T\n---\nOld.")],
        [(SAT, "Old", "New")],
        {"SAT 201": [("prose", "Old.", "New.")]},
    ),
}

WEAKER = {
    "SIL": ((FUNCTION, "sil: 3", "sil: 2"), "Lower SIL"),
    "interval": ((FUNCTION, "6 months", "1 year"), "Longer test interval"),
    "a group's interval": (relay("proof_test_interval: 1 year"), "Longer test interval"),
    "DC": ((FMEA, "83%", "99%"), "Higher claimed DC"),
    "rate": ((FMEA, "welded | 1.50E-07", "welded | 1.50E-08"), "Lower claimed failure rate"),
    "class": ((FMEA, "welded | 1.50E-07 | D", "welded | 1.50E-07 | S"), "Dangerous mode reclassified"),
    "exclusion": ((FMEA, "exclusions:\n", "exclusions:\n  +200-F201.1: Passive\n"), "New exclusion"),
    "step": ((PROOF_TEST, WELD_STEP, ""), "Row removed"),
    "deviation": (adding(SRS, DEVIATION % ("coverage-gap", "2030-01-01")), "New deviation"),
    "rule": (adding(SRS, "rules: {architecture: warning}"), "Rule lowered"),
    "method": ((SRS, "method: srs", "method: isa"), "Another method"),
    "route": (relay("route: 2H"), "Another route"),
    "stage": (adding(FUNCTION, "stage: specification"), "Stage set back"),
    "stage by default": ((SRS, "defaults:", "defaults:\n  stage: specification"), "Stage set back"),
    "default MTTR": ((SRS, "mttr: 8 h", "mttr: 1 h"), "Shorter claimed repair time"),
    "least DC": ((FUNCTION, "    min_dc: 90%\n", ""), "Lower required coverage"),
    "voting": ((FUNCTION, "2oo3", "3oo3"), "Less fault tolerance"),
    "tolerable frequency": ((HAZARD, "1e-5", "1e-4"), "More risk tolerated"),
    "cause": ((HAZARD, "0.025 /yr", "0.01 /yr"), "Lower claimed frequency"),
    "layer": (layer("{name: Luck, pfd: 0.1}"), "More credit"),
    "type": ((SHEET, "PLC | B", "PLC | A"), "Device claimed as type A"),
    "entry": ((DRIVE, None, None), "Entry removed"),
}
OTHER_HEADLINES = {
    "a shorter interval, which its test does not follow": ((FUNCTION, "6 months", "3 months"), "errors"),
    "a stricter rule": (adding(SRS, "rules: {id-format: error}"), "judgement"),
    "a device without analysis": (NEW_FUSE, "errors"),
    "a custom key": (adding(SAT, "custom: {area: 1}"), "judgement"),
    "prose": ((SAT, "Trip each", "Try each"), "judgement"),
    "a plain page": (("notes.md", None, "# Notes"), "judgement"),
    "a new entry": (
        ("IPL-1.md", None, "---\nid: IPL-1\ntitle: Dike\npfd: 0.1\njustification: Study 4\n---\n"),
        "judgement",
    ),
    "a label": (adding(SAT, "tags: [north]"), "clear"),
    "a signature": (adding(SAT, "prepared_by: Instrument engineer"), "clear"),
}


def changes(report):
    return {entry: [tuple(change.values()) for change in found] for entry, found in report["changed"].items()}


@pytest.mark.parametrize(("old", "new", "expected"), CHANGES.values(), ids=list(CHANGES))
def test_meaning_is_compared(plant, old, new, expected):
    report = plant.apply(old).commit().apply(new).diff()
    assert changes(report) == expected
    assert expected or (report["functions"], report["impacted"], report["weakened"]) == ({}, [], [])


def whats(remarks):
    return [remark["what"] for remark in remarks]


@pytest.mark.parametrize(("edit", "what"), WEAKER.values(), ids=list(WEAKER))
def test_what_weakens_comes_before_its_effects(plant, edit, what):
    assert whats(plant.commit().edit(*edit).diff()["weakened"])[0] == what


@pytest.mark.parametrize(("edit", "headline"), OTHER_HEADLINES.values(), ids=list(OTHER_HEADLINES))
def test_what_is_not_known_to_weaken(plant, edit, headline):
    report = plant.commit().edit(*edit).diff()
    assert (report["headline"], bool(report["needs_judgement"])) == (headline, headline != "clear")
    assert report["weakened"] == []


def test_another_kind_under_the_same_id(plant):
    plant.write("x.md", "---\nid: X-1\nkind: hazard\ntitle: T\n---\n").commit()
    assert "Another kind of entry" in whats(plant.edit("x.md", "hazard", "layer").diff()["weakened"])


def test_a_new_model_explains_a_better_result(tmp_path):
    tank = Plant(tmp_path, "tank").edit("sheet.md", "| SC |", "| Model |").commit()
    unexplained = "Result got better with no new device and no shorter interval"
    assert unexplained in whats(tank.edit("fmea.md", "| 600 | D", "| 500 | D").diff()["weakened"])
    report = tank.edit("sheet.md", "| A | 2 |", "| A | Fork 9 |").diff()
    assert unexplained not in whats(report["weakened"])
    assert "Lower claimed failure rate" in whats(report["weakened"])


def test_the_projects_columns_change_an_untouched_worksheet(tmp_path):
    tank = Plant(tmp_path, "tank")
    lines = [line for line in tank.read("fmea.md").split("\n") if line.startswith("|")]
    for line, cell in zip(lines, ["Parts", "---", *["2"] * len(lines)], strict=False):
        tank.edit("fmea.md", f"{line}\n", f"{line} {cell} |\n")
    tank.edit(*adding(SRS, "columns: {Parts: Quantity}")).commit()
    report = tank.edit(SRS, "Parts: Quantity", "Parts: ignore").diff()
    assert {"Lower claimed failure rate", "Newly ignored"} <= set(whats(report["weakened"]))


@pytest.mark.parametrize("form", ["markdown", "html"])
def test_what_needs_judgement_stands_open_at_the_top(plant, form):
    plant.commit().edit(SAT, "Trip each", "Try each")
    text = command("diff", "HEAD", "--project", plant.folder, "--format", form).stdout
    top = text.partition("<details")[0]
    assert ("needs judgement on 1 point" in top, "Try each" in top, "weaken" in top) == (True, True, False)


def test_many_remarks_of_one_kind_do_not_bury_another(plant):
    rows = "".join(f"| +200-F9.{number} | Fuse |\n" for number in range(300))
    plant.commit().write(SHEET, plant.read(SHEET) + rows).edit(SAT, "Trip each", "Try each")
    text = command("diff", "HEAD", "--project", plant.folder).stdout
    top = text[: text.index("### New findings")].partition("<details")[0]
    assert (top.count("Rows added"), "290 more" in top, "Try each" in top) == (1, True, True)


def test_a_moved_file_and_a_moved_finding_are_no_change(plant):
    plant.edit(*NEW_FUSE).commit().edit(FMEA, "title:", "\n\ntitle:")
    (plant.folder / FMEA).rename(plant.folder / "moved.md")
    run = command("diff", "HEAD", "--project", plant.folder)
    assert (run.exit_code, "No change in meaning" in run.stdout, "1 earlier error" in run.stdout) == (0, True, True)


@pytest.mark.parametrize(("name", "save"), [("m.csv", delimited), ("m.xlsx", workbook)], ids=["CSV", "workbook"])
def test_spreadsheets_are_compared_by_row(plant, name, save):
    rows = rows_of(plant)
    attach(plant, name, save(rows)).commit()
    edited = changed(rows, 6, "DC", lambda text: text.replace("83", "10"))
    plant.write(f"fmea/{name}", save([edited[0], *reversed(edited[1:])]))
    assert changes(plant.diff()) == {FM: [("K201.1.5.dc", 0.83, 0.1)]}


def test_what_a_reviewer_reads(plant):
    report = plant.commit().edit(*WORSE_RELAY).diff()
    assert report["impacted"] == [SF, PT]
    # λDU rises by 73% of 50 FIT, which then waits 2,190 h and not 8.
    assert report["functions"][SF]["after"]["pfd_avg"] == approx(2.8701e-4 + 36.5e-9 * 2182, rel=1e-4)
    assert {finding["rule"] for finding in report["new_findings"]} == {"architecture", "design-rate-exceeded"}
    run = command("diff", "HEAD", "--project", plant.folder)
    assert run.exit_code == 1
    assert "Safety relay: SFF 93.3% → 86.0%. SF-PRES-001: PFDavg 2.87E-04 → 3.67E-04, no longer SIL 3." in run.stdout
    assert "Review PT-201." in run.stdout
    assert "- [ ] **Failure data changed**" in run.stdout
    assert [finding["rule"] for finding in plant.commit().edit(FMEA, "| 10%", "| 83%").diff()["resolved_findings"]] == [
        "architecture",
        "design-rate-exceeded",
    ]


def test_an_inherited_change_is_an_impact(plant):
    report = plant.commit().edit(SRS, "mttr: 8 h", "mttr: 9 h").diff()
    assert list(report["changed"]) == ["SRS-RefineryXYZ"]
    assert SF in report["impacted"]


def test_a_data_row_impacts_only_its_users(accelerator):
    report = accelerator.commit().edit("DATA-devices.md", "2.0E-8", "2.1E-8").diff()
    assert {"SIF03", "SIF04"} == set(report["functions"])
    assert "takes failure data" not in " ".join(report["impact_reasons"].get("SIF02", []))
    assert "takes failure data" in " ".join(report["impact_reasons"]["SIF03"])


def test_a_layer_impacts_all_that_credit_it(example):
    report = example.commit().edit("layers/IPL-PSV-105.md", "Clean service", "Dirty service").diff()
    assert report["impacted"] == ["HA-LEV-001", "HA-TEMP-001", "SF-LEV-001"]


def test_a_shared_device_impacts_the_other_function(example):
    example.edit("functions/SF-LEV-001.md", "[+200-Q202.1]", "[[+200-Q202.1, +200-K201.1]]").commit()
    assert "shares +200-K201.1" in example.edit(*WORSE_RELAY).diff()["impact_reasons"]["SF-LEV-001"][0]


def test_an_approved_entry_needs_a_new_revision(plant):
    plant.edit(*adding(FMEA, SIGNED)).commit().edit(FMEA, "83%", "84%")
    assert [finding["rule"] for finding in plant.diff()["new_findings"]] == ["unrevised-change"]
    assert not plant.edit(*adding(SRS, "rules: {unrevised-change: off}")).diff()["ok"]
    assert plant.edit(FMEA, "revision: B", "revision: C").diff()["new_findings"] == []


def test_losing_a_deviation_is_a_new_error(plant):
    plant.apply([NEW_FUSE, adding(SRS, DEVIATION % ("coverage-gap", "2099-01-01"))]).commit()
    report = plant.edit(SRS, DEVIATION % ("coverage-gap", "2099-01-01"), "").diff()
    assert ([finding["rule"] for finding in report["new_findings"]], report["ok"]) == (["coverage-gap"], False)


def test_it_compares_from_the_merge_base(plant):
    git(plant.commit().root, "branch", "change")
    plant.edit(SAT, "Trip each", "Try each").commit()
    git(plant.root, "switch", "--quiet", "change")
    plant.edit(*WORSE_RELAY).commit().edit(*NEW_FUSE)
    assert list(plant.diff("main", "change")["changed"]) == [FM]
    assert list(plant.diff("main")["changed"]) == [FM, "Sheet 201"]


def test_it_touches_nothing_and_works_from_a_subfolder_of_a_worktree(plant, tmp_path_factory, monkeypatch):
    other = tmp_path_factory.mktemp("work tree é")
    git(plant.configure().commit().root, "worktree", "add", "--quiet", "--detach", str(other))
    (other / "project" / FMEA).write_text(plant.read(FMEA).replace("83%", "10%"), encoding="utf-8")
    before = files_in(plant.root), files_in(other)
    monkeypatch.chdir(other / "project" / "sheets")
    assert "no longer SIL 3" in command("diff", "main").stdout
    assert (files_in(plant.root), files_in(other)) == before


def test_a_base_with_no_project_or_a_broken_one(tmp_path):
    git(tmp_path, "init", "--quiet")
    git(tmp_path, "commit", "--quiet", "--allow-empty", "--message", "Empty")
    plant = Plant(tmp_path)
    report = plant.diff()
    assert (len(report["added"]), report["resolved_findings"], report["functions"][SF]["before"]) == (11, [], None)
    plant.edit(FUNCTION, "sil: 3", "sil: [3").commit().edit(FUNCTION, "sil: [3", "sil: 3")
    assert [finding["rule"] for finding in plant.diff()["resolved_findings"]] == ["invalid-front-matter"]
    assert "now meets SIL 3" in command("diff", "HEAD", "--project", plant.folder).stdout


def test_what_git_cannot_answer_gets_the_fix(plant, tmp_path_factory):
    assert "git init" in command("diff", "HEAD", "--project", plant.folder).stderr
    clone = tmp_path_factory.mktemp("shallow")
    git(plant.commit().commit().root, "clone", "--quiet", "--depth", "1", plant.root.as_uri(), str(clone))
    for folder, revision, fix in (
        (plant.root, "mian", "git fetch"),
        (plant.root, "--output=x", "git fetch"),
        (clone, "HEAD~1", "--unshallow"),
    ):
        run = command("diff", "--project", folder / "project", "--", revision)
        assert (run.exit_code, fix in run.stderr) == (2, True)


def test_users_text_stays_text(plant):
    plant.commit().edit(FMEA, "Contact welded", "<img src=x> @team [a](b) \\| `c`")
    markdown, page = (
        command("diff", "HEAD", "--project", plant.folder, "--format", form).stdout for form in ("markdown", "html")
    )
    assert "&lt;img src=x&gt; @&#8288;team \\[a\\](b) &#124; \\`c\\`" in markdown
    assert "&lt;img src=x&gt;" in page
    assert not any(text in page for text in ("<img", "<script", "://"))


def test_a_comment_fits_githubs_limit(plant):
    rows = "".join(f"| +200-F9.{number} | {'Fuse & holder ' * 40} |\n" for number in range(1500))
    plant.commit().write(SHEET, plant.read(SHEET) + rows)
    comment = command("diff", "HEAD", "--project", plant.folder).stdout
    assert len(comment) < 65_536
    assert "1,500 new errors" in comment
    assert comment.count("<details>") == comment.count("</details>")
