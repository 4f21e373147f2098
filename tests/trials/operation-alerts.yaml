# Each alert where it fires, and its near misses. A table snippet leaves ROW, which the next edit fills.
case: tank
snippets:
  in service:
    - [function.md, "sil: 2\n", "sil: 2\nin_service: 2021-01-01\n"]
    - - log.md
      - |
        ---
        id: LOG-tank
        title: Day tank records
        ---

        | Date | Procedure | Result | Tested by |
        |---|---|---|---|
        | 2022-01-01 | PT-101 | pass | Technician |
        | 2023-01-01 | PT-101 | pass | Technician |

        More.
  a stuck valve:
    - [log.md, More., "| Date | Device tag | Failure | Class | FMEA item | Restored |\n|---|---|---|---|---|---|\n| 2023-01-01 | XV-101 | Stuck open | DU | 5 | 2023-01-01 |"]
  a long bypass:
    - [log.md, More., "| Start | End | Function | Authorised by |\n|---|---|---|---|\n| 2022-06-01 06:00 | 2022-06-04 06:00 | SF-LEV-001 | Shift supervisor |"]
  tests: [[log.md, More., "| Date | Procedure | Result | Tested by | Kind | Device tag | Closed by |\n|---|---|---|---|---|---|---|\nROW\n\nMore."]]
  failures: [[log.md, More., "| Date | Device tag | Failure | Class | FMEA item | Restored | Closed by |\n|---|---|---|---|---|---|---|\nROW\n\nMore."]]
  trips: [[log.md, More., "| Date | Function | Kind | Outcome | Response time | Closed by |\n|---|---|---|---|---|---|\nROW\n\nMore."]]
  bypasses: [[log.md, More., "| Start | End | Function | Device tag | Authorised by | Closed by |\n|---|---|---|---|---|---|\nROW\n\nMore."]]
  deferrals: [[log.md, More., "| Procedure | Deferred to | Approved by | Reason | Date |\n|---|---|---|---|---|\nROW\n\nMore."]]
  stroke test:
    - [log.md, "title:", "tests_are: full\ntitle:"]
    - [function.md, "role: final,", "role: final, partial_test_interval: 6 months,"]
    - [test.md, "end_to_end:", "partial_interval: 6 months\nend_to_end:"]
    - [test.md, "| 5 | Trip the valve | It closes fully |\n", "| 5 | Trip the valve | It closes fully |\n\n| FMEA item | Action | Pass criteria | Coverage | Kind |\n|---|---|---|---|---|\n| 5 | Move it 10% | It moves | 50% | Partial |\n"]
  two switches:
    - [function.md, "channels: [LSHH-101]", "voting: 1oo2, beta: 10%, channels: [LSHH-101, LSHH-103]"]
    - [fmea.md, "| LSHH-101 |", "| LSHH-101, LSHH-103 |"]
    - [sheet.md, "| LSHH-101 |", "| LSHH-101, LSHH-103 |"]
  grace: [[index.md, "format: 2\n", "format: 2\ntest_grace: 10%\n"]]
  no bypass: [[function.md, "bypass: {conditions: For testing, max_duration: 8 h, compensating_measures: Filling is stopped, authorization: Shift supervisor}", "bypass: none"]]
  high demand:
    - [function.md, "sil: 2\n", "sil: 1\ndemand_mode: high\non_detected_fault: trip\n"]
    - [hazard.md, "5e-5 /yr", "5e-2 /yr"]
  certified relay:
    - [fmea.md, "| 3 | KR-101 | Contact welds | 200 | D | Mirror contact | 90% | | Safety manual |\n| 4 | KR-101 | Coil opens | 300 | S | None | 0% | | Safety manual |\n", ""]
    - [fmea.md, "sheets: [101]\n", "sheets: [101]\nexclusions: {KR-101: It has the vendor's data}\n"]
    - [test.md, "| 3 | Drop the relay | Its contact opens |\n", ""]
    - [function.md, "role: logic,", "role: logic, route: certified,"]
    - [data.md, "---\nid: DATA-relay\ntitle: Relay\n---\n\n| Device tag | PFDavg | At interval | Useful life | Certified SIL | Certificate issuer | Certificate number | Data source |\n|---|---|---|---|---|---|---|---|\n| KR-101 | 1.0E-03 | 20 years | 20 years | 2 | Test house | 17-1 | Safety manual |\n"]
  a procedure in prose:
    - [function.md, "[PT-101]", "[PT-101, PT-102]"]
    - [walk.md, "---\nid: PT-102\ntitle: Inspection\nfunctions: [SF-LEV-001]\nsheets: [101]\ninterval: 12 months\n---\n\nLook for corrosion.\n"]
  retired: [[log.md, "title:", "retired: [XV-099, PT-099]\ntitle:"]]
