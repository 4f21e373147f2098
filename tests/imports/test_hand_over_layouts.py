"""Hand-overs that are incomplete, laid out otherwise, or at odds with themselves."""

import pytest

from support import command
from support.hand_over import HandedOver

LIST = """SIF,Description,Target SIL,Sensors,Sensor voting,Direction,Setpoint,Final elements,Action,DTT/ETT,PTI
SIF-1,Tank 1 overfill,1,LT-1A/B,1oo2,High,9 m,XV-1,Close,DTT,12 months
SIF-2,Tank 2 overfill,1,LT-2,1oo1,High,8 m,XV-2,Close,DTT,12 months
SIF-3,Tank 3 overfill,1,LT-3,1oo1,High,7 m,XV-3,Close,DTT,12 months
"""
INDEX = """Instrument tag no,Type,Part number,Dwg
LT-1A,Radar,R-1,D-1
LT-1B,Radar,R-1,D-1
XV-1,Valve,V-1,D-1
SOV-1,Solenoid,S-1,D-1
LT-2,Radar,R-1,D-2
XV-2,Valve,V-1,D-2
LT-3,Radar,R-1,D-2
XV-3,Valve,V-1,D-2
PLC-1,Safety PLC,P-1,
"""
DATA = "Product,Type,SC,SD (FIT),SU (FIT),DD (FIT),DU (FIT),Report\n" + "".join(
    f"{model},A,2,0,100,0,200,Manual of {model}\n" for model in ("R-1", "V-1", "S-1", "P-1")
)
LOPA = """Ref,Hazardous event,Cause,Init. freq,Target frequency,SIF No
1,Tank 1 overflows,Control fails,0.1,0.005,SIF-1
2,Tank 2 overflows,Control fails,0.1,0.005,SIF-2
3,Tank 3 overflows,Control fails,0.1,0.005,SIF-3
"""


@pytest.fixture
def taken(tmp_path):
    def take(**changed):
        (tmp_path / "given").mkdir()
        for name, text in ({"a": LIST, "b": INDEX, "c": DATA, "d": LOPA} | changed).items():
            if text is not None:
                (tmp_path / "given" / (name if "." in name else f"{name}.csv")).write_text(text, encoding="utf-8")
        return HandedOver(tmp_path / "plant", tmp_path / "given")

    return take


def problems(plant, *rules):
    return [finding.problem for finding in plant.findings() if finding.rule in rules]


def about(plant, text):
    return [finding for finding in plant.findings() if text in finding.message]


def test_tables_are_found_by_their_content_under_other_headers(taken):
    plant = taken()
    assert "'Type' is Description" in plant.account
    assert "[[SOV-1, XV-1]]" in plant.read("functions/SIF-1.md")
    assert "channels: [PLC-1]" in plant.read("typicals/TYP-SIF.md")
    assert {finding.where.file for finding in plant.findings()} == {"index.md", "typicals/TYP-SIF.md"}
    plant.edit("index.md", "demand_mode: TBD", "demand_mode: low")
    assert plant.results("HA-2")["scenarios"][0]["required_pfd"] == pytest.approx(0.05)


def test_no_default_stands_in_for_a_trip_mode_that_was_not_understood(taken):
    plant = taken(a=LIST.replace("DTT/ETT", "Prinzip X").replace("DTT", "Q7"))
    assert "trip_mode: TBD" in plant.read("index.md")
    assert plant.results("SIF-1")["trip"]["mode"] is None
    assert len(about(plant, "Prinzip X")) == 1


def test_a_function_with_an_empty_cell_does_not_take_the_value_of_the_others(taken):
    plant = taken(a=LIST.replace("XV-3,Close,DTT", "XV-3,Close,"))
    assert [plant.results(f"SIF-{n}")["trip"]["mode"] for n in (2, 3)] == ["de-energize", None]


def test_unknown_columns_are_one_finding_for_a_table_that_many_sheets_read(taken):
    plant = taken(b=INDEX.replace("\n", ",7,Sour\n").replace("7,Sour", "Derating,Medium", 1))
    (finding,) = about(plant, "Derating")
    assert "'Medium'" in finding.problem
    plant.edit("index.md", "Derating: TBD", "Derating: ignore").edit("index.md", "Medium: TBD", "Medium: ignore")
    assert not about(plant, "Derating")


@pytest.mark.parametrize(("name", "table", "entry"), [("b", INDEX, "sheets/Sheet-D-1"), ("d", LOPA, "hazards/HA-1")])
def test_a_note_under_a_table_is_one_finding_until_it_is_answered(taken, name, table, entry):
    plant = taken(**{name: table + "All figures are preliminary\n"})
    assert len(about(plant, "skip_rows")) == 1
    plant.edit(f"{entry}.md", ": TBD  # All figures are preliminary", ": Confirmed by the contractor")
    assert {finding.where.file for finding in plant.findings()} == {"index.md", "typicals/TYP-SIF.md"}


def test_what_cannot_be_read_is_named_and_the_rest_goes_on(taken):
    plant = taken(**{"broken.xlsx": "no workbook", "e": "Guest,Meal\nFirst,Soup\n", "letter.pdf": "%PDF"})
    for name in ("broken.xlsx: ", "e.csv is no table of a known kind", "letter.pdf is no workbook"):
        assert name in plant.account
    assert len(problems(plant, "unread-content")) == 2
    assert plant.results("SIF-3")["sil"] == 1


