"""The pages that get a plant in are short, and the tutorial works to its end."""

import re
import shlex
from datetime import date

import docx

from support import ROOT, Plant, command, git
from support.forms import Form

FIRST_PAGES = ["README.md", "docs/tutorial.md", "docs/how-to/hand-over.md"]
TUTORIAL = (ROOT / "docs/tutorial.md").read_text(encoding="utf-8")
FUNCTION = "functions/SF-LEV-001.md"


def blocks(language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", TUTORIAL)


def test_the_first_pages_have_under_five_thousand_words():
    assert sum(len((ROOT / page).read_text(encoding="utf-8").split()) for page in FIRST_PAGES) < 5000


def test_the_readmes_spare_fuse_gives_the_finding_that_it_shows(tmp_path, monkeypatch):
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    row, shown = re.search(r"(?s)add the row `(.*?)`.*?```text\n(.*?)```", readme).groups()
    plant = Plant(tmp_path, "example")
    last_row = re.findall(r"(?m)^\|.*\n", plant.read("sheets/201.md"))[-1]
    plant.edit("sheets/201.md", last_row, f"{last_row}{row}\n")
    monkeypatch.chdir(tmp_path)
    assert shown in command("check", "project").stdout.replace("\\", "/")


class Tutorial(Plant):
    """The tutorial's site, as it is at the end of "Describe the hardware"."""

    def __init__(self, root):
        self.root, self.folder = root, root / "project"
        command("init", root)
        for number, entry in enumerate(blocks("markdown")):
            self.write(f"{number}.md", entry)
        (subsystems,) = blocks("yaml")
        text = re.sub(r"(?m)^stage:.*\n", "", self.read(FUNCTION))
        self.write(FUNCTION, re.sub(r"(?s)subsystems:.*?(?=---)", subsystems, text))

    def type(self, block, exit_status=0):
        """What siltrace prints for these lines. Word stands in for PDF, and the site is built in test_manual.py."""
        printed = ""
        for program, *arguments in map(shlex.split, block.replace("pdf", "docx").splitlines()):
            if program == "git":
                git(self.root, *arguments)
            elif program == "siltrace":
                run = command(*arguments)
                assert run.exit_code == exit_status, run.output
                printed += run.output
        return printed


def margins_of(path):
    section = docx.Document(path).sections[-1]
    return " ".join(paragraph.text for paragraph in section.header.paragraphs + section.footer.paragraphs)


def test_the_tutorial_issues_an_srs_records_a_test_and_reviews_a_change(tmp_path, monkeypatch):
    plant = Tutorial(tmp_path)
    monkeypatch.chdir(tmp_path)
    _, issue, write_form, status, diff, issue_again = blocks("sh")
    signatures, in_service, log, revision_b = blocks("yml")

    plant.edit("hazards/HA-LEV-001.md", "scenarios:", "part_of: SRS-Plant\nscenarios:")
    plant.edit("index.md", "revision: A\n", f"revision: A\n{signatures}")
    assert "0 errors, 0 warnings" in plant.edit("index.md", "  mttr:", f"{in_service}  mttr:").type(issue)
    assert "20-SRS-001" in margins_of("SRS-A.docx")
    assert not re.search("DRAFT|NOT FOR ISSUE", margins_of("SRS-A.docx"))

    plant.type(write_form)
    Form(plant, "PT-101", "PT-101-2026.xlsx").fill(date(2026, 1, 20)).save()
    assert "0 alerts" in plant.write("log.md", log).type(status)

    comment = plant.edit(FUNCTION, "20 s", "30 s").type(diff, exit_status=1)
    assert "What this weakens" in comment
    assert "unrevised-change" in comment

    plant.edit("index.md", "revision: A\n", "revision: B\n").edit("index.md", "date: 2025-01-10", "date: 2026-03-02")
    plant.edit("index.md", "First issue}\n", f"First issue}}\n{revision_b}").type(issue_again)
    assert not re.search("DRAFT|NOT FOR ISSUE", margins_of("SRS-B.docx"))
    assert plant.load().status(date(2026, 3, 2)).report()["tests"]["PT-101"]["last"] == "2026-01-20"
