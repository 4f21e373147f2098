import pytest

from siltrace.model.encodings import encoding_named
from siltrace.model.findings import BadInput
from siltrace.reading.files.code_pages import decode_table

NATIONAL = [
    ("Windows-1253", "cp1253", "Βαλβίδα"),
    ("Greek", "cp1253", "λ (FIT)"),
    ("1251", "cp1251", "Клапан"),
    ("GB2312", "gbk", "阀门卡住"),
    ("gbk", "gbk", "阀门"),
    ("Big5", "big5", "閥門卡住"),
    ("Shift-JIS", "cp932", "バルブ"),
    ("windows-932", "cp932", "弁の固着"),
    ("sjis", "cp932", "故障"),
    ("EUC-KR", "cp949", "밸브 고착"),
    ("cp949", "cp949", "섣갚얜"),
]


@pytest.mark.parametrize(("name", "codec", "text"), NATIONAL)
def test_a_named_code_page_is_read(name, codec, text):
    assert decode_table(f"Item,{text}\r\n".encode(codec), encoding_named(name)) == f"Item,{text}\n"


@pytest.mark.parametrize(("name", "codec", "text"), NATIONAL)
def test_an_unnamed_code_page_is_refused(name, codec, text):
    with pytest.raises(BadInput) as refusal:
        decode_table(f"Item\n1,{text}\n".encode(codec), "")
    assert "`encoding:" in refusal.value.hint
    assert refusal.value.line == 2


@pytest.mark.parametrize("text", ["Größe äöü", "«été» créée", "Pressão, ação", "±½°C – 5 µm", "Noël", "þýða", "“Œil”"])
def test_western_text_needs_no_name(text):
    assert decode_table(text.encode("cp1252"), "") == text


def test_utf_8_is_read_whatever_is_named():
    assert decode_table("λ (FIT)".encode(), "cp1253") == "λ (FIT)"


def test_bytes_of_another_encoding_are_refused_by_line():
    with pytest.raises(BadInput) as refusal:
        decode_table(b"Item\n\x81 \n", "cp932")
    assert refusal.value.line == 2


@pytest.mark.parametrize("name", ["base64", "rot13", "zlib", "unicode_escape", "idna", "undefined", "ANSI", "a\0b"])
def test_what_is_no_character_set_is_refused(name):
    with pytest.raises(BadInput):
        encoding_named(name)