trials:
  on the due date:
    edits: [in service]
    as_of: 2024-01-01
    alerts: []
  a day after it:
    edits: [in service]
    as_of: 2024-01-02
    alerts: [test-overdue]
    status: {tests/PT-101/days_overdue: 1}
  a test after the date is left out:
    edits: [in service, tests, [log.md, ROW, "| 2024-02-01 | PT-101 | pass | Technician | Full | | |"]]
    as_of: 2024-01-31
    alerts: [test-overdue]
  before it went into service:
    edits: [in service]
    as_of: 2020-06-01
    alerts: []
    status: {functions: {}}
  its first day:
    edits: [in service]
    as_of: 2021-01-01
    alerts: []
    status: {functions/SF-LEV-001/pfd_as_operated: null, tests/PT-101/due: "2022-01-01"}
  the last day of grace:
    edits: [in service, grace]
    as_of: 2024-02-06
    alerts: []
    status: {tests/PT-101/days_overdue: 36}
  past the grace:
    edits: [in service, grace]
    as_of: 2024-02-07
    alerts: [test-overdue]
  one device was left out:
    edits: [in service, tests, [log.md, ROW, "| 2024-01-01 | PT-101 | pass | Technician | Full | LSHH-101, KR-101 | |"]]
    as_of: 2024-01-02
    alerts: [test-overdue]
    status: {tests/PT-101/due: "2024-01-01"}
  every device by its tag:
    edits: [in service, tests, [log.md, ROW, "| 2023-12-20 | PT-101 | pass | Technician | Full | XV-101 | |\n| 2024-01-01 | PT-101 | pass | Technician | Full | LSHH-101, KR-101 | |"]]
    as_of: 2024-01-02
    alerts: []
    status: {tests/PT-101/due: "2024-12-19"}
  a partial test is no full test:
    edits: [in service, stroke test, tests, [log.md, ROW, "| 2023-12-30 | PT-101 | pass | Technician | Partial | | |"]]
    as_of: 2024-01-02
    alerts: [test-overdue]
    status: {tests/PT-101/due: "2024-01-01"}
  a partial test is overdue:
    edits: [in service, stroke test]
    as_of: 2023-07-03
    alerts: [test-overdue]
    status: {tests/PT-101/partial/due: "2023-07-02"}
    clean: true
  a partial test on time:
    edits: [in service, stroke test, tests, [log.md, ROW, "| 2023-07-01 | PT-101 | pass | Technician | Partial | | |"]]
    as_of: 2023-12-01
    alerts: []
    status: {tests/PT-101/partial/due: "2023-12-30"}
  a partial test that earns no credit is due too:
    edits: [in service, stroke test, [function.md, " partial_test_interval: 6 months,", ""]]
    as_of: 2023-12-01
    alerts: [test-overdue]
  a procedure without steps is due too:
    edits: [in service, a procedure in prose]
    as_of: 2023-12-01
    alerts: [test-overdue]
    status: {tests/PT-102/due: "2022-01-01"}
  a procedure without steps on time:
    edits: [in service, a procedure in prose, tests, [log.md, ROW, "| 2023-01-01 | PT-102 | pass | Technician | Full | | |"]]
    as_of: 2023-12-01
    alerts: []
  a failed test moves no date:
    edits: [in service, tests, [log.md, ROW, "| 2024-01-01 | PT-101 | fail | Technician | Full | | Engineer |"]]
    as_of: 2024-01-02
    alerts: [test-overdue]
  a deferral runs out with no grace:
    edits: [in service, grace, deferrals, [log.md, ROW, "| PT-101 | 2024-04-01 | Plant manager | The shutdown moved | |"]]
    as_of: 2024-04-02
    alerts: [test-overdue]
    status: {tests/PT-101/days_overdue: 1}
  what a deferral costs:
    edits: [in service, deferrals, [log.md, ROW, "| PT-101 | 2024-07-01 | Plant manager | The shutdown moved | 2023-12-01 |"]]
    as_of: 2024-03-01
    alerts: [target-missed-in-service]
    status: {tests/PT-101/pfd_as_deferred/SF-LEV-001: 5.397e-3}
  a deferral given after the date:
    edits: [in service, deferrals, [log.md, ROW, "| PT-101 | 2024-04-01 | Plant manager | The shutdown moved | 2024-03-02 |"]]
    as_of: 2024-03-01
    alerts: [test-overdue]
  a newer deferral shortens the first:
    edits: [in service, deferrals, [log.md, ROW, "| PT-101 | 2024-09-01 | Plant manager | The shutdown moved | 2023-11-01 |\n| PT-101 | 2024-02-01 | Plant manager | The shutdown moved | 2023-12-01 |"]]
    as_of: 2024-03-01
    alerts: [test-overdue]
    status: {tests/PT-101/due: "2024-02-01"}
  a dated deferral is used up:
    edits: [in service, deferrals, [log.md, ROW, "| PT-101 | 2025-06-01 | Plant manager | The shutdown moved | 2023-12-01 |"], tests, [log.md, ROW, "| 2024-01-01 | PT-101 | pass | Technician | Full | | |"]]
    as_of: 2025-02-01
    alerts: [test-overdue]
    status: {tests/PT-101/due: "2024-12-31"}
  an undated deferral is used up:
    edits: [in service, deferrals, [log.md, ROW, "| PT-101 | 2025-06-01 | Plant manager | The shutdown moved | |"], tests, [log.md, ROW, "| 2024-03-01 | PT-101 | pass | Technician | Full | | |"]]
    as_of: 2025-04-01
    alerts: [test-overdue]
    status: {tests/PT-101/due: "2025-03-01"}
  a used deferral does not come back:
    edits: [in service, deferrals, [log.md, ROW, "| PT-101 | 2030-01-01 | Plant manager | The shutdown moved | |"], tests, [log.md, ROW, "| 2024-03-01 | PT-101 | pass | Technician | Full | | |\n| 2025-03-01 | PT-101 | pass | Technician | Full | | |"]]
    as_of: 2026-04-01
    alerts: [test-overdue]
  a slip of a day uses no deferral:
    edits: [in service, deferrals, [log.md, ROW, "| PT-101 | 2025-04-01 | Plant manager | The shutdown moved | |"], tests, [log.md, ROW, "| 2024-01-02 | PT-101 | pass | Technician | Full | | |"]]
    as_of: 2025-03-01
    alerts: []
    status: {tests/PT-101/due: "2025-04-01"}
  failed and passed on one day, where no dates show the order:
    edits: [in service, tests, [log.md, ROW, "| 2023-06-01 | PT-101 | fail | Technician | Full | | |\n| 2023-06-01 | PT-101 | pass | Technician | Full | | |"]]
    as_of: 2023-12-01
    alerts: [open-failure]
  passed and then failed:
    edits: [in service, tests, [log.md, ROW, "| 2023-06-01 | PT-101 | pass | Technician | Full | | |\n| 2023-06-01 | PT-101 | fail | Technician | Full | | |"]]
    as_of: 2023-12-01
    alerts: [open-failure]
  a failed test that is closed:
    edits: [in service, tests, [log.md, ROW, "| 2023-06-01 | PT-101 | fail | Technician | Full | | Engineer |"]]
    as_of: 2023-12-01
    alerts: []
  another device passed:
    edits: [in service, tests, [log.md, ROW, "| 2023-06-01 | PT-101 | fail | Technician | Full | XV-101 | |\n| 2023-06-02 | PT-101 | pass | Technician | Full | KR-101 | |"]]
    as_of: 2023-12-01
    alerts: [open-failure]
  the failed device passed:
    edits: [in service, tests, [log.md, ROW, "| 2023-06-01 | PT-101 | fail | Technician | Full | XV-101 | |\n| 2023-06-02 | PT-101 | pass | Technician | Full | XV-101 | |"]]
    as_of: 2023-12-01
    alerts: [unclassified-failure]
  only one device passed after the whole test failed:
    edits: [in service, tests, [log.md, ROW, "| 2023-06-01 | PT-101 | fail | Technician | Full | | |\n| 2023-06-02 | PT-101 | pass | Technician | Full | XV-101 | |"]]
    as_of: 2023-12-01
    alerts: [open-failure]
  a partial pass ends no full failure:
    edits: [in service, stroke test, tests, [log.md, ROW, "| 2023-06-01 | PT-101 | fail | Technician | Full | | |\n| 2023-07-01 | PT-101 | pass | Technician | Partial | | |"]]
    as_of: 2023-12-01
    alerts: [open-failure]
  a full pass ends a partial failure:
    edits: [in service, stroke test, tests, [log.md, ROW, "| 2023-06-01 | PT-101 | fail | Technician | Partial | | |\n| 2023-07-01 | PT-101 | pass | Technician | Full | | |"]]
    as_of: 2023-12-01
    alerts: [unclassified-failure]
  not restored:
    edits: [in service, failures, [log.md, ROW, "| 2023-11-30 | LSHH-101 | It failed | DD | 1 | | |"]]
    as_of: 2023-12-01
    alerts: [open-failure]
  within its repair time:
    edits: [in service, failures, [log.md, ROW, "| 2023-11-30 20:00 | LSHH-101 | It failed | DD | 1 | | |"]]
    as_of: 2023-12-01
    alerts: []
  restored after the date:
    edits: [in service, failures, [log.md, ROW, "| 2023-11-01 | LSHH-101 | It failed | DD | 1 | 2023-12-02 | |"]]
    as_of: 2023-12-01
    alerts: [open-failure, target-missed-in-service]
  restored:
    edits: [in service, failures, [log.md, ROW, "| 2023-11-01 | LSHH-101 | It failed | DD | 1 | 2023-11-01 | |"]]
    as_of: 2023-12-01
    alerts: []
  a safe failure can wait:
    edits: [in service, failures, [log.md, ROW, "| 2023-11-01 | LSHH-101 | It failed | S | 2 | | |"]]
    as_of: 2023-12-01
    alerts: []
  a dangerous failure of no mode:
    edits: [in service, failures, [log.md, ROW, "| 2023-11-01 | LSHH-101 | It failed | DD | | 2023-11-01 | |"]]
    as_of: 2023-12-01
    alerts: [unclassified-failure]
  a dangerous mode classed as safe:
    edits: [in service, failures, [log.md, ROW, "| 2023-11-01 | LSHH-101 | It failed | S | 1 | | |"]]
    as_of: 2023-12-01
    alerts: [unclassified-failure]
  no class but closed:
    edits: [in service, failures, [log.md, ROW, "| 2023-11-01 | LSHH-101 | It failed | | | | Engineer |"]]
    as_of: 2023-12-01
    alerts: []
  a closed failure stays in the figures:
    edits: [in service, failures, [log.md, ROW, "| 2023-01-01 | XV-101 | It failed | DU | 5 | 2023-01-01 | Engineer |"]]
    as_of: 2023-12-01
    alerts: [failure-rate-exceeded, target-missed-in-service]
    status: {models/XV-101/du_failures: 1}
  a failure after the date:
    edits: [in service, a stuck valve]
    as_of: 2022-12-31
    alerts: []
    status: {models/XV-101/du_failures: 0, models/XV-101/hours: 8760.0}
  retired things:
    edits: [in service, retired, failures, [log.md, ROW, "| 2022-05-01 | XV-099 | It failed | DU | | | |"], tests, [log.md, ROW, "| 2022-05-01 | PT-099 | fail | Technician | Full | | |"]]
    as_of: 2023-12-01
    alerts: []
    clean: true
  a bypass of just the longest time:
    edits: [in service, bypasses, [log.md, ROW, "| 2022-06-01 06:00 | 2022-06-01 14:00 | SF-LEV-001 | | Shift supervisor | |"]]
    as_of: 2023-12-01
    alerts: []
    status: {functions/SF-LEV-001/bypass_hours: 8.0}
  a minute longer:
    edits: [in service, bypasses, [log.md, ROW, "| 2022-06-01 06:00 | 2022-06-01 14:01 | SF-LEV-001 | | Shift supervisor | |"]]
    as_of: 2023-12-01
    alerts: [bypass-exceeded]
  a closed bypass stays in the figures:
    edits: [in service, bypasses, [log.md, ROW, "| 2022-06-01 06:00 | 2022-06-04 06:00 | SF-LEV-001 | | Shift supervisor | Engineer |"]]
    as_of: 2023-12-01
    alerts: [target-missed-in-service]
    status: {functions/SF-LEV-001/pfd_as_operated: 6.312e-3}
  no name closes an open bypass:
    edits: [in service, bypasses, [log.md, ROW, "| 2023-11-30 22:00 | | SF-LEV-001 | | Shift supervisor | Engineer |"]]
    as_of: 2023-12-01
    alerts: [bypass-exceeded]
  a bypass that ends after the date:
    edits: [in service, bypasses, [log.md, ROW, "| 2023-11-30 22:00 | 2023-12-02 01:00 | SF-LEV-001 | | Shift supervisor | |"]]
    as_of: 2023-12-01
    alerts: [bypass-exceeded]
    status: {functions/SF-LEV-001/bypass_hours: 2.0}
  a bypass where none is allowed:
    edits: [in service, no bypass, bypasses, [log.md, ROW, "| 2022-06-01 06:00 | 2022-06-01 06:10 | SF-LEV-001 | | Shift supervisor | |"]]
    as_of: 2023-12-01
    alerts: [bypass-exceeded]
  the only switch is bypassed:
    edits: [in service, bypasses, [log.md, ROW, "| 2022-06-01 06:00 | 2022-06-04 06:00 | | LSHH-101 | Shift supervisor | Engineer |"]]
    as_of: 2023-12-01
    alerts: [target-missed-in-service]
    status: {functions/SF-LEV-001/pfd_as_operated: 6.312e-3}
  one of two switches is bypassed:
    edits: [in service, two switches, bypasses, [log.md, ROW, "| 2022-06-01 06:00 | 2022-06-04 06:00 | | LSHH-101 | Shift supervisor | |"]]
    as_of: 2023-12-01
    alerts: [bypass-exceeded]
  an open bypass outside the channels:
    edits: [in service, [sheet.md, "| XV-101 |", "| HS-101 | Lamp | A | 2 |\n| XV-101 |"], bypasses, [log.md, ROW, "| 2023-06-01 | | | HS-101 | Shift supervisor | |"]]
    as_of: 2023-12-01
    alerts: []
    status: {ok: false}
    error: broken-link
  a certified figure as operated:
    edits: [in service, certified relay]
    as_of: 2023-12-01
    alerts: []
    status: {functions/SF-LEV-001/pfd_as_operated: 4.41e-3}
    clean: true
  a certified device is bypassed:
    edits: [in service, certified relay, bypasses, [log.md, ROW, "| 2022-06-01 06:00 | 2022-06-04 06:00 | | KR-101 | Shift supervisor | Engineer |"]]
    as_of: 2023-12-01
    alerts: [target-missed-in-service]
    status: {functions/SF-LEV-001/pfd_as_operated: 7.22e-3}
  failed on a demand:
    edits: [in service, trips, [log.md, ROW, "| 2023-05-01 | SF-LEV-001 | demand | failed | | |"], [function.md, "sil: 2\n", "sil: 2\ndemand_rate: 0.1 /yr\n"]]
    as_of: 2023-12-01
    alerts: [failed-on-demand]
  a slow demand:
    edits: [in service, trips, [log.md, ROW, "| 2023-05-01 | SF-LEV-001 | demand | worked | 21 s | |"], [function.md, "sil: 2\n", "sil: 2\ndemand_rate: 0.1 /yr\n"]]
    as_of: 2023-12-01
    alerts: [failed-on-demand]
  just fast enough:
    edits: [in service, trips, [log.md, ROW, "| 2023-05-01 | SF-LEV-001 | demand | worked | 20 s | |"], [function.md, "sil: 2\n", "sil: 2\ndemand_rate: 0.1 /yr\n"]]
    as_of: 2023-12-01
    alerts: []
  a failed demand that is closed:
    edits: [in service, trips, [log.md, ROW, "| 2023-05-01 | SF-LEV-001 | demand | failed | | Engineer |"], [function.md, "sil: 2\n", "sil: 2\ndemand_rate: 0.1 /yr\n"]]
    as_of: 2023-12-01
    alerts: []
  one demand where the LOPA expects 0.029:
    edits: [in service, trips, [log.md, ROW, "| 2023-05-01 | SF-LEV-001 | demand | worked | | |"]]
    as_of: 2023-12-01
    alerts: [demand-rate-exceeded]
  one spurious trip where 0.051 are expected:
    edits: [in service, trips, [log.md, ROW, "| 2023-05-01 | SF-LEV-001 | spurious | worked | | |"]]
    as_of: 2024-01-01
    alerts: []
  two spurious trips:
    edits: [in service, trips, [log.md, ROW, "| 2022-05-01 | SF-LEV-001 | spurious | worked | | |\n| 2023-05-01 | SF-LEV-001 | spurious | worked | | |"]]
    as_of: 2023-12-01
    alerts: [spurious-rate-exceeded]
  high demand on time:
    edits: [in service, high demand]
    as_of: 2023-12-01
    alerts: []
    status: {functions/SF-LEV-001/pfh_on_field_rates: 8.13e-7}
  high demand overdue:
    edits: [in service, high demand]
    as_of: 2024-03-01
    alerts: [test-overdue]
  past the mission time:
    edits: [in service, [function.md, 15 years, 2 years]]
    as_of: 2023-01-02
    alerts: [past-useful-life]
  the last day of the mission:
    edits: [in service, [function.md, 15 years, 2 years]]
    as_of: 2023-01-01
    alerts: []
  past a useful life:
    edits: [in service, certified relay, [data.md, "20 years | 2 |", "2 years | 2 |"]]
    as_of: 2023-12-01
    alerts: [past-useful-life]
  a mistyped date of service is not ok:
    edits: [in service, [function.md, "2021-01-01", "2021-13-45"]]
    as_of: 2023-12-01
    alerts: []
    status: {ok: false}
    error: [invalid-value, invalid-field]
  a lost test is not ok:
    edits: [in service, tests, [log.md, ROW, "| 2023-06-01 | PT-110 | fail | Technician | Full | | |"]]
    as_of: 2023-12-01
    alerts: []
    status: {ok: false}
    error: broken-link
  a function without a target is not ok:
    edits: [in service, [function.md, "sil: 2\n", ""]]
    as_of: 2023-12-01
    alerts: []
    status: {ok: false, unknown: [SF-LEV-001]}
    error: missing-field
  records of a function that is not in service are not ok:
    edits: [in service, [function.md, "in_service: 2021-01-01\n", ""]]
    as_of: 2025-12-01
    alerts: []
    status: {ok: false}
    error: missing-field
