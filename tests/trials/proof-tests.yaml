case: terminal
uses: [logic.yaml]
snippets:
  no trip test: [[typicals/TYP-OVERFILL-TEST.md, "end_to_end: Hold a reflector at the trip level. The inlet must close within 60 s.\n", ""]]
  PLC alone:
    - [typicals/TYP-OVERFILL.md, "route: certified,", "route: certified, proof_test_interval: 5 years,"]
    - [typicals/TYP-OVERFILL-TEST.md, "| | AI-8 | Inject 4, 12 and 20 mA | Reads each within 0.2% |\n| | DO-8 | Force the output off | It drops |\n", ""]
    - [tests/PT-100.md, "---\nid: PT-100\ntitle: PLC proof test\nfunctions: [SF-LEV-101, SF-LEV-102, SF-LEV-103]\nsheets: [100]\ninterval: 5 years\n---\n\n| Model | Action | Pass criteria |\n|---|---|---|\n| AI-8 | Inject 4, 12 and 20 mA | Reads each within 0.2% |\n| DO-8 | Force the output off | It drops |\n"]
    - [functions/SF-LEV-101.md, "[PT-101]", "[PT-101, PT-100]"]
    - [functions/SF-LEV-102.md, "[PT-102]", "[PT-102, PT-100]"]
    - [functions/SF-LEV-103.md, "[PT-103]", "[PT-103, PT-100]"]
  in service:
    - [functions/SF-LEV-101.md, "revision: A\n", "revision: A\nin_service: 2021-01-01\n"]
    - [log.md, "---\nid: LOG-tests\ntitle: Tests\n---\n\n| Date | Procedure | Result | Tested by |\n|---|---|---|---|\n| 2021-12-15 | PT-101 | pass | Technician |\n| 2022-12-01 | PT-101 | pass | Technician |\n"]
  own step: [[tests/PT-101.md, "sheets: [100, 101]\n---\n", "sheets: [100, 101]\n---\n\n| Device tag | Action | Pass criteria |\n|---|---|---|\n| LT-101A | Clean it | Clean |\n"]]
trials:
  no trip test anywhere: {edits: [no trip test], error: missing-field, says: end_to_end, at_most: 1}
  the PLC's procedure says where the trip test is:
    edits: [specified, PLC alone]
    clean: true
    shows: {tests/PT-100.md: [The trip test of SF-LEV-102 is in]}
    hides: {tests/PT-100.md: [Write down the trip point]}
  a trip test every five years does not excuse the yearly procedure:
    edits: [PLC alone, no trip test, [tests/PT-100.md, "interval: 5 years\n", "interval: 5 years\nend_to_end: Trip each tank.\n"]]
    error: missing-field
  the PLC on sheets with yearly devices: {edits: [PLC alone, [tests/PT-100.md, "sheets: [100]", "sheets: [100, 101, 102, 103]"]], clean: true}
  the PLC less often than its group: {edits: [PLC alone, [tests/PT-100.md, 5 years, 6 years]], error: disagrees-with-srs}
  a yearly device in the PLC's procedure: {edits: [PLC alone, [tests/PT-100.md, "sheets: [100]", "sheets: [100, 101]"], [tests/PT-100.md, "| DO-8 |", "| SOV-3 | Trip it | It vents |\n| DO-8 |"]], error: disagrees-with-srs}
  a transmitter of the control system:
    edits:
      - [sheets/bom.csv, "101,XY-101,", "101,PT-900,Control transmitter,PRESS-2,,\n101,LT-900,Control radar,RADAR-5,,\n101,XY-101,"]
      - [functions/SF-LEV-101.md, "revision: A\n", "revision: A\noutside: {PT-900: It belongs to the control system., LT-900: It belongs to the control system.}\n"]
      - [typicals/TYP-OVERFILL-TEST.md, "| | SOV-3 |", "| | PRESS-2 | Apply pressure | It follows |\n| | SOV-3 |"]
    hides: {tests/PT-101.md: [Apply pressure, PT-900, LT-900]}
    shows: {tests/PT-101.md: ["Left out: 1 step of TYP-OVERFILL-TEST"]}
  a step that also names another tank's radar:
    edits: [own step, [tests/PT-101.md, "| LT-101A | Clean it", "| LT-101A, LT-101B, LT-102A | Clean [[tag]]"]]
    shows: {tests/PT-101.md: [Clean LT-101A, Clean LT-101B, 1 tag of step 6]}
    hides: {tests/PT-101.md: [LT-102A]}
  a range that no BOM gives: {edits: [specified, [typicals/TYP-OVERFILL-TEST.md, Trip the solenoid, "Trip it over [[range]]"]], error: broken-link, says: No BOM gives a Range for XY-101, at_most: 1}
  a tag in a step for no device: {edits: [own step, [tests/PT-101.md, "| LT-101A | Clean it", "| | Clean [[tag]]"]], error: broken-link, says: for no device}
  live values in the typical's text and lists:
    edits: [specified, [typicals/TYP-OVERFILL-TEST.md, "| FMEA item |", "Stay below [[setpoint]].\n\n| FMEA item |"], [typicals/TYP-OVERFILL-TEST.md, "interval: 12 months\n", "interval: 12 months\npreparation:\n  - Be ready to [[effects]]\n"]]
    clean: true
    shows: {tests/PT-102.md: [Stay below 15.2 m, Be ready to close XV-102]}
    hides: {tests/PT-102.md: ["(from "]}
  a value in the typical's text that a test lacks: {edits: [[typicals/TYP-OVERFILL-TEST.md, "| FMEA item |", "Test it by [[title]] and [[partial_interval]].\n\n| FMEA item |"]], warning: broken-link, at_most: 1}
  a mistyped value in a preparation: {edits: [specified, [tests/PT-101.md, "like:", "preparation: Stay below [[setpiont]]\nlike:"]], error: broken-link}
  an empty preparation: {edits: [[tests/PT-101.md, "like:", "preparation: [Get the permit, '']\nlike:"]], error: invalid-value, at_most: 1}
  a precaution is taken out:
    before: [[typicals/TYP-OVERFILL-TEST.md, "interval: 12 months\n", "interval: 12 months\npreparation: [Get the permit, Lock the inlet]\n"]]
    edits: [[typicals/TYP-OVERFILL-TEST.md, ", Lock the inlet", ""]]
    diff: weakened
    diff_says: Less preparation
  the PLC is not due after two years:
    edits: [PLC alone, in service]
    as_of: 2023-03-01
    alerts: []
  the PLC is due after five:
    edits: [PLC alone, in service, [log.md, "2022-12-01", "2025-12-01"]]
    as_of: 2026-06-01
    alert: test-overdue
