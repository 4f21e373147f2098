"""Measure siltrace against its baselines, in one run. Needs Linux or macOS.

    python tests/benchmarks/run.py [PART ...] [--peers PYTHON]

The parts are calculation, uncertainty, workbook, plant, diagnostics, preview, large_preview, scale, farm, status,
hand_over and documents; by default all.

PYTHON is the interpreter of another environment, with doorstop and sphinx-needs installed.
"""

import argparse
import asyncio
import compileall
import os
import statistics
import subprocess
import sys
import tempfile
import time
import timeit
from dataclasses import replace
from functools import partial
from pathlib import Path
from types import SimpleNamespace
from typing import NamedTuple

sys.path.insert(0, str(Path(__file__).parent.parent))
import plants
import pytest_lsp
from lsprotocol import types

from siltrace.second_process import ONE_PROCESS
from support import CASES, ROOT, SRS, Plant, Server, adding, git
from support.editor import SERVER, Editor

SILTRACE, MKDOCS = ([sys.executable, "-m", name] for name in ("siltrace", "mkdocs"))


class Run(NamedTuple):
    seconds: float
    megabytes: float
    processor_seconds: float


def _has_crashed(log):
    log.seek(0)
    return b"Traceback" in log.read()


def run(command, folder, exits=(0,), **environment):
    """The wall time of a fresh process. With a second one: the peak memory of the larger, and both processor times."""
    with tempfile.TemporaryFile() as log:
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, stdout=log, stderr=log, env=os.environ | environment)
        _, status, usage = os.wait4(process.pid, 0)
        if os.waitstatus_to_exitcode(status) not in exits or (status and _has_crashed(log)):
            log.seek(0)
            sys.exit(f"{command} failed:\n{log.read()[-2000:].decode()}")
    peak = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return Run(time.perf_counter() - start, peak, usage.ru_utime + usage.ru_stime)


def in_turns(jobs, rounds=5):
    """Each job's median time and peak memory. Taking turns spreads a shared machine's slow minutes over all."""
    results = [[job() for job in jobs.values()] for _ in range(rounds)]
    return {
        name: Run(
            statistics.median(each.seconds for each in runs),
            max(each.megabytes for each in runs),
            statistics.median(each.processor_seconds for each in runs),
        )
        for name, runs in zip(jobs, zip(*results, strict=True), strict=True)
    }


def report(name, value, target, detail=""):
    print(
        f"{name:<52} {value:8.2f}  target {target:<6g} {'met   ' if value <= target else 'MISSED'} {detail}", flush=True
    )


def ratio(name, ours, theirs, target):
    report(name, ours / theirs, target, f"({ours:.2f} / {theirs:.2f})")


def megabytes(folder):
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file()) / 1e6


def calculation(folder, peers):
    import siltrace
    from siltrace.reliability.methods import METHODS

    assessment = siltrace.load(CASES / "refinery" / "project")
    (verification,) = assessment.analysis.verifications.values()

    def everything():
        # Fresh copies, so that nothing is remembered from the last round.
        fresh = verification.with_subsystems([replace(subsystem) for subsystem in verification.subsystems])
        results = [fresh.performance.pfd_avg_by(method) for method in METHODS]
        return (
            results,
            fresh.performance.pfh,
            fresh.interval_sensitivity,
            fresh.beta_sensitivity,
            fresh.longest_interval_h,
        )

    mission = [
        replace(
            group,
            mission_time_h=20 * 8760,
            partial_test_interval_h=730,
            channels=tuple(
                tuple(device._replace(proof_test_coverage=0.9, partial_test_coverage=0.6) for device in channel)
                for channel in group.channels
            ),
        )
        for group in assessment.groups("SF-PRES-001")
    ]
    for name, work, target in (
        ("All methods and sensitivities, ms", everything, 3),
        ("20 years with monthly partial tests, ms", lambda: siltrace.pfd_curve(*mission), 50),
    ):
        report(name, statistics.median(timeit.repeat(work, number=1, repeat=200)) * 1000, target)


