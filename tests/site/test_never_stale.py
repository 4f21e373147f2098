"""After any edit, what `mkdocs serve` would show is what a clean build gives."""

import json
import os
import random
import re
import threading
import weakref

import mkdocs.commands.build
import pytest
from mkdocs.commands.build import build
from mkdocs.config import load_config

import siltrace
from siltrace.collector import collector_paused
from siltrace.site.plugin import SiltracePlugin
from support import FMEA, FUNCTION, SHEET, SRS, adding, command, files_in
from support.damage import corrupted
from support.length import length
from support.serving import Running

# Edits whose effect shows far from the file that is edited.
FAR_REACHING = [
    (FMEA, "83%", "10%"),
    ("logs/LOG-tests.csv", "Full;pass", "Full;fail"),
    ("fmea/FMEA-202.1.csv", "550", "950"),
    ("data/DATA-vendors.md", "| 30 |", "| 90 |"),
    ("layers/IPL-PSV-105.md", "credits: 2", "credits: 1"),
    ("hazards/HA-PRES-001.md", "layers:", "layers:\n          - {function: SF-TEMP-001}"),
    ("functions/SF-LEV-001.md", "[+200-Q202.1]", "[[+200-Q202.1, +200-K201.1]]"),
    ("tests/PT-202.md", "| Partial |", "| Comprehensive |"),
    ("tests/SAT-203.md", "Fill the", "At [[SF-PRES-001:pfd_avg]], fill the"),
    ("sheets/315.md", "title: Field", "title: Plant"),
    ("sheets/235.md", "functions: []", "functions: [SF-LEV-001]"),
    (SHEET, "relay | A", "relay | B"),
    (FUNCTION, "6 months", "9 months"),
    (SRS, "mttr: 8 h", "mttr: 72 h"),
    (SRS, "method: srs", "method: exact"),
    (SRS, "client: ", "client: New "),
    adding(SRS, "reliability_coverage: 95%"),
]


def edit_at_random(plant, chance, originals):
    names = sorted(files_in(plant.folder))
    name, kind = chance.choice(names), chance.random()
    if kind < 0.4:
        name, old, new = chance.choice(FAR_REACHING)
        if name in names:
            plant.write(name, plant.read(name).replace(old, new, 1))
    elif kind < 0.6 and not name.endswith(".xlsx") and re.search("[0-9]", plant.read(name)):
        plant.edit(name, None, corrupted(chance, plant.read(name)))
    elif kind < 0.66:
        (plant.folder / name).rename(plant.folder / f"moved-{chance.randrange(1000)}{os.path.splitext(name)[1]}")
    elif kind < 0.7:
        plant.edit(name, None, None)
    elif kind < 0.75:
        plant.write(
            f"new-{chance.randrange(3)}.md",
            f"---\nid: Sheet 9{chance.randrange(10, 13)}\ntitle: New\nfunctions: SF-LEV-001\n---\n",
        )
    elif kind < 0.79:
        (plant.root / "docs/index.md").write_text(f"# Home {chance.randrange(9)}\n\n[[SF-TEMP-001:pfd_avg]]")
    elif kind < 0.83:
        plant.configure(
            chance.choice(["use_directory_urls: false\n", "copyright: Us\n"]),
            options=f"{{sidebar_entries: {chance.choice([0, 60])}}}",
        )
    elif kind < 0.87:
        command("review", chance.choice(["SAT 202", "Sheet 301"]), "--by", "Assessor", "--project", plant.folder)
    else:
        for name in names:
            plant.edit(name, None, None)
        for name, data in originals.items():
            plant.write(name, data)


def built_whole(plant, folder):
    """A project with errors has no published build, so that is held against a server that has just started."""
    config = load_config(str(plant.root / "mkdocs.yml"), site_dir=str(folder))
    vars(config.plugins["siltrace"]).update({k: v for k, v in vars(SiltracePlugin()).items() if k != "config"})
    config.plugins.on_startup(command="build" if siltrace.load(plant.folder).ok else "serve", dirty=False)
    build(config)
    return files_in(folder)


