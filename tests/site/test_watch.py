"""The preview notices every change, also one that MkDocs' looks alone would miss."""

import threading
from contextlib import nullcontext
from functools import partial

import pytest

from siltrace.reading.files.tree import Folder
from siltrace.site.watch import Watch
from support import FMEA
from support.serving import Running

NEW_SHEET = "---\nid: Sheet 999\ntitle: New\n---\n"


@pytest.fixture
def running(plant, tmp_path_factory):
    return Running(plant.configure(), tmp_path_factory.mktemp("served"))


@pytest.fixture
def look(running):
    """Two looks through the project's folder, as one gives way to a new build. Whether MkDocs would now build."""
    (emitter,), events = running.server.observer.emitters, running.server.observer.event_queue
    emitter.on_thread_start()

    def look():
        emitter.queue_events(0)
        emitter.queue_events(0)
        found = [events.get()[0] for _ in range(events.qsize())]
        return any(not event.is_directory for event in found)

    return look


def test_a_save_is_noticed_once(plant, running, look):
    assert not look()
    plant.write(FMEA, plant.read(FMEA) + "\nA remark.\n")
    assert look()
    running.server.builder()
    assert not look()


def test_a_file_that_only_a_build_saw_is_missed_when_it_has_gone(plant, running, look):
    plant.write("new.md", NEW_SHEET)
    running.server.builder()
    (plant.folder / "new.md").unlink()
    assert running.get("project/new/")
    assert look()
    running.server.builder()
    assert running.get("project/new/") is None
    assert not look()


def test_a_file_that_was_away_only_during_a_build_is_noticed(plant, running, look):
    (plant.folder / FMEA).rename(plant.root / "away.md")
    running.server.builder()
    (plant.root / "away.md").rename(plant.folder / FMEA)
    assert look()


def test_a_project_is_watched_again_after_it_has_been_away(plant, running, look):
    assert not look()
    plant.folder.rename(plant.root / "away")
    assert look()
    running.server.builder()
    assert not look()
    (plant.root / "away").rename(plant.folder)
    assert look()
    running.server.builder()
    assert running.get("project/sheets/201/")
    assert not look()
    plant.write("new.md", NEW_SHEET)
    assert look()


def test_no_look_is_taken_while_the_site_is_worked_on(plant, running, look):
    looking = threading.Thread(target=look)
    with running.plugin._preview._turn():
        looking.start()
        looking.join(0.5)
        assert looking.is_alive()
    looking.join()


def test_the_full_check_gives_way_to_a_save_that_has_been_noticed(plant, running, look):
    preview, taken = running.plugin._preview, []
    plant.write(FMEA, plant.read(FMEA) + "\nA remark.\n")
    assert look()
    preview._full_check = steps = map(taken.append, range(3))
    checking = threading.Thread(target=preview._finish, args=[steps])
    checking.start()
    checking.join(0.1)
    running.server.builder()
    checking.join()
    assert taken == []


def test_the_full_check_goes_on_if_no_build_comes_of_a_change(plant, running, look, monkeypatch):
    monkeypatch.setattr("siltrace.site.preview._RELOAD_SECONDS", 0.01)
    preview, taken = running.plugin._preview, []
    plant.write(FMEA, plant.read(FMEA) + "\nA remark.\n")
    assert look()
    preview._full_check = steps = map(taken.append, range(3))
    preview._finish(steps)
    assert taken == [0, 1, 2]


def test_the_first_look_after_a_build_gives_way_to_the_page(tmp_path):
    shown, looks = [Folder(tmp_path)], []
    watch = Watch(tmp_path, nullcontext, lambda: shown[-1])
    for turn in range(4):
        if turn == 2:
            shown.append(Folder(tmp_path))
        watch.look(partial(looks.append, turn), report_change=pytest.fail)
    assert looks == [1, 3]
