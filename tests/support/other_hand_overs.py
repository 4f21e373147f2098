"""Two invented, model-written hand-overs, laid out unlike `cases/hand-over`, with the facts that each holds.

python tests/support/other_hand_overs.py FOLDER
"""

# ruff: noqa: E501

import csv
import sys
from pathlib import Path

import openpyxl
import yaml

_PDF = b"%PDF-1.4\n1 0 obj\n<< /Type /Catalog >>\nendobj\ntrailer\n<< /Root 1 0 R >>\n%%EOF\n"

# One workbook, partly in German, with decimal commas. Units have a column. The causes run across the matrix.
_BATCH_PLANT = {
    "Deckblatt": """
Anlage|Beispielanlage, Teilanlage 12
Dokument-Nr.|12-PLT-0040
Titel|PLT-Sicherheitseinrichtungen
Revision|C
""",
    "SIF-Liste": """
Teilanlage 12 - Liste der Sicherheitsfunktionen

SIF-Nr.|Bezeichnung|Szenario|SIL|Sensoren|Auswahl Sensorik|Richtung|Grenzwert|Einheit|Aktoren|Auswahl Aktorik|Aktion|Wirkprinzip|Reaktionszeit [s]|Prüfintervall [Monate]|MTTR [h]|Ex-Zone
Z1201|Reaktor R1200 Druck hoch|G1|SIL 2|PT1201A, PT1201B|1v2|max|6,5|barg|YV1210, YV1211|1v2|ZU|Ruhestrom|2,5|12|24|1
Z1202|Reaktor R1200 Temperatur hoch|G2|SIL 2|TT1202A, TT1202B, TT1202C|2v3|max|142,5|°C|YV1210, YV1211|1v2|ZU|Ruhestrom|10|12|24|1
Z1203|Vorlage B1230 Füllstand tief|G3|SIL 1|LT1231|1v1|min|0,35|m|M1235|1v1|AUS|Ruhestrom|5|24|24|2
Z1204|Reaktor R1200 Notkühlung|G4|SIL 1|TT1204|1v1|max|150|°C|YV1220|1v1|AUF|Arbeitsstrom|8|6|24|1
""",
    "Messstellen": """
PLT-Stelle|Beschreibung|Hersteller|Typ|R&I|Messanfang|Messende|Einheit
PT1201A|Druck R1200|Muster|MP-20|RI-12-01|0|10|barg
PT1201B|Druck R1200|Muster|MP-20|RI-12-01|0|10|barg
TT1202A|Temperatur R1200|Muster|MT-31|RI-12-01|0|200|°C
TT1202B|Temperatur R1200|Muster|MT-31|RI-12-01|0|200|°C
TT1202C|Temperatur R1200|Muster|MT-31|RI-12-01|0|200|°C
TT1204|Temperatur Mantel|Muster|MT-31|RI-12-01|0|200|°C
LT1231|Füllstand B1230|Muster|ML-7|RI-12-02|0|2,5|m
YV1210|Zulauf 1|Beispiel|KH-50|RI-12-01
YV1211|Zulauf 2|Beispiel|KH-50|RI-12-01
YV1220|Kühlwasser|Beispiel|KH-50|RI-12-01
M1235|Schütz Pumpe P1235|Beispiel|LS-9|RI-12-02
SSPS12|Sicherheitssteuerung|Beispiel|FS-1500
""",
    "Ausfallraten": """
Hersteller|Typ|Beschreibung|Gerätetyp|λS [1/h]|λDD [1/h]|λDU [1/h]|SC|Quelle
Muster|MP-20|Druckmessumformer|B|1,1E-07|3,2E-07|4,5E-08|3|Sicherheitshandbuch MP-20, Ausgabe 4
Muster|MT-31|Temperaturmessumformer|B|9,0E-08|8,5E-07|6,2E-08|3|Sicherheitshandbuch MT-31, Ausgabe 2
Muster|ML-7|Radar|B|2,0E-07|9,5E-07|1,2E-07|2|Sicherheitshandbuch ML-7, Ausgabe 1
Beispiel|KH-50|Kugelhahn mit Antrieb|A|4,0E-07|0|8,5E-07|3|Herstellererklärung KH-50, 2024
Beispiel|LS-9|Schütz|A|5,0E-07|0|3,0E-07|2|Herstellererklärung LS-9, 2023
Beispiel|FS-1500|Safety PLC|B|1,5E-06|2,0E-06|5,0E-09|3|Sicherheitshandbuch FS-1500, Ausgabe 7
""",
    "LOPA": """
Nr.|Scenario|Consequence|Cause|Frequency [1/a]|IPL|PFD|Tolerable frequency [1/a]|SIF
G1|Überdruck R1200|Bersten, Freisetzung|Druckregelung versagt|0,1|Berstscheibe|0,01|5,0E-06|Z1201
G2|Durchgehende Reaktion|Freisetzung|Dosierung zu schnell|0,1|Alarm und Bediener|0,1|5,0E-05|Z1202
G3|Trockenlauf P1235|Brand an der Pumpe|Standregelung versagt|0,1|Alarm und Bediener|0,1|5,0E-04|Z1203
G4|Ausfall der Kühlung|Zersetzung|Kühlwasserpumpe fällt aus|0,2|Berstscheibe|0,01|1,0E-04|Z1204
""",
    "Abschaltmatrix": """
Abschaltmatrix Teilanlage 12

|SIF|Z1201|Z1202|Z1203|Z1204|
|Ursache|PT1201A/B|TT1202A/B/C|LT1231|TT1204|HS1200
|Voting|1v2|2v3|1v1|1v1|1v1
|Grenzwert|6,5 barg|142,5 °C|0,35 m|150 °C|
Wirkung|Beschreibung
YV1210|Zulauf 1|ZU|ZU||ZU|ZU
YV1211|Zulauf 2|ZU|ZU|||ZU
YV1220|Kühlwasser||||AUF|
M1235|Pumpe P1235|||AUS||AUS
""",
    "Termine": """
Meilenstein|Geplant|Erledigt
Werksabnahme|KW 12|ja
Inbetriebnahme|KW 31|nein
""",
}
BATCH_PLANT = {
    "Z1201": {
        "sil": 2,
        "direction": "high",
        "setpoint": "6.5 barg",
        "mode": "de-energize",
        "interval_h": 8760,
        "votes": ["1oo2", "1oo2"],
        "effects": {"YV1210": "close", "YV1211": "close"},
    },
    "Z1202": {"sil": 2, "direction": "high", "setpoint": "142.5 °C", "votes": ["2oo3", "1oo2"]},
    "Z1203": {"sil": 1, "direction": "low", "setpoint": "0.35 m", "interval_h": 17520, "effects": {"M1235": "off"}},
    "Z1204": {
        "sil": 1,
        "mode": "energize",
        "interval_h": 4380,
        "effects": {"YV1220": "open", "YV1210": "close"},
        "not_credited": ["YV1210"],
    },
}

