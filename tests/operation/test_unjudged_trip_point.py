"""A trip point without a tolerance is not judged, and the note says what would change that."""

from datetime import date

import yaml

from support import Plant
from support.forms import Form
from support.trials import TRIALS, apply


def test_a_tolerance_is_promised_only_for_new_forms(tmp_path):
    plant = Plant(tmp_path, "terminal")
    apply(plant, ["specified"], yaml.safe_load((TRIALS / "logic.yaml").read_text(encoding="utf-8"))["snippets"])
    plant.edit("typicals/TYP-OVERFILL.md", "tolerance: 50 mm\n", "")
    form = Form(plant, "PT-101").fill(date(2023, 11, 20))
    form.rows(Device_tag="LT-101A")[0]["Trip point"].value = 15.9
    form.save()
    plant.write("log.md", "---\nid: LOG-1\ntitle: Forms\ntable: form.xlsx\n---\n")
    (note,) = (finding for finding in plant.load().findings if finding.rule == "partial-record")
    assert "Judge it yourself" in note.message
    assert "For new forms, give the function a `tolerance`" in note.message
