case: tank
uses: [operation.yaml, records.yaml]
snippets:
  the whole plant: [an export, [log.md, "table: export.csv\n", "table: export.csv\nother_tags: ignore\n"]]
  a short mission: [in service, [function.md, "mission_time: 15 years", "mission_time: 2 years"]]
  a repeated test: [in service, [log.md, "| 2023-01-01 | PT-101 | pass", "| 2022-12-30 | PT-101 | fail | Technician |\n| 2023-01-01 | PT-101 | pass"]]
trials:
  # Order
  newest first, and passed last:
    edits: [an export, [export.csv, "Date,Procedure,Result,Tested by\n2023-11-20,PT-101,pass,Technician\n2023-11-20,PT-101,fail,Technician\n2023-06-01,PT-101,pass,Technician\n"]]
    as_of: 2023-12-01
    alerts: [unclassified-failure]
  dates in no order:
    edits: [an export, [export.csv, "Date,Procedure,Result,Tested by\n2023-06-01,PT-101,pass,Technician\n2023-03-01,PT-101,pass,Technician\n2023-11-20,PT-101,fail,Technician\n2023-11-20,PT-101,pass,Technician\n"]]
    as_of: 2023-12-01
    alerts: [open-failure]
  a pass in another table at the time of a failure:
    edits: [in service, [log.md, "2023-01-01 | PT-101 | pass", "2023-01-01 | PT-101 | fail"], [log.md, More., "| Date | Procedure | Result | Tested by |\n|---|---|---|---|\n| 2023-01-01 | PT-101 | pass | Technician |"]]
    as_of: 2023-12-01
    alerts: [open-failure]
  # Failed tests and classes
  a failed test with its failure: {edits: [a repeated test, [log.md, More., "| Date | Device tag | Failure | Class |\n|---|---|---|---|\n| 2023-01-01 | XV-101 | Air leak | S |"]], as_of: 2023-12-01, alerts: []}
  a failure long before the failed test:
    edits: [a repeated test, [log.md, More., "| Date | Device tag | Failure | Class |\n|---|---|---|---|\n| 2022-03-01 | XV-101 | Air leak | S |"]]
    as_of: 2023-12-01
    alerts: [unclassified-failure]
  two attempts and one failure:
    edits: [a repeated test, [log.md, "| 2022-12-30", "| 2022-12-28 | PT-101 | fail | Technician |\n| 2022-12-30"], [log.md, More., "| Date | Device tag | Failure | Class |\n|---|---|---|---|\n| 2022-12-28 | XV-101 | Air leak | S |"]]
    as_of: 2023-12-01
    alerts: []
  a test that failed before start-up:
    edits: [in service, [log.md, "| 2022-01-01", "| 2020-12-01 | PT-101 | fail | Technician |\n| 2020-12-02 | PT-101 | pass | Technician |\n| 2022-01-01"]]
    clean: true
    as_of: 2023-12-01
    alerts: []
  a test long before start-up: {edits: [in service, [log.md, "| 2022-01-01", "| 2020-09-01 | PT-101 | pass | Technician |\n| 2022-01-01"]], error: invalid-value}
  detected, by its diagnostic:
    edits: [in service, [log.md, More., "| Date | Device tag | Failure | Class | Found by | FMEA item | Restored |\n|---|---|---|---|---|---|---|\n| 2023-01-01 | KR-101 | Welded | DD | Mirror contact | 3 | 2023-01-01 |\n| 2023-02-01 | LSHH-101 | Dry | DD | Self-test | 1 | 2023-02-01 |"]]
    as_of: 2023-12-01
    alerts: []
  detected, in words that are not known:
    edits: [in service, [log.md, More., "| Date | Device tag | Failure | Class | Found by | FMEA item | Restored |\n|---|---|---|---|---|---|---|\n| 2023-01-01 | KR-101 | Welded | DD | Beproeving | 3 | 2023-01-01 |"]]
    as_of: 2023-12-01
    alerts: [unclassified-failure]
  detected by a test, under another header:
    edits: [in service, [log.md, More., "| Date | Device tag | Failure | Class | Entdeckt | FMEA item | Restored |\n|---|---|---|---|---|---|---|\n| 2023-01-01 | KR-101 | Welded | DD | Proof test | 3 | 2023-01-01 |"]]
    as_of: 2023-12-01
    alerts: [unclassified-failure]
  detected, on the day of a failed test:
    edits: [a repeated test, [log.md, More., "| Date | Device tag | Failure | Class | FMEA item | Restored |\n|---|---|---|---|---|---|\n| 2022-12-30 | KR-101 | Welded | DD | 3 | 2022-12-30 |"]]
    as_of: 2023-12-01
    alerts: [unclassified-failure]
  # Bypasses, trips and deferrals
  two bypasses an hour apart:
    edits: [in service, [log.md, More., "| Start | End | Function | Authorised by |\n|---|---|---|---|\n| 2022-06-01 00:00 | 2022-06-01 05:00 | SF-LEV-001 | Shift supervisor |\n| 2022-06-01 06:00 | 2022-06-01 11:00 | SF-LEV-001 | Shift supervisor |"]]
    as_of: 2023-12-01
    alerts: []
  a device's bypass renewed in another zone, with its function named:
    edits: [in service, [log.md, More., "| Start | End | Function | Device tag | Authorised by |\n|---|---|---|---|---|\n| 2022-06-01 00:00Z | 2022-06-01 05:00Z | | XV-101 | Shift supervisor |\n| 2022-06-01 07:30+02:00 | 2022-06-01 12:00+02:00 | SF-LEV-001 | XV-101, KR-101 | Shift supervisor |"]]
    as_of: 2023-12-01
    alerts: [bypass-exceeded]
    status: {functions/SF-LEV-001/bypass_hours: 10}
  a slow spurious trip:
    edits: [in service, [log.md, More., "| Date | Function | Kind | Outcome | Response time |\n|---|---|---|---|---|\n| 2022-05-02 | SF-LEV-001 | spurious | worked | 45 s |"]]
    as_of: 2023-12-01
    alert: failed-on-demand
  a grace of a quarter: {edits: [in service, [index.md, "format: 2\n", "format: 2\ntest_grace: 25%\n"]], clean: true}
  # Replacements
  an overhaul of the valve alone:
    edits: [a short mission, [log.md, More., "| Date | Device tag | Replaced by |\n|---|---|---|\n| 2022-12-01 | XV-101 | Technician |"]]
    as_of: 2023-12-01
    alerts: [past-useful-life]
  an overhaul of a group with its own mission time:
    edits: [in service, [function.md, "role: final,", "role: final, mission_time: 2 years,"], [log.md, More., "| Date | Device tag | Replaced by |\n|---|---|---|\n| 2022-12-01 | XV-101 | Technician |"]]
    as_of: 2023-12-01
    alerts: []
    shows: {log.md: ["| 2022-12-01 | XV-101 | Technician |"], function.md: [Replacement of XV-101, over the same years]}
  an overhaul signed TBD:
    edits: [a short mission, [log.md, More., "| Date | Device tag | Replaced by |\n|---|---|---|\n| 2022-12-01 | LSHH-101, KR-101, XV-101 | TBD |"]]
    error: missing-field
    as_of: 2023-12-01
    alerts: [past-useful-life]
  new devices are due an interval later:
    edits: [in service, [log.md, More., "| Date | Device tag | Replaced by |\n|---|---|---|\n| 2023-03-01 | LSHH-101, KR-101, XV-101 | Technician |"]]
    as_of: 2024-02-01
    alerts: []
  failures with a column Replaced by:
    edits: [in service, [log.md, More., "| Date | Device tag | Failure | Replaced by | Reason |\n|---|---|---|---|---|\n| 2022-12-01 | XV-101 | Stuck | Technician | Wear |"]]
    clean: true
    as_of: 2023-12-01
    alerts: [unclassified-failure]
  a replacement deleted:
    before: [in service, [log.md, More., "| Date | Device tag | Replaced by |\n|---|---|---|\n| 2022-12-01 | XV-101 | Technician |\n| 2022-12-02 | KR-101 | Technician |"]]
    edits: [[log.md, "\n| 2022-12-02 | KR-101 | Technician |", ""]]
    diff: weakened
  # Other equipment
  mistakes in rows about other equipment:
    edits: [the whole plant, [export.csv, "Date,Device tag,Failure,Class\n2022-03-04,XV-101,Air leak,S\nsoon,P-201A,,B7\n2012-03-06,XV-102,Fouled,\n"]]
    clean: true
    shows: {log.md: [2 rows about other equipment]}
    hides: {log.md: [Fouled]}
  a mistake in our own row of such an export:
    edits: [the whole plant, [export.csv, "Date,Device tag,Failure,Class\nsoon,XV-101,Stuck,DU\n2022-03-05,P-201A,Seal drips,\n"]]
    error: invalid-value
    as_of: 2023-12-01
    status: {ok: false}
  our tag in a functional location: {edits: [the whole plant, [export.csv, "Date,Device tag,Failure,Class\n2022-03-04,U1-XV101-SOV,Stuck,DU\n"]], error: phantom-device, says: too like XV-101}
  another tag under our procedure: {edits: [the whole plant, [export.csv, "Date,Procedure,Device tag,Result,Tested by\n2023-03-04,PT-101,P-201A,fail,Technician\n"]], error: phantom-device}
  other equipment newly passed over: {before: [in service], edits: [[log.md, "title:", "other_tags: ignore\ntitle:"]], diff: weakened}
  a bypass of the alarm layer: {edits: [in service, [log.md, More., "| Start | End | Device tag | Authorised by |\n|---|---|---|---|\n| 2022-06-01 00:00 | 2022-06-01 05:00 | LSH-102 | Shift supervisor |"]], clean: true}
  # What keeps the status from being ok
  a doubt on a log: {edits: [partial strokes], as_of: 2023-02-01, status: {ok: false}}
  that doubt answered: {edits: [partial strokes, [log.md, "title:", "tests_are: full\ntitle:"]], as_of: 2023-02-01, alerts: []}
  a table of figures in a hazard's text:
    edits: [in service, [hazard.md, "in a bund.\n", "in a bund.\n\n| Bund | Volume | Height |\n|---|---|---|\n| North | 120 | 1.5 |\n| South | 80 | 1.2 |\n"]]
    error: unread-content
    as_of: 2023-12-01
    status: {ok: true}
  a log's table in a hazard's text:
    edits: [in service, [hazard.md, "in a bund.\n", "in a bund.\n\n| Date | Procedure | Result | Tested by |\n|---|---|---|---|\n| 2023-06-01 | PT-101 | fail | Technician |\n"]]
    as_of: 2023-12-01
    status: {ok: false}
  a LOPA in a hazard's text that cannot be read:
    edits: [in service, [hazard.md, "in a bund.\n", "in a bund.\n\n| Scenario | Cause | Frequency | TMEL |\n|---|---|---|---|\n| Spill | Wrong tank | often | 5E-05 |\n"]]
    as_of: 2023-12-01
    status: {ok: false}
  # diff
  a record that brings an alert:
    before: [in service]
    edits: [[log.md, More., "| Date | Function | Kind | Outcome |\n|---|---|---|---|\n| 2022-05-02 | SF-LEV-001 | demand | failed |"]]
    diff: judgement
    diff_says: "failed-on-demand: SF-LEV-001 failed"
  a picture in HTML on a plain page:
    before: [[plan.svg, "<svg>North</svg>"], [plan.md, "# Plan\n\n<img src=\"plan.svg\">\n"]]
    edits: [[plan.svg, North, South]]
    diff: judgement
    diff_says: Picture changed
  a picture on no page: {before: [[plan.svg, "<svg>North</svg>"]], edits: [[plan.svg, North, South]], diff: clear}
