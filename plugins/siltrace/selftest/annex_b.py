"""Cells of the tables of IEC 61508-6 annex B. The tables are not ours to distribute, so only a sample is kept."""

import csv
from functools import partial
from pathlib import Path

from siltrace.reliability import iec61508
from siltrace.reliability.rates import Rates
from siltrace.reliability.structure import Device, Group, Voting
from siltrace.selftest.trial import Figure, as_printed

SAMPLE = Path(__file__).with_name("annex_b_sample.csv")
Cell = dict[str, str]


def cells(path: Path = SAMPLE) -> list[Cell]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def figure_of(cell: Cell) -> Figure:
    what = "{measure} of {arch}, λD {lambda_D_per_h}, DC {DC}, T {T1_h} h".format(**cell)
    what += f", β {cell['beta']}" if cell["beta"] else ""
    what += f", coverage {cell['PTC']}" if cell["T2_h"] else ""
    source = f"IEC 61508-6 table {cell['table']}, second-hand"
    return as_printed(source, what, cell["published"], partial(_calculated, cell))


def _calculated(cell: Cell) -> float:
    m, n = map(int, cell["arch"].split("oo"))
    rate, dc = float(cell["lambda_D_per_h"]), float(cell["DC"])
    channel = (Device("", Rates(dd=rate * dc, du=rate * (1 - dc)), float(cell["PTC"])),)
    group = Group(
        Voting(m, n),
        (channel,) * n,
        float(cell["T1_h"]),
        mttr_h=float(cell["MTTR_h"]),
        mrt_h=float(cell["MRT_h"]),
        beta=float(cell["beta"] or 0),
        beta_d=float(cell["beta_D"] or 0),
        mission_time_h=float(cell["T2_h"]) if cell["T2_h"] else None,
    )
    # The equation itself: one printed cell is 4.6, and a function's result is capped at 1.
    return iec61508.pfd_avg(group) if cell["measure"] == "PFDavg" else iec61508.pfh(group)