def uncertainty(folder, peers):
    import siltrace
    from siltrace.analysis.confidence import uncertainty_of

    def milliseconds(work):
        return statistics.median(timeit.repeat(work, number=1, repeat=40)) * 1000

    for name, edits in plants.UNCERTAIN.items():
        case = Plant(folder / name, "refinery" if name.startswith("refinery") else "bench")
        case.apply([adding(SRS, "error_factor: 3"), *edits])
        (found,) = siltrace.load(case.folder).analysis.verifications.values()
        # A copy has forgotten its distribution.
        confidence = milliseconds(lambda found=found: uncertainty_of(replace(found)).confidence)
        interval = milliseconds(lambda found=found: uncertainty_of(replace(found)).longest_interval_h)
        report(f"Uncertainty, {name}, ms", confidence, 10)
        report("  with the search for the longest interval, ms", interval, 10)

    from siltrace.analysis.error_factors import asks_for_uncertainty, has_error_factors

    plants.plant(folder / "certain", 25)
    analysis = siltrace.load(folder / "certain").analysis
    looking = milliseconds(
        lambda: has_error_factors(analysis.plant) or any(map(asks_for_uncertainty, analysis.verifications))
    )
    check = timeit.timeit(lambda: siltrace.load(folder / "certain").report(), number=1) * 1000
    ratio("No error factors: looking for them / check, %", looking * 100, check, 1)


def workbook(folder, peers):
    projects = {"worksheet": plants.workbook_project, "LOPA": plants.lopa_project, "HAZOP": plants.hazop_project}
    for name, project in projects.items():
        project(folder / name, 5000)
    took = in_turns(
        {name: partial(run, [*SILTRACE, "check", ".", "--format", "json"], folder / name) for name in projects}
    )
    check = took["worksheet"]
    for name in ("LOPA", "HAZOP"):
        ratio(f"Check of a 5,000-row {name} / worksheet", took[name].seconds, check.seconds, 1.5)
    report("Check of a 5,000-row workbook, s", check.seconds, 3)
    report("Check of a 5,000-row workbook, MB", check.megabytes, 300)
    plants.hazop_project(folder / "too long", 50_001)
    refusal = in_turns({"check": partial(run, [*SILTRACE, "check", "."], folder / "too long", exits=(1,))}, 3)
    report("Refusal of a workbook with 50,001 rows, s", refusal["check"].seconds, 2)


def _wait_for_change(server, change, page, is_ready):
    time.sleep(2)
    start = time.perf_counter()
    change()
    server.wait_for(page, is_ready)
    return time.perf_counter() - start


def save_to_page(folder, config):
    """The median times from a save until the server gives the page that shows it."""
    project, times = folder / "docs/project", {"an edit": [], "a new file": [], "a rename": []}
    worksheet, page = project / "fmea/FMEA-7201.1.md", "project/functions/SF-PRES-0007/"
    sheet, moved = project / "sheets/999.md", project / "sheets/moved.md"
    with Server(folder, "--config-file", config, patience=600) as server:
        for before, after in (("83%", "84%"), ("84%", "85%"), ("85%", "83%")):
            shown = server.get(page).partition("st-tile")[2][:1000]
            edit = partial(plants.write, worksheet, worksheet.read_text(encoding="utf-8").replace(before, after))
            saves = (
                (edit, page, lambda text, old=shown: text.partition("st-tile")[2][:1000] != old),
                (partial(plants.write, sheet, "---\nid: Sheet 999\ntitle: New\n---\n"), "project/sheets/999/", bool),
                (partial(sheet.rename, moved), "project/sheets/moved/", bool),
            )
            for seconds, save in zip(times.values(), saves, strict=True):
                seconds.append(_wait_for_change(server, *save))
            moved.unlink()
            while server.get("project/sheets/moved/"):
                time.sleep(0.2)
    return {name: statistics.median(seconds) for name, seconds in times.items()}


def _preview(folder, functions):
    plants.site(folder, functions)
    plants.write(folder / "hook.py", "def on_page_markdown(markdown, **_):\n    return markdown\n")
    plants.write(folder / "hooked.yml", "INHERIT: mkdocs.yml\nhooks: [hook.py]\n")
    plants.write(folder / ".gitignore", "site\n")
    for words in (["init", "--quiet"], ["add", "."], ["commit", "--quiet", "--message", "Plant"]):
        git(folder, *words)
    build = in_turns({"build": partial(run, [*MKDOCS, "build", "-q"], folder)}, 3 if functions < 1000 else 1)["build"]
    for config, hook in (("mkdocs.yml", "no hook"), ("hooked.yml", "a hook")):
        for name, seconds in save_to_page(folder, config).items():
            ratio(f"{functions * 8:,} entries, {hook}: {name} / build", seconds, build.seconds, 0.06)


def preview(folder, peers):
    _preview(folder, 125)


def large_preview(folder, peers):
    _preview(folder, 1250)