# CSV files in folders. Units stand in the cells, and so do the matrix's actions. It disagrees with the list once.
_PUMP_STATION = {
    "Safety/IPF register.csv": """
IPF Tag|Service|Hazard ID|SIL Required|Initiator(s)|Initiator Architecture|Trip Direction|Trip Point|Final Element(s)|Final Element Architecture|Trip Action|Energise / De-energise to Trip|Max. Response Time|Test Frequency|Repair Time|Criticality
IPF-40-01|Discharge pressure high|L-1|SIL2|40-PZT-101A; 40-PZT-101B; 40-PZT-101C|2 out of 3|High High|1,150 psig|40-ESDV-110; 40-ESDV-111|1 out of 2|Close|De-energise|5 s|1 year|72 h|A
IPF-40-02|Suction pressure low|L-2|SIL1|40-PZT-102|1 out of 1|Low Low|25 psig|40-XY-120|1 out of 1|Stop|De-energise|3 s|2 years|72 h|B
IPF-40-03|Sump level high|L-3|SIL1|40-LZT-103A; 40-LZT-103B|1 out of 2|High High|80 %|40-ESDV-110|1 out of 1|Close|De-energise|30 s|18 months|72 h|B
IPF-40-04|Surge relief|L-4|SIL1|40-PZT-104|1 out of 1|High High|1,200 psig|40-BDV-130|1 out of 1|Open|Energise|2 s|6 months|72 h|A
""",
    "Safety/Shutdown key.csv": """
Interlock|Initiator|Service|Vote|Trip Point|40-ESDV-110|40-ESDV-111|40-XY-120|40-BDV-130
IPF-40-01|40-PZT-101A/B/C|Discharge pressure high|2oo3|1150 psig|C|C|Stop|
IPF-40-02|40-PZT-102|Suction pressure low|1oo1|20 psig|||Stop|
IPF-40-03|40-LZT-103A/B|Sump level high|1oo2|80 %|C|||
IPF-40-04|40-PZT-104|Surge relief|1oo1|1200 psig||||O
|40-HS-100|Station ESD button|1oo1||C|C|Stop|O
""",
    "Safety/LOPA summary.csv": """
LOPA ID|Hazardous Event|Consequence|Initiating Cause|Cause Frequency (per year)|Protection Layer|Layer PFD|Target Frequency (per year)|IPF Tag
L-1|Pipeline overpressure|Rupture and spill|Downstream valve closed|0.1|Pressure control|0.1|5E-5|IPF-40-01
L-2|Pump cavitation|Seal failure and fire|Upstream valve closed|0.2|Alarm and operator|0.1|1E-3|IPF-40-02
L-3|Sump overflow|Spill|Drain left open|0.5|Alarm and operator|0.1|1E-3|IPF-40-03
L-4|Pressure surge|Flange leak|Sudden valve closure|0.3|Relief valve|0.01|1E-4|IPF-40-04
""",
    "Instruments/Tag list.csv": """
Instrument Tag|Duty|Vendor|Model No.|Drawing No.|Calibrated Range
40-PZT-101A|Discharge pressure|Sample|SP 90|40-D-0011|0 to 1500 psig
40-PZT-101B|Discharge pressure|Sample|SP 90|40-D-0011|0 to 1500 psig
40-PZT-101C|Discharge pressure|Sample|SP 90|40-D-0011|0 to 1500 psig
40-PZT-102|Suction pressure|Sample|SP 90|40-D-0010|0 to 300 psig
40-PZT-104|Line pressure|Sample|SP 90|40-D-0011|0 to 1500 psig
40-LZT-103A|Sump level|Sample|SL 12|40-D-0012|0 to 100 %
40-LZT-103B|Sump level|Sample|SL 12|40-D-0012|0 to 100 %
40-ESDV-110|Station inlet|Specimen|TB 600|40-D-0010|
40-ESDV-111|Station outlet|Specimen|TB 600|40-D-0011|
40-BDV-130|Surge relief|Specimen|AX 300|40-D-0011|
40-XY-120|Pump trip relay|Specimen|R 24|40-D-0010|
40-PLC-001|Safety logic solver|Specimen|TMR 8|40-D-0001|
""",
    "Instruments/Reliability data.csv": """
Vendor|Model No.|Equipment|Device Type|Lambda S (FIT)|Lambda DD (FIT)|Lambda DU (FIT)|Systematic Capability|Reference
Sample|SP 90|Pressure transmitter|Type B|95|300|38|SC 3|Sample safety manual SP 90, issue 3
Sample|SL 12|Level transmitter|Type B|210|820|95|SC 2|Sample safety manual SL 12, issue 1
Specimen|TB 600|Actuated ball valve|Type A|450|0|900|SC 3|Specimen FMEDA TB 600, 2022
Specimen|AX 300|Actuated axial valve|Type A|300|0|700|SC 3|Specimen FMEDA AX 300, 2022
Specimen|R 24|Relay|Type A|120|0|30|SC 3|Specimen FMEDA R 24, 2021
Specimen|TMR 8|Logic solver|Type B|2000|3000|8|SC 3|Specimen safety manual TMR 8, issue 9
""",
    "Transmittal.csv": """
Transmittal|Sent|Copies|Purpose
T-0412|2025-09-01|2|For information
""",
}
PUMP_STATION = {
    "IPF-40-01": {
        "sil": 2,
        "direction": "high",
        "setpoint": "1150 psig",
        "mode": "de-energize",
        "interval_h": 8760,
        "votes": ["2oo3", "1oo2"],
        "not_credited": ["40-XY-120"],
        "effects": {"40-ESDV-110": "close", "40-ESDV-111": "close", "40-XY-120": "stop"},
    },
    "IPF-40-02": {"sil": 1, "direction": "low", "interval_h": 17520, "effects": {"40-XY-120": "stop"}},
    "IPF-40-03": {"sil": 1, "direction": "high", "setpoint": "80 %", "interval_h": 13140, "votes": ["1oo2", "1oo1"]},
    "IPF-40-04": {"sil": 1, "mode": "energize", "interval_h": 4380, "effects": {"40-BDV-130": "open"}},
}


