"""A tag's own data row takes what it leaves empty from the row of its model."""

from dataclasses import replace
from typing import Any

from siltrace.model.rows import DataRow

_CELLS = {
    # The value, and the columns that state it. Rates are not among them: a row must give all of its own.
    "type": ("type",),
    "sc": ("sc",),
    "useful_life_h": ("useful_life",),
    "proof_test_coverage": ("proof_test_coverage",),
    "error_factor": ("error_factor",),
    "certificate": ("certified_sil", "certificate_issuer", "certificate_number", "valid_until"),
}


def with_cells_of_model(own: DataRow, model: DataRow) -> DataRow:
    """The same row if it takes nothing. A cell that is unreadable in the model's row is so here too."""
    taken: dict[str, Any] = {}
    unread: set[str] = set()
    for name, columns in _CELLS.items():
        if getattr(own, name) is None and own.unread.isdisjoint(columns):
            unread |= model.unread.intersection(columns)
            if getattr(model, name) is not None:
                taken[name] = getattr(model, name)
    # The life that follows from a B10d is no reason to outlive the model's stated one.
    lives = (own.useful_life_h, model.useful_life_h)
    if own.cycles_per_hour and not own.text("useful_life") and model.text("useful_life") and all(lives):
        taken["useful_life_h"] = min(filter(None, lives))
    if not taken and not unread:
        return own
    return replace(own, unread=own.unread | unread, **taken)