async def _edits_and_checks(folder, files, rounds):
    client = await pytest_lsp.ClientServerConfig(SERVER).start()
    await client.initialize_session(types.InitializeParams(types.ClientCapabilities()))
    editor, seconds = Editor(client, SimpleNamespace(folder=folder)), {name: [] for name in (*files, "check")}
    for name in files:
        await editor.diagnostics(name)
        for _ in range(rounds):
            seconds["check"].append(run([*SILTRACE, "check", "."], folder).seconds)
            start = time.perf_counter()
            found = await editor.diagnostics(name, "\n---\n", "\nslip: 1\n---\n")
            seconds[name].append(time.perf_counter() - start)
            assert any("slip" in diagnostic.message for diagnostic in found)
            await editor.diagnostics(name, "slip: 1\n", "")
        editor.close(name)
    await client.shutdown_session()
    await client.stop()
    return {name: statistics.median(times) for name, times in seconds.items()}


def diagnostics(folder, peers, rounds=5):
    """From an edit in the one open file to its findings, through the protocol."""
    plants.plant(folder / "project", 125)
    files = {"functions/SF-PRES-0007.md": "a function", "fmea/FMEA-7201.1.md": "an FMEA", SRS: "the SRS"}
    took = asyncio.run(_edits_and_checks(folder / "project", files, rounds))
    for name, kind in files.items():
        ratio(f"An edit of {kind} to its diagnostics / check", took[name], took["check"], 0.2)


def peer_jobs(folder, peers):
    plants.doorstop_project(folder / "doorstop", 1000)
    git(folder / "doorstop", "init", "--quiet")
    doorstop = str(Path(peers).with_name("doorstop"))
    run([doorstop], folder / "doorstop")  # its first run stamps and rewrites every item
    plants.sphinx_needs_project(folder / "sphinx", 1000)
    return {
        "doorstop": lambda: run([doorstop, "--no-reformat"], folder / "doorstop"),
        "sphinx": lambda: run([peers, "-m", "sphinx", "-q", "-E", "-b", "html", ".", "_build"], folder / "sphinx"),
    }


_PLANT_RATIOS = (
    ("check / baseline build", "check", "baseline", 0.25),
    ("build / baseline build", "build", "baseline", 1.25),
    ("check / check in one process", "check", "check alone", 1),
    ("build / build in one process", "build", "build alone", 1),
    ("diff / check", "diff", "check", 2.2),
    ("check / Doorstop's check", "check", "doorstop", 0.8),
    ("build / Sphinx-Needs' build", "build", "sphinx", 0.4),
)


def plant(scratch, peers):
    folder = scratch / "plant"
    plants.site(folder, 125)
    git(folder, "init", "--quiet")
    git(folder, "add", ".")
    git(folder, "commit", "--quiet", "--message", "Plant")
    worksheet = folder / "docs/project/fmea/FMEA-9201.1.md"
    worksheet.write_text(worksheet.read_text(encoding="utf-8").replace("83%", "84%"), encoding="utf-8")
    jobs = {
        "baseline": lambda: run([*MKDOCS, "build", "-q", "-f", "baseline.yml"], folder),
        "check": lambda: run([*SILTRACE, "check"], folder),
        "diff": lambda: run([*SILTRACE, "diff", "HEAD"], folder),
        "build": lambda: run([*MKDOCS, "build", "-q"], folder),
        "check alone": lambda: run([*SILTRACE, "check"], folder, **{ONE_PROCESS: "1"}),
        "build alone": lambda: run([*MKDOCS, "build", "-q"], folder, **{ONE_PROCESS: "1"}),
    }
    took = in_turns(jobs | (peer_jobs(scratch, peers) if peers else {}))
    for name, ours, theirs, target in _PLANT_RATIOS:
        if theirs in took:
            ratio(name, took[ours].seconds, took[theirs].seconds, target)
    for name in ("check", "build"):
        more = took[name].processor_seconds / took[f"{name} alone"].processor_seconds
        print(f"With a second process, a {name} takes {more:.2f} times the processor time.")


def scale(folder, peers):
    small, large = folder / "small", folder / "large"
    plants.site(small, 125)
    plants.site(large, 1250)
    commands = {"check": [*SILTRACE, "check"], "build": [*MKDOCS, "build", "-q"]}
    took = in_turns(
        {(name, place): partial(run, commands[name], place) for name in commands for place in (small, large)}, 3
    )
    for name in commands:
        ratio(f"{name}, 10,000 / 1,000 entries", took[name, large].seconds, took[name, small].seconds, 12)
    ratio("site size in MB, 10,000 / 1,000 entries", megabytes(large / "site"), megabytes(small / "site"), 12)
    report("Peak memory of a process at 10,000 entries, GB", max(each.megabytes for each in took.values()) / 1000, 1.5)


