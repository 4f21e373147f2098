# What is in doubt earns no credit. Each trial stands beside its near miss, which does earn it.
case: tank
uses: [operation-alerts.yaml, hazop.yaml, lopa-worksheets.yaml]
snippets:
  a layer with its RRF:
    - file
    - [lopa.csv, "Scenario,Function,TMEL,Cause,Frequency,IPL,PFD,IPL RRF\nOverfill,SF-LEV-001,5E-05,Loop fails,0.1,Dike,0.1,10\n"]
  a modifier:
    - file
    - [lopa.csv, "Scenario,Function,TMEL,Cause,Frequency,Modifier,Probability,Modifier type\nOverfill,SF-LEV-001,5E-05,Loop fails,0.1,Ignition,0.1,conditional\n"]
  a test with two dates:
    - in service
    - [index.md, "format: 2\n", "format: 2\ncolumns: {Planned: ignore, Done: Date}\n"]
    - [log.md, More., "| Planned | Done | Procedure | Result | Tested by |\n|---|---|---|---|---|\n| 2023-12-01 | 2024-02-01 | PT-101 | pass | Technician |"]
trials:
  a signed test renews the due date:
    edits: [in service, tests, [log.md, ROW, "| 2024-01-01 | PT-101 | pass | Technician | | | |"]]
    as_of: 2024-02-01
    alerts: []
  a test signed TBD renews nothing:
    edits: [in service, tests, [log.md, ROW, "| 2024-01-01 | PT-101 | pass | TBD | | | |"]]
    error: missing-field
    as_of: 2024-02-01
    alerts: [test-overdue]
    status: {tests/PT-101/days_overdue: 31}
  an approved deferral moves the due date:
    edits: [in service, deferrals, [log.md, ROW, "| PT-101 | 2024-03-01 | Plant manager | The tank is full | 2023-12-01 |"]]
    as_of: 2024-02-01
    alerts: []
  a deferral approved by TBD moves nothing:
    edits: [in service, deferrals, [log.md, ROW, "| PT-101 | 2024-03-01 | TBD | The tank is full | 2023-12-01 |"]]
    error: missing-field
    as_of: 2024-02-01
    alerts: [test-overdue]
    status: {tests/PT-101/days_overdue: 31}
  the graver of two severities is taken out:
    before: [worksheet, [hazop.csv, "fire,4", "fire,2; 4"]]
    edits: [[hazop.csv, "fire,2; 4", "fire,2"]]
    diff: weakened
    diff_says: Lower severity
  the milder of two severities is taken out:
    before: [worksheet, [hazop.csv, "fire,4", "fire,2; 4"]]
    edits: [[hazop.csv, "fire,2; 4", "fire,4"]]
    diff: judgement
  # 5E-05 / (0.1 × 0.1), here and for the modifier
  an RRF that agrees with its PFD:
    edits: [a layer with its RRF]
    ok: true
    figures: {hazards/HA-LEV-001/scenarios/0/required_pfd: 5.0e-3}
  an RRF that contradicts its PFD:
    edits: [a layer with its RRF, [lopa.csv, "0.1,10", "0.1,100"]]
    error: invalid-table
    says: RRF is not 1 over its PFD
    figures: {hazards/HA-LEV-001/scenarios/0/required_pfd: null}
  a modifier that is read whole:
    edits: [a modifier]
    ok: true
    figures: {hazards/HA-LEV-001/scenarios/0/required_pfd: 5.0e-3}
  a modifier whose type cannot be read:
    edits: [a modifier, [lopa.csv, conditional, sometimes]]
    error: invalid-value
    figures: {hazards/HA-LEV-001/scenarios/0/required_pfd: null}
  the SRS entry takes a test's date from another column:
    before: [a test with two dates]
    edits: [[index.md, "Planned: ignore, Done: Date", "Planned: Date, Done: ignore"]]
    diff: weakened
    diff_says: Record removed or changed
