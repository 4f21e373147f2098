import pytest

from siltrace.reading.formats.spreadsheet_errors import is_spreadsheet_error

ERRORS = (
    "#REF! #BEZUG! #NV #N/A #N/D #SPILL! #ÜBERLAUF! #¡DIV/0! #¿NOMBRE? #ЗНАЧ! #Н/Д #DZIEL/0! Err:502 Fehler:522 #####"
)


@pytest.mark.parametrize("text", ERRORS.split())
def test_an_error_is_known_in_any_language(text):
    assert is_spreadsheet_error(text)


@pytest.mark.parametrize("text", ["#", "#3", "#A", "#2 pump", "N/A", "Shows Err:502 on its display", "06:30", "#TK-1"])
def test_a_label_is_no_error(text):
    assert not is_spreadsheet_error(text)
