"""An entry that is only its tables needs no Markdown converter, and gets what the converter would have given."""

import markdown
import pytest

from siltrace.views.prose import without_conversion


@pytest.mark.parametrize("text", ["", " \n", "\n\nsiltraceslot0x\n\n", "siltraceslot1x\n\n\n \n\nsiltraceslot10x"])
def test_slots_alone_are_paragraphs(text):
    assert without_conversion(text) == markdown.markdown(text)


@pytest.mark.parametrize(
    "text", ["## Parts\n\nsiltraceslot0x", "See siltraceslot0x", "    siltraceslot0x", "siltraceslot0x\n---"]
)
def test_anything_more_is_left_to_the_converter(text):
    assert without_conversion(text) is None
