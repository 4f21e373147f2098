case: terminal
uses: [procedures.yaml]
snippets:
  in German: [measured, [log.md, Trip point, Schaltpunkt], [log.md, Response time, Schließzeit]]
  no tolerance: [measured, [typicals/TYP-OVERFILL.md, "tolerance: 50 mm\n", ""]]
  a floor: [[index.md, "format: 2\n", "format: 2\nlowest_rates: {transmitter: 20 FIT}\n"]]
  a worksheet:
    - [hazard.md, "---\nid: HA-LEV-001\ntitle: Day tank overflows\nfunctions: [SF-LEV-001]\ntable: h.csv\n---\n"]
    - [h.csv, "Scenario,Cause,Frequency,TMEL\nOverfill,Drain blocked,0.01,5E-05\n"]
trials:
  good readings under other headers: {edits: [in German], clean: true}
  a bad trip point under another header: {edits: [in German, [log.md, 15.23 m, 15.4 m]], warning: unread-content, says: outside 15.2 m, at_most: 1, as_of: 2023-12-01, status: {ok: false}}
  with its unit in the header: {edits: [in German, [log.md, Schaltpunkt, Schaltpunkt (mm)], [log.md, 15.23 m, "15400"]], warning: unread-content}
  a bad time under another header: {edits: [in German, [log.md, 48 s, 75 s]], warning: unread-content, says: Response time}
  the time that the work took: {edits: [in German, [log.md, 48 s, 2 h]], clean: true}
  a test that failed anyway: {edits: [in German, [log.md, 48 s, 75 s], [log.md, "| pass", "| fail"]], clean: true}
  a bad trip point under As found: {edits: [measured, [log.md, Trip point, As found], [log.md, 15.23 m, 15.4 m]], warning: unread-content, says: "Column D: TBD"}
  As found, mapped:
    edits: [measured, [log.md, Trip point, As found], [log.md, 15.23 m, 15.4 m], [log.md, "title: Tests\n", "title: Tests\ncolumns: {Column D: Trip point}\n"]]
    clean: true
    as_of: 2023-12-01
    alerts: [open-failure]
  As found, ignored: {edits: [measured, [log.md, Trip point, As found], [log.md, 15.23 m, 15.4 m], [log.md, "title: Tests\n", "title: Tests\ncolumns: {As found: ignore}\n"]], clean: true}
  no tolerance, and a trip at the safe limit: {edits: [no tolerance, [log.md, 15.23 m, 15.7 m]], as_of: 2023-12-01, alerts: [open-failure]}
  no tolerance, and a trip below it: {edits: [no tolerance, [log.md, 15.23 m, 15.6 m]], as_of: 2023-12-01, alerts: []}
  a partial stroke in Russian:
    edits: [measured, [log.md, Response time, Объём], [log.md, 48 s, Частичный ход]]
    warning: unread-content
  a trip mode that is still open: {edits: [specified, [index.md, de-energize, TBD]], hides: {functions/SF-LEV-101.md: ["diagram, de-energize"]}}
  a floor above the usual one: {edits: [a floor], diff: judgement}
  a floor below it: {edits: [a floor, [index.md, 20 FIT, 5 FIT]], diff: weakened}
  a higher floor is deleted: {before: [a floor], edits: [[index.md, "lowest_rates: {transmitter: 20 FIT}\n", ""]], diff: weakened}
  every cause counts: {case: tank, edits: [a worksheet], shows: {hazard.md: [The residual risk is tolerable]}}
  a cause is skipped:
    case: tank
    edits: [a worksheet, [h.csv, "5E-05\n", "5E-05\nOverfill,Wrong tank,0.5,5E-05\n"], [hazard.md, "h.csv\n", "h.csv\nskip_rows: {3: Not credible}\n"]]
    shows: {hazard.md: [but rows of the worksheet are skipped]}
    hides: {hazard.md: [The residual risk is tolerable]}
  a setpoint that is a range: {edits: [any setpoint, [typicals/TYP-OVERFILL.md, 15.2 m, 15.2 m to 15.9 m]], error: trip-logic, at_most: 1}
  a setpoint with a wrong conversion: {edits: [any setpoint, [typicals/TYP-OVERFILL.md, 15.2 m, 15.2 m (52 ft)]], error: trip-logic}
  a setpoint with a true one: {edits: [any setpoint, [typicals/TYP-OVERFILL.md, 15.2 m, 15.2 m (49.9 ft)]], clean: true}
  a setpoint with a remark: {edits: [any setpoint, [typicals/TYP-OVERFILL.md, 15.2 m, 15.2 m (resets at 15 m)]], clean: true}
  a setpoint with another tolerance: {edits: [any setpoint, [typicals/TYP-OVERFILL.md, 15.2 m, 15.2 m ± 0.6 m]], error: trip-logic}
  a setpoint with its own tolerance: {edits: [any setpoint, [typicals/TYP-OVERFILL.md, 15.2 m, 15.2 m ± 0.05 m]], clean: true}
  a valve that stays, under another action:
    edits: [specified, [functions/SF-LEV-102.md, "XV-102: close", "XV-102: stop"], [sheets/bom.csv, "102 inlet,,FC", "102 inlet,,FL"]]
    error: trip-logic
  a start-up under another header:
    edits:
      - specified
      - [functions/SF-LEV-101.md, "revision: A\n", "revision: A\nin_service: 2023-06-01\nstart_override: {max_duration: 5 min, ends_when: The level is normal}\n"]
      - [log.md, "---\nid: LOG-bypasses\ntitle: Bypasses\n---\n\n| Start | End | Function | Authorised by | Zweck |\n|---|---|---|---|---|\n| 2023-07-01 00:00 | 2023-07-01 03:00 | SF-LEV-101 | Supervisor | Anfahren |\n"]
    warning: unread-content
    says: kinds of bypass
