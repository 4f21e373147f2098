"""The published and hand-calculated figures that the package carries for `siltrace selftest`."""

import pytest

from siltrace.selftest.figures import figures


@pytest.mark.parametrize("figure", figures(), ids=lambda figure: f"{figure.source}: {figure.what}")
def test_the_figure_is_met(figure):
    outcome = figure.outcome()
    assert outcome.is_met, outcome