# A preview's sitemap lacks the project's pages, and its search index has their text as it was typed.
NOT_THE_SAME = ("sitemap.xml", "sitemap.xml.gz", "search/search_index.json")


@pytest.mark.parametrize("seed", range(2), ids="seed {}".format)
def test_the_server_is_never_stale(example, tmp_path_factory, monkeypatch, seed):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1700000000")
    chance, originals = random.Random(seed), files_in(example.folder)
    example.configure(options=f"{{sidebar_entries: {60 * seed}}}").commit()
    running, earlier = Running(example, tmp_path_factory.mktemp("served"), dirty=bool(seed)), {}
    for step in range(length(1, 20)):
        edit_at_random(example, chance, originals)
        running.server.builder()
        assert not list((running.folder / "project").rglob("SF-*"))  # or the comparison would prove nothing
        shown = {name: running.get(name) for name in earlier}
        clean_names = set(files_in_site(running))
        shown |= {name: running.get(name) for name in clean_names}
        earlier = clean = built_whole(example, tmp_path_factory.getbasetemp() / f"clean-{seed}")
        differing = [name for name in shown | clean if shown.get(name) != clean.get(name)]
        assert set(differing) <= set(NOT_THE_SAME), step


def files_in_site(running):
    return [*files_in(running.folder), *running.plugin._preview._waiting]


def test_a_page_is_found_by_its_folder_and_by_search(plant, tmp_path_factory):
    running = Running(plant.configure(), tmp_path_factory.mktemp("served"))
    plant.write(SHEET, plant.read(SHEET) + "\nThe cabinet is painted vermilion.\n")
    running.server.builder()
    assert b"vermilion" in running.get("project/sheets/201/")
    assert running.get("project/sheets/209/") is None
    found = [page for page in json.loads(running.get(NOT_THE_SAME[2]))["docs"] if "vermilion" in page["text"]]
    assert [page["location"] for page in found] == ["project/sheets/201/"]


HOOK = """
is_building = False
def on_pre_build(**_):
    global is_building
    is_building = True
def on_post_build(**_):
    global is_building
    is_building = False
def on_post_page(output, **_):
    assert is_building or {is_patient}
    return output + "<!-- hooked -->"
"""


@pytest.mark.parametrize("is_patient", [True, False], ids=["on demand", "a hook that needs the whole build"])
def test_a_hook_acts_on_every_page(plant, tmp_path_factory, is_patient):
    (plant.root / "hook.py").write_text(HOOK.format(is_patient=is_patient), encoding="utf-8")
    running = Running(plant.configure("hooks: [hook.py]\n"), tmp_path_factory.mktemp("served"))
    running.server.builder()
    assert running.get("project/sheets/201/").endswith(b"<!-- hooked -->")
    assert (running.folder / "project/sheets/301/index.html").exists() is not is_patient


def test_another_mkdocs_builds_the_whole_site(plant, tmp_path_factory, monkeypatch):
    populate = mkdocs.commands.build._populate_page
    monkeypatch.setattr(mkdocs.commands.build, "_populate_page", lambda *arguments: populate(*arguments))
    running = Running(plant.configure(), tmp_path_factory.mktemp("served"))
    running.server.builder()
    assert (running.folder / "project/sheets/301/index.html").exists()


def test_the_server_frees_earlier_builds(plant, tmp_path_factory):
    running, plants = Running(plant.configure(), tmp_path_factory.mktemp("served")), []
    with collector_paused():
        for _ in range(3):
            running.server.builder()
            plants.append(weakref.ref(running.plugin._checked.assessment.analysis.plant))
        while timers := [thread for thread in threading.enumerate() if isinstance(thread, threading.Timer)]:
            timers[0].join()
        assert [plant() is None for plant in plants] == [True, True, False]
