"""Measure siltrace against its baselines, in one run. Needs Linux or macOS.

    python tests/benchmarks/run.py [calculation] [workbook] [plant] [scale] [--peers PYTHON]

PYTHON is the interpreter of another environment, with doorstop and sphinx-needs installed.
"""

import argparse
import compileall
import os
import statistics
import subprocess
import sys
import tempfile
import time
import timeit
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import plants

sys.path.insert(0, str(Path(__file__).parent.parent))
from support import ROOT, Server, git

SILTRACE, MKDOCS = ([sys.executable, "-m", name] for name in ("siltrace", "mkdocs"))


class Run(NamedTuple):
    seconds: float
    megabytes: float


def run(command, folder, times=3):
    """The median wall time of fresh processes, and their peak memory."""
    results = []
    for _ in range(times):
        with tempfile.TemporaryFile() as log:
            start = time.perf_counter()
            process = subprocess.Popen(command, cwd=folder, stdout=log, stderr=log)
            _, status, usage = os.wait4(process.pid, 0)
            results.append(
                Run(time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))
            )
            if status:
                log.seek(0)
                sys.exit(f"{command} failed:\n{log.read()[-2000:].decode()}")
    return Run(statistics.median(result.seconds for result in results), max(result.megabytes for result in results))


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

    assessment = siltrace.load(plants.REFINERY)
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


def workbook(folder, peers):
    plants.workbook_project(folder, 5000)
    check = run([*SILTRACE, "check", ".", "--format", "json"], folder)
    report("Check of a 5,000-row workbook, s", check.seconds, 3)
    report("Check of a 5,000-row workbook, MB", check.megabytes, 300)


def save_to_page(folder):
    """From saving a worksheet until the server gives the function's page with its new figure."""
    worksheet, page = folder / "docs/project/fmea/FMEA-7201.1.md", "project/functions/SF-PRES-0007/"
    times = []
    with Server(folder) as server:
        for before, after in (("83%", "84%"), ("84%", "85%"), ("85%", "86%"), ("86%", "87%"), ("87%", "83%")):
            shown = server.get(page).partition("PFDavg")[2][:3000]
            time.sleep(1)
            start = time.perf_counter()
            worksheet.write_text(worksheet.read_text(encoding="utf-8").replace(before, after), encoding="utf-8")
            server.wait_for(page, lambda text, old=shown: text.partition("PFDavg")[2][:3000] != old)
            times.append(time.perf_counter() - start)
    return statistics.median(times)


def plant(folder, peers):
    plants.site(folder, 125)
    git(folder, "init", "--quiet")
    git(folder, "add", ".")
    git(folder, "commit", "--quiet", "--message", "Plant")
    baseline = run([*MKDOCS, "build", "-q", "-f", "baseline.yml"], folder).seconds
    check = run([*SILTRACE, "check"], folder, 7).seconds
    build = run([*MKDOCS, "build", "-q"], folder).seconds
    ratio("check / baseline build", check, baseline, 0.25)
    ratio("build / baseline build", build, baseline, 2)
    ratio("save to updated page / build", save_to_page(folder), build, 0.2)
    worksheet = folder / "docs/project/fmea/FMEA-9201.1.md"
    worksheet.write_text(worksheet.read_text(encoding="utf-8").replace("83%", "84%"), encoding="utf-8")
    ratio("diff / check", run([*SILTRACE, "diff", "HEAD"], folder, 7).seconds, check, 2.2)
    if peers:
        plants.doorstop_project(folder / "doorstop", 1000)
        git(folder / "doorstop", "init", "--quiet")
        doorstop = [str(Path(peers).with_name("doorstop"))]
        run(doorstop, folder / "doorstop", 1)  # its first run stamps and rewrites every item
        ratio("check / Doorstop's check", check, run([*doorstop, "--no-reformat"], folder / "doorstop", 7).seconds, 1)
        plants.sphinx_needs_project(folder / "sphinx", 1000)
        sphinx = run([peers, "-m", "sphinx", "-q", "-b", "html", ".", "_build"], folder / "sphinx", 1)
        ratio("build / Sphinx-Needs' build", build, sphinx.seconds, 0.4)


def scale(folder, peers):
    results = []
    for functions in (125, 1250):
        place = folder / str(functions)
        plants.site(place, functions)
        times = 3 if functions < 1000 else 1
        results.append(
            (run([*SILTRACE, "check"], place), run([*MKDOCS, "build", "-q"], place, times), megabytes(place / "site"))
        )
    (small_check, small_build, small_size), (check, build, size) = results
    ratio("check, 10,000 / 1,000 entries", check.seconds, small_check.seconds, 12)
    ratio("build, 10,000 / 1,000 entries", build.seconds, small_build.seconds, 12)
    ratio("site size in MB, 10,000 / 1,000 entries", size, small_size, 12)
    report("Peak memory at 10,000 entries, GB", max(check.megabytes, build.megabytes) / 1000, 1.5)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (calculation, workbook, plant, scale)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*")
    parser.add_argument("--peers", metavar="PYTHON")
    arguments = parser.parse_args()
    # As pip does on installing. An editable install would otherwise be compiled in every timed run.
    compileall.compile_dir(ROOT / "plugins", quiet=1)
    for name in arguments.parts or parts:
        with tempfile.TemporaryDirectory() as scratch:
            parts[name](Path(scratch), arguments.peers)