def _rows(table):
    return [line.split("|") for line in table.strip("\n").split("\n")]


def batch_plant(folder):
    folder.mkdir(parents=True)
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, table in _BATCH_PLANT.items():
        tab = book.create_sheet(name)
        for row in _rows(table):
            tab.append([int(cell) if cell.isdigit() else cell or None for cell in row])
    book.save(folder / "12-PLT-0040 Sicherheitseinrichtungen.xlsx")
    (folder / "Zertifikat FS-1500.pdf").write_bytes(_PDF)
    return BATCH_PLANT


def pump_station(folder):
    for name, table in _PUMP_STATION.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        with (folder / name).open("w", encoding="utf-8-sig", newline="") as file:
            csv.writer(file).writerows(_rows(table))
    (folder / "Cover letter.pdf").write_bytes(_PDF)
    (folder / "Instruments" / "Valve sizing.xlsx").write_bytes(b"PK\x03\x04 cut short in the post")
    return PUMP_STATION


if __name__ == "__main__":
    for write in (batch_plant, pump_station):
        target = Path(sys.argv[1]) / write.__name__
        facts = {"at_most_findings": 20, "functions": write(target)}
        (target / "expected.yaml").write_text(yaml.safe_dump(facts, allow_unicode=True), encoding="utf-8")