@pytest.mark.parametrize(
    ("name", "said"), [("a", "No SIF list"), ("b", "No instrument"), ("c", "No failure"), ("d", "no LOPA")]
)
def test_a_missing_table_is_named(taken, name, said):
    plant = taken(**{name: None})
    assert said in plant.account
    assert plant.errors()


def test_a_folder_without_tables_starts_nothing(tmp_path):
    assert command("init", tmp_path / "plant", "--from", tmp_path).exit_code != 0
    assert not (tmp_path / "plant").exists()


def test_of_two_logic_solvers_none_is_guessed(taken):
    plant = taken(b=INDEX + "PLC-2,Safety PLC,P-1,\n")
    assert "PLC-" not in plant.read("typicals/TYP-SIF.md")
    assert about(plant, "`voting`")


def test_two_workbooks_that_disagree_are_a_finding_with_both_cells(taken):
    matrix = ",,,Close,Close,Close\nCause tag,Setpoint,SIF,XV-1,XV-2,XV-3\n"
    plant = taken(e=matrix + "LT-1A/B,9 m,SIF-1,X,,\nLT-2,8.5 m,SIF-2,,X,\nLT-3,7 m,SIF-3,,,X\n")
    (finding,) = [finding for finding in plant.findings() if finding.rule == "disagrees-with-srs"]
    assert all(text in f"{finding.where} {finding.message}" for text in ("a.csv", "e.csv", "8 m", "8.5 m"))


def test_a_device_on_no_drawing_needs_sheet_none(taken):
    plant = taken().edit("sheets/Sheet-none.md", None, None)
    assert problems(plant, "broken-link") == ["This row does not say on which sheet it is."]


def test_a_shared_sensor_is_no_slip_of_copying_while_the_list_has_it_too(taken):
    plant = taken(a=LIST.replace("LT-3,1oo1", "LT-2,1oo1"))
    assert not about(plant, "share LT-2")
    assert about(plant.edit("registers/REG-sif-list.md", None, None), "share LT-2")


def test_columns_are_known_by_the_names_that_the_other_tables_have(taken):
    index = INDEX.replace("Instrument tag no", "Positie").replace("Part number", "Uitvoering")
    plant = taken(b=index, d=LOPA.replace("SIF No", "Beveiliging"))
    for guess in ("'Positie' is Device tag", "'Uitvoering' is Model", "'Beveiliging' is Function"):
        assert guess in plant.account


def test_a_list_with_headers_like_those_of_an_index_is_still_the_list(taken):
    plant = taken(a=LIST.replace("SIF,", "SIF tag,").replace("PTI", "PTI,Range max").replace("hs\n", "hs,10\n"))
    assert "a.csv: SIF list" in plant.account


def test_a_decimal_comma_is_written_as_a_point_unless_it_may_be_a_thousand(taken):
    plant = taken(a=LIST.replace("9 m", '"9,5 m"').replace("8 m", '"8,500 mm"'))
    assert "setpoint: 9.5 m" in plant.read("functions/SIF-1.md")
    assert "8.500" not in plant.read("functions/SIF-2.md")


@pytest.mark.parametrize(("layer", "questions"), [("Relief valve", 0), ("Bund", 1)])
def test_a_strong_layer_of_no_type_gets_an_entry_that_gives_one(taken, layer, questions):
    plant = taken(d=LOPA.replace("\n", f",{layer},0.01\n").replace(f"{layer},0.01", "IPL,PFD", 1))
    assert not problems(plant, "unsupported-claim")
    assert sum(finding.where.file.startswith("layers/") for finding in plant.findings()) == questions


def test_the_typicals_beta_holds_inside_a_vote_of_any_and_no_other(taken):
    plant = taken(a=LIST.replace("LT-1A/B,1oo2", '"LT-1A/B, LT-2, LT-3","1oo2 per tank, any of 2"'))
    for key, value in (("beta", "10%"), ("route", "1H")):
        plant.write("typicals/TYP-SIF.md", plant.read("typicals/TYP-SIF.md").replace(f"{key}: TBD", f"{key}: {value}"))
    assert not about(plant, "beta")
    assert about(plant.edit("functions/SIF-1.md", "voting: any", "voting: 2oo2"), "beta")


def test_a_long_list_of_guesses_is_cut_short_on_the_screen_and_whole_in_the_file(taken):
    numbers = range(10, 50)
    rows = "".join(f"SIF-{n},Tank {n},1,LT-{n},1oo1,High,7 m,XV-{n},Close,DTT,12 months\n" for n in numbers)
    plant = taken(a=LIST + rows, b=INDEX + "".join(f"XV-{n},Valve,V-1,D-2\nXY-{n},Solenoid,S-1,D-2\n" for n in numbers))
    assert "XY-49" not in plant.account
    assert "XY-49" in (plant.root / "hand-over.txt").read_text(encoding="utf-8")


def test_a_column_that_belongs_to_a_subsystem_names_its_key(taken):
    data = DATA.replace("\n", ",48,red\n").replace("48,red", "MTTR (h),Colour", 1)
    index = taken(c=data).read("index.md")
    assert "MTTR (h): TBD  # give each subsystem its worst value as `mttr`" in index
    assert "Colour: TBD  # one of siltrace's columns" in index


def test_a_setpoint_without_a_tolerance_is_asked_about(taken):
    given = LIST.replace("PTI", "PTI,Tolerance").replace("months", "months,").replace("months,", "months,50 mm", 1)
    assert "give SIF-2, SIF-3 a `tolerance`" in taken(a=given).account
