"""A failure data table keeps a unit that only the author's header gave."""

from siltrace.views.pages.hardware import data_table
from support import Plant


def test_a_coverage_under_a_percent_header_is_shown_as_a_percentage(tmp_path):
    table = "| Model | λDU (FIT) | PTC (%) |\n|---|---|---|\n| M-1 | 40 | 95 |\n"
    plant = Plant(tmp_path, "terminal").write("more.md", f"---\nid: DATA-more\ntitle: More\n---\n\n{table}")
    assessment = plant.load()
    data = assessment.project.find("DATA-more")
    shown = data_table(assessment, data, data.content.tables[0])
    assert shown.rows[0][shown.headers.index("Proof test coverage")] == "95.0%"
