"""Values as people type them."""

from datetime import date

import pytest
from pytest import approx

from siltrace import display
from siltrace.model import quantities
from siltrace.model.dates import read_date
from siltrace.model.findings import BadInput
from siltrace.model.identifiers import id_key

READ = {
    quantities.duration: {
        "500 ms": 0.5 / 3600,
        "10 min": 1 / 6,
        "8h": 8,
        "4,380 hours": 4380,
        "4 380 h": 4380,
        "2 weeks": 336,
        "6\u00a0Months": 4380,
        "1 year": 8760,
        "1,5 years": 13_140,
        "17'520 h": 17_520,
        "0.125 d": 3,
    },
    quantities.failure_rate: dict.fromkeys(
        [
            "5.65E-07",
            "5.65e-7 /h",
            "565 FIT",
            "565fit",
            "5.65 E-07",
            "0.565 fpmh",
            "5.65×10⁻⁷",
            "5,65E−07",
            "5.65 x 10^-7 per hour",
            "0.0049494 /yr",
            "5.65e-7 h⁻¹",
            "0,565 per 10^6 h",
            ".000000565",
        ],
        5.65e-7,
    )
    | {"1,234.5 FIT": 1.2345e-6, "1.234,5 FIT": 1.2345e-6, "1.234E-07": 1.234e-7, "1,234E-07": 1.234e-7, "10⁻⁷": 1e-7},
    quantities.frequency: {
        "0.1": 0.1 / 8760,
        "0.1 /yr": 0.1 / 8760,
        "1.1e-10 /h": 1.1e-10,
        "2 per month": 2 / 730,
        "5,0E-06 1/a": 5e-6 / 8760,
    },
    quantities.fraction: {"90%": 0.9, "90 %": 0.9, "0.9": 0.9, "0,9": 0.9, "1": 1, "0.5%": 0.005, "1e-2": 0.01},
    quantities.level: {"3": 3, "SIL 3": 3, "sil3": 3, "SC 2": 2},
}
REFUSED = {
    quantities.duration: ["8", "8 m", "-8 h", "inf h", "1,500 years", "4.380 h", "8 h 30 min", "1e30 h", "1:30"],
    quantities.failure_rate: ["565", "nan", "−1e-7", "1,234 FIT", "5e-7 FIT", "1e999", "5.6.5e-7", "1e-7 /km"],
    quantities.fraction: ["90", "101%", "-0.1", ">90%", "60-90%", "٩٠%"],
    quantities.level: ["0", "5", "2.5", "a"],
    quantities.voting: ["2003", "0oo1", "2oo3D", "1oo2D-NT"],
    read_date: ["03/04/2026", "03.04.2026", "3/4/26", "2026-02-30", "soon", "46000"],
}


def cases(table):
    return [pytest.param(read, text, id=f"{read.__name__} {text}") for read, texts in table.items() for text in texts]


@pytest.mark.parametrize(("read", "text"), cases(READ))
def test_read(read, text):
    assert read(text) == approx(READ[read][text], rel=1e-9, abs=0)


@pytest.mark.parametrize(("read", "text"), cases(REFUSED))
def test_refused(read, text):
    with pytest.raises(BadInput):
        read(text)


@pytest.mark.parametrize("text", ["2oo3", "2OO3", "2 out of 3"])
def test_voting(text):
    assert str(quantities.voting(text)) == "2oo3"


@pytest.mark.parametrize(
    "text",
    [
        "2026-04-13",
        "2026/4/13",
        "13/04/2026",
        "04/13/2026",
        "13.4.2026",
        "13 April 2026",
        "Apr 13th, 2026",
        "13-APR-2026",
        "2026-04-13T08:00:00Z",
    ],
)
def test_dates(text):
    assert read_date(text) == date(2026, 4, 13)


def test_ids():
    assert id_key("FMEA 201.1") == id_key("fmea_201.1") == id_key("FMEA201.1") != id_key("FMEA 201.10")
    assert id_key("SIF02") == id_key("sif-02")


@pytest.mark.parametrize(
    ("shown", "expected"),
    [
        (display.scientific(3.8583e-4), "3.86E-04"),
        (display.scientific(7.425e-8), "7.43E-08"),
        (display.scientific(9.996e-4), "9.996E-04"),
        (display.scientific(1e-6 / 1e-3), "1.00E-03"),
        (display.scientific(8.002e-4, 8e-4), "8.002E-04"),
        (display.scientific(6.668e-3, 2 / 300), "6.668E-03"),
        (display.percent(0.834), "83.4%"),
        (display.percent(0.8996), "89.96%"),
        (display.percent(3e-8 / 5e-8), "60.0%"),
        (display.percent(-0.0001, 0.0), "-0.01%"),
        (display.risk_reduction(999.7), "999.7"),
        (display.longest(12_106.9), "16.5 months (12,106 h)"),
    ],
    ids=[
        "three digits",
        "half rounds up",
        "just inside a band",
        "float noise at an edge",
        "just over a limit",
        "near a recurring limit",
        "per cent",
        "just under an SFF step",
        "float noise at an SFF step",
        "a small negative margin",
        "just under an RRF band",
        "an interval rounds down",
    ],
)
def test_rounding_crosses_no_threshold(shown, expected):
    assert shown == expected
