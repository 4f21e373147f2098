"""A large project's preview gives a page before the full check, and serves no file that is being written."""

import json
import logging
import os
import random
import re
import threading
import urllib.request
from concurrent.futures import ThreadPoolExecutor

import pytest

from siltrace.site import patches
from support import FMEA, FUNCTION, SHEET, adding, files_in
from support.damage import corrupted
from support.length import length
from support.serving import Running

LATE_BANNER = re.compile(rb'<script async src="([./]*)[^"]*/banner.js"></script>')
BANNER = re.compile(rb"This project does not build: \d+ error")
FUNCTION_PAGE = "project/functions/SF-PRES-001/"


@pytest.fixture
def as_if_large(monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1700000000")
    monkeypatch.setattr("siltrace.site.checking._CHECKED_AT_ONCE", 0)
    monkeypatch.setattr("siltrace.site.preview.threading.Timer.start", lambda _: None)


def test_each_page_is_that_of_a_full_check_after_any_edit(example, tmp_path_factory, as_if_large):
    chance, originals, early = random.Random(1), files_in(example.folder), 0
    running = Running(example.configure(), tmp_path_factory.mktemp("served"))
    for step in range(length(2, 3)):
        name = chance.choice([name for name in sorted(originals) if name.endswith(".md")])
        example.edit(name, None, corrupted(chance, example.read(name)))
        example.write("broken.md", "---\nid: DATA-broken\ntitle: Broken\ntable: lost.csv\n---\n" if step % 2 else "")
        running.server.builder()
        pages = [page for page in sorted(running.plugin._preview._waiting) if re.match("project/.*/.*/index", page)]
        lazy = {page: running.get(page) for page in (f"{FUNCTION_PAGE}index.html", *chance.sample(pages, 4))}
        script = running.get(running.plugin._publication.late_banner.dest_uri)
        running.server.builder()
        running.get(running.plugin._publication.late_banner.dest_uri)
        for page, content in lazy.items():
            whole = running.get(page)
            assert not LATE_BANNER.search(whole)
            before, *rest = LATE_BANNER.split(content)
            early += bool(rest)
            after = rest[-1] if rest else b""
            assert (whole[: len(before)], whole[len(whole) - len(after) :]) == (before, after), (step, page)
            if rest:
                banner = json.loads(re.search(rb'Fragment\((".*")\)', script)[1]).encode()
                between = whole[len(before) : -len(after)]
                assert re.sub(b'href="[^"]*"', b"", between) == re.sub(b'href="[^"]*"', b"", banner)
        example.write(name, originals[name])
    assert early  # or a full check was compared with itself


def test_the_findings_follow_the_page_in_the_banner_and_the_terminal(proven, tmp_path_factory, as_if_large, caplog):
    running = Running(proven.configure(), tmp_path_factory.mktemp("served"))
    proven.edit(*adding(FUNCTION, "target_pfd: 1e-6"))
    with caplog.at_level(logging.INFO):
        running.server.builder()
        assert LATE_BANNER.search(running.get("project/tests/SAT-201/"))
        assert "target-missed" not in caplog.text
        assert BANNER.search(running.get(running.plugin._publication.late_banner.dest_uri))
    assert "target-missed" in caplog.text


def test_a_save_during_a_request_gives_no_404(plant, tmp_path_factory):
    running = Running(plant.configure(), tmp_path_factory.mktemp("served"))
    running.server.builder()
    read, saves = running.server._serve_request, [running.server.builder] * 4

    def after_a_save(*request):
        if saves:
            saves.pop()()
        return read(*request)

    running.server._serve_request = after_a_save
    assert b"</html>" in running.get(FUNCTION_PAGE)


def test_a_second_request_waits_until_the_page_is_whole(plant, tmp_path_factory, monkeypatch):
    running, build_page = Running(plant.configure(), tmp_path_factory.mktemp("served")), patches.build_page
    running.server.builder()
    answers = []
    second = threading.Thread(target=lambda: answers.append(running.get(FUNCTION_PAGE)))

    def slowly(file, *rest):
        os.makedirs(os.path.dirname(file.abs_dest_path), exist_ok=True)
        (running.folder / file.dest_uri).write_text("<html>", encoding="utf-8")
        second.start()
        second.join(0.2)
        build_page(file, *rest)

    monkeypatch.setattr(patches, "build_page", slowly)
    first = running.get(FUNCTION_PAGE)
    second.join()
    assert answers == [first]


def test_72_requests_at_once_during_saves_are_all_answered_whole(plant, tmp_path_factory, as_if_large):
    running = Running(plant.configure(), tmp_path_factory.mktemp("served"), listens=True)
    running.server.builder()
    script = running.plugin._publication.late_banner.dest_uri
    ends = {FUNCTION_PAGE: b"</html>", "project/sheets/201/": b"</html>", "": b"</html>", script: b"})();"}
    ends |= {"search/search_index.json": b"}", script.replace("banner", "summaries"): b"};"}
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def is_whole(path):
        with opener.open(f"http://127.0.0.1:{running.server.server_port}/{path}", timeout=120) as answer:
            return answer.read().rstrip().endswith(ends[path])

    threading.Thread(target=running.server.serve_forever, daemon=True).start()
    try:
        with ThreadPoolExecutor(72) as pool:
            answers = pool.map(is_whole, list(ends) * 12)
            for name in (FMEA, SHEET):
                plant.write(name, plant.read(name) + "\nA remark.\n")
                running.server.builder()
            assert list(answers) == [True] * 72
    finally:
        super(type(running.server), running.server).shutdown()
        running.server.server_close()