def farm(folder, peers):
    """A plant on typicals and models. With ten times the functions, each PLC serves ten times as many."""
    refinery, small, large = folder / "refinery", folder / "small", folder / "large"
    plants.site(refinery, 125)
    plants.site(small, 500, plants.tank_farm)
    plants.site(large, 5000, plants.tank_farm)
    took = in_turns({place: partial(run, [*SILTRACE, "check"], place) for place in (refinery, small, large)}, 3)
    ratio("check, 500 functions / 1,000 entries", took[small].seconds, took[refinery].seconds, 2.5)
    ratio("check, 5,000 / 500 functions", took[large].seconds, took[small].seconds, 12)
    report("Peak memory at 5,000 functions, GB", took[large].megabytes / 1000, 1.5)
    plants.site(folder / "tenth", 50, plants.tank_farm)
    for place in (folder / "tenth", small):
        run([*MKDOCS, "build", "-q"], place)
    ratio("site size in MB, 500 / 50 functions", megabytes(small / "site"), megabytes(folder / "tenth" / "site"), 12)


def status(folder, peers):
    """500 functions with ten years of records. Some have alerts, as in any plant."""
    plants.tank_farm(folder / "plain", 500)
    jobs = {"check": partial(run, [*SILTRACE, "check", "."], folder / "plain")}
    for rows in (50_000, 500_000):
        plants.tank_farm_in_service(folder / str(rows), 500, rows)
        jobs[rows] = partial(run, [*SILTRACE, "status", ".", "--format", "json"], folder / str(rows), exits=(0, 1))
    took = in_turns(jobs, 3)
    ratio("status with 50,000 rows / check without logs", took[50_000].seconds, took["check"].seconds, 3)
    ratio("status, 500,000 / 50,000 rows", took[500_000].seconds, took[50_000].seconds, 12)


def hand_over(folder, peers, rounds=3):
    """In processor time, since the other work of a shared machine would count in the time of writing 1,000 files."""

    def processor_seconds(*words, exits):
        before = os.times()
        run([*SILTRACE, *words], folder, exits)
        after = os.times()
        return after.children_user + after.children_system - before.children_user - before.children_system

    plants.hand_over(folder / "given", 500)
    taking_in, checking = [], []
    for site in (f"plant-{number}" for number in range(rounds)):
        taking_in.append(processor_seconds("init", site, "--from", "given", exits=(0,)))
        checking.append(processor_seconds("check", f"{site}/project", exits=(0, 1)))
        if (written := len(list((folder / site).rglob("SIF-*.md")))) != 500:
            sys.exit(f"{written} of the 500 functions were taken in.")
    ratio("init --from, 500 functions / check of the result", *map(statistics.median, (taking_in, checking)), 5)


def _word_table_seconds(rows):
    import siltrace
    from siltrace.views.document import Table
    from support.word import as_word_files, srs_with

    assessment = siltrace.load(CASES / "terminal" / "project")
    srs = srs_with(assessment, Table("SIF list", list("ABCDEF"), [[f"SIF-{row}"] * 6 for row in range(rows)]))
    return min(timeit.repeat(lambda: as_word_files(assessment, [srs], ""), number=1, repeat=3))


def documents(folder, peers, small=50, large=500, rounds=3):
    """The SRS in both forms. In step, ten times the functions take at most twelve times the time and the memory."""
    limit = 1.2 * large / small
    for functions in (small, large):
        plants.tank_farm(folder / str(functions), functions)
    ratio("Word table, 5,000 / 500 rows", *(_word_table_seconds(rows) for rows in (5000, 500)), 12)
    for form in ("docx", "pdf"):
        export = [*SILTRACE, "export", ".", "--to", form, "--output", folder / f"srs.{form}"]
        took = in_turns({size: partial(run, export, folder / str(size)) for size in (small, large)}, rounds)
        ratio(f"SRS as {form}, {large} / {small} functions, time", took[large].seconds, took[small].seconds, limit)
        ratio(f"SRS as {form}, {large} / {small} functions, MB", took[large].megabytes, took[small].megabytes, limit)


if __name__ == "__main__":
    every_part = (calculation, uncertainty, workbook, plant, diagnostics, preview, large_preview, scale, farm, status)
    parts = {part.__name__: part for part in (*every_part, hand_over, documents)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*")
    parser.add_argument("--peers", metavar="PYTHON")
    arguments = parser.parse_args()
    # As pip does on installing. An editable install would otherwise be compiled in every timed run.
    compileall.compile_dir(ROOT / "plugins", quiet=1)
    for name in arguments.parts or parts:
        with tempfile.TemporaryDirectory() as scratch:
            parts[name](Path(scratch), arguments.peers)
