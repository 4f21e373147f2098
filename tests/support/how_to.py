"""Follows a how-to page as its reader would.

A `markdown` block is a whole file, and the paragraph before it ends with the file's name. A table is a workbook's tab
if the paragraph before it names both. An `sh` block is run, and the `text` block after it is what it prints.
"""

import re
import shlex
from dataclasses import dataclass

from openpyxl import Workbook

from support import ROOT, git
from support.programs import run_program

PAGES = ROOT / "docs" / "how-to"
STEP = re.compile(r"(?ms)^```(?P<language>\w*)\n(?P<block>.*?)^```$|(?P<table>(?:^\|[^\n]*\n)+)")


@dataclass
class Output:
    """What the page says that a command prints, and what it did print."""

    introduction: str
    shown: list
    printed: list
    exit_status: int

    def promised(self):
        """The printed lines that the introduction says are shown."""
        if self.introduction == "The last line that it prints is:":
            return self.printed[-1:]
        if self.introduction == "Among the lines that it prints are:":
            return [line for line in self.printed if line in self.shown]
        assert self.introduction == "It prints:"
        return self.printed


def text_of(page):
    return (PAGES / f"{page}.md").read_text(encoding="utf-8")


def base_of(page):
    """The page at whose end this one starts; None where it starts from a new site."""
    start = re.search(
        r"Start from (?:a new site: run `siltrace init plant`|.*? end of \[.*?\]\((.*?)\.md\))", text_of(page)
    )
    assert start, f"{page} does not say where it starts"
    return start[1]


def follow(page, site):
    """Do each step of the page in the site's folder, and return the outputs that it shows."""
    text = text_of(page)
    outputs, last_run = [], None
    for step in STEP.finditer(text):
        introduction = " ".join(text[: step.start()].strip().split("\n\n")[-1].split())
        if step["table"]:
            if tab := re.search(r"tab named `(.+?)`.* `(.+\.xlsx)`:$", introduction):
                save_workbook(site / tab[2], tab[1], step["table"])
        elif step["language"] == "markdown":
            path = site / re.search(r"`(project/[^`]+)`:$", introduction)[1]
            assert path.exists() == ("Replace all the text of" in introduction), introduction
            path.write_text(step["block"], encoding="utf-8")
        elif step["language"] == "sh":
            for line in step["block"].splitlines():
                program, *arguments = shlex.split(line)
                if program == "git":
                    git(site, *arguments)
                else:
                    last_run = run_program(site, program, *arguments)
        else:
            assert step["language"] == "text", f"{page} has a block that is not tested"
            printed = (last_run.stdout + last_run.stderr).replace("\\", "/").splitlines()
            outputs.append(Output(introduction, step["block"].splitlines(), printed, last_run.returncode))
    return outputs


def save_workbook(path, tab, table):
    header, _, *rows = table.splitlines()
    workbook = Workbook()
    workbook.active.title = tab
    for row in [header, *rows]:
        cells = [cell.strip() for cell in row.strip("|").split("|")]
        workbook.active.append([int(cell) if cell.isdigit() else cell for cell in cells])
    workbook.save(path)
