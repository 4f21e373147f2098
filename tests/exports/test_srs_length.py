"""The SRS of the hand-over plant, as its client gets it."""

import pypdf

from support.exchange import export
from support.hand_over import HandedOver


def test_the_srs_of_ten_functions_has_at_most_thirty_pages(tmp_path):
    plant = HandedOver(tmp_path / "site").answered()
    assert export(plant, "pdf", "srs.pdf").exit_code == 0
    pages = [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(plant.root / "srs.pdf").pages]
    assert len(pages) <= 30
    sheets = [page for page in pages if "Hazard and consequence" in page]
    assert len(sheets) == 10
    assert all(words in sheets[0] for words in ("Vessel rupture", "0 to 120 barg", "FC", "85 barg", "SIL 2"))
    assert [word for word in ("TYP-", ".xlsx", "Format", "(derived)") if word in " ".join(pages)] == []
