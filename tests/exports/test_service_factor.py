"""A service factor reaches the Open-PSA export."""

import re
import subprocess

from pytest import approx

from support import Plant
from support.exchange import export


def test_scram_sees_a_severe_service(tmp_path):
    """By hand: the valve's 500 FIT × 4,388 h + 40 FIT × 65,708 h count once more."""
    plant = Plant(tmp_path, "terminal").edit("sheets/bom.csv", "Type,SC", "Type,SC,Service factor")
    averages = []
    for folder, cell in (("plain", ""), ("severe", ",2")):
        plant.edit("sheets/bom.csv", "XV-101,Inlet valve,BV-40,A,2", f"XV-101,Inlet valve,BV-40,A,2{cell}")
        export(plant, "open-psa", folder)
        file = plant.root / folder / "SF-LEV-101.xml"
        (words,) = re.findall(r"Command: (.*)", file.read_text(encoding="utf-8"))
        report = subprocess.run(words.split(), cwd=file.parent, capture_output=True, check=True).stdout
        averages += map(float, re.findall(rb'PFD-avg="([^"]+)"', report))
    assert averages[1] - averages[0] == approx(4.82e-3, rel=0.02)
