case: bench
uses: [models.yaml]
snippets:
  pair: [format 2, [data.md, "| A | A | 3 | 10000 | 0 | 100 |", "| A, B | A | 3 | 20000 | 0 | 1000 |"]]
  blocked: [[function.md, "role: sensor,", "role: sensor, fixed_pfd: {value: 1e-3, reason: The nozzle may be blocked},"]]
  overhauled: [[typicals/TYP-OVERFILL.md, "role: final}", "role: final, mission_time: 5 years}"]]
  poor test:
    - [typicals/TYP-OVERFILL-TEST.md, "| Pass criteria |\n|---|", "| Pass criteria | Coverage |\n|---|---|"]
    - [typicals/TYP-OVERFILL-TEST.md, "| | DO-8 |", "| | CPU-9 | Run its test | No fault | 60% |\n| | DO-8 |"]
  slow monitor:
    - [function.md, "sil: 2\n", "sil: 2\ndemand_mode: high\non_detected_fault: trip\ntarget_pfh: 1.2e-6 /h\n"]
    - [index.md, "Frequency monitor: continuous", "Frequency monitor: 8 h"]
  prior use in the typical:
    - [typicals/TYP-OVERFILL.md, "role: final}", "role: final, route: 2H, prior_use: {devices: 90, years: 10, failures: 1, reference: Report 7}}"]
  another solenoid:
    - [data/DATA-vendors.md, "| SOV-3 |", "| SOV-4 | A | 3 | 400 | 0 | 150 | 100% | | | | Safety manual |\n| SOV-3 |"]
    - [typicals/TYP-OVERFILL-TEST.md, "| | SOV-3 |", "| | SOV-4 | Trip the solenoid | It vents |\n| | SOV-3 |"]
    - [sheets/bom.csv, "XY-103,Solenoid,SOV-3", "XY-103,Solenoid,SOV-4"]
trials:
  # 10% × 1,000 FIT × (1,095 h + 8 h), as A's test restores the vote; and 900 FIT × 1,103 h × 900 FIT × 4,753 h.
  a common cause ends with the first channel that is tested:
    edits: [pair, [function.md, "channels: [A]", "voting: 1oo2, beta: 10%, channels: [{channels: [A], proof_test_interval: 3 months}, B]"]]
    figures: {functions/SF-TEST-001/subsystems/0/pfd_avg: 1.145e-4}
  # 10% × √(100 × 10) FIT hide for a year, and the rest of 10% × √(100 × 910) FIT for a quarter. Both channels add 5.2E-07.
  a solenoid takes no share from its valve:
    edits:
      - format 2
      - [data.md, "| A | A | 3 | 10000 | 0 | 100 |", "| A | A | 3 | 20000 | 0 | 100 | Manual |\n| S | A | 3 | 20000 | 0 | 900 | Manual |\n| V | A | 3 | 20000 | 0 | 10 |"]
      - [function.md, "channels: [A]", "voting: 1oo2, beta: 10%, channels: [A, {voting: 2oo2, channels: [{channels: [S], proof_test_interval: 3 months}, V]}]"]
    figures: {functions/SF-TEST-001/subsystems/0/pfd_avg: 4.41e-5}
  # 5% × 5,000 FIT × 720 h, and (4,750 FIT × 720 h)²; λDU adds 1 FIT × 10% × 5,100 h.
  a common cause waits for the inner groups' repair:
    edits:
      - format 2
      - [data.md, "| A | A | 3 | 10000 | 0 | 100 |", "| A, B | A | 3 | 20000 | 5000 | 1 |"]
      - [function.md, "channels: [A]", "voting: 1oo2, beta: 10%, channels: [{channels: [A], mttr: 720 h}, {channels: [B], mttr: 720 h}]"]
    figures: {functions/SF-TEST-001/subsystems/0/pfd_avg: 1.922e-4}
  # 10% × 100 FIT, and 2 × 90 FIT × (90 FIT × 4,388 h + 4,750 FIT × 8 h).
  an inner trip under an outer alarm:
    edits:
      - format 2
      - [data.md, "| A | A | 3 | 10000 | 0 | 100 |", "| A, B | A | 3 | 20000 | 5000 | 100 |"]
      - [function.md, "subsystems:", "demand_mode: high\nsubsystems:"]
      - [function.md, "channels: [A]", "voting: 1oo2, beta: 10%, channels: [{channels: [A], on_detected_fault: trip}, {channels: [B], on_detected_fault: trip}]"]
    figures: {functions/SF-TEST-001/pfh: 1.014e-8}

  # 100 FIT × (50% × 4,380 h + 50% × 17,520 h + 8 h), by either method.
  a mission time on one group alone:
    edits: [SIL 2, [function.md, "channels: [A]", "channels: [A], proof_test_coverage: 50%, mission_time: 4 years"]]
    ok: true
    figures: {functions/SF-TEST-001/pfd_avg: 1.096e-3, functions/SF-TEST-001/pfd_avg_by_method/exact: 1.096e-3}
  # The others' 20 years must not be cut short by the 15 of the function: 100 FIT × (2,190 h + 43,800 h + 8 h).
  a mission time longer than the function's:
    edits: [SIL 2, [function.md, "subsystems:", "mission_time: 15 years\nsubsystems:"], [function.md, "channels: [A]", "channels: [A], proof_test_coverage: 50%, mission_time: 20 years"]]
    figures: {functions/SF-TEST-001/pfd_avg_by_method/exact: 4.6e-3}
  another group's mission time is not enough:
    edits: [pair, [function.md, "channels: [A]", "voting: 2oo2, channels: [{channels: [A], proof_test_coverage: 50%, mission_time: 4 years}, {channels: [B], proof_test_coverage: 50%}]"]]
    error: missing-field
    figures: {functions/SF-TEST-001/pfd_avg: null}
  an overhaul that comes before the first test: {edits: [[function.md, "channels: [A]", "channels: [A], mission_time: 6 months"]], error: invalid-value, at_most: 1}
  an unreadable mission time: {case: terminal, edits: [[typicals/TYP-OVERFILL.md, "role: final}", "role: final, mission_time: fünf Jahre}"]], error: invalid-value, figures: {functions/SF-LEV-101/pfd_avg: null}}
  an overhaul is shown:
    case: terminal
    edits: [overhauled]
    diff: weakened
    diff_says: Shorter claimed mission time
    shows: {functions/SF-LEV-101.md: [replaced or overhauled every 5 years, mission time 43800 h]}
  useful life is held against the group's mission time:
    edits:
      - SIL 2
      - [data.md, "| Data source |\n|---|", "| Useful life | Data source |\n|---|---|"]
      - [data.md, "0 | 100 |", "0 | 100 | 5 years |"]
      - [function.md, "subsystems:", "mission_time: 15 years\nsubsystems:"]
      - [function.md, "channels: [A]", "channels: [A], mission_time: 5 years"]
    clean: true
  and a longer one is found:
    edits:
      - SIL 2
      - [data.md, "| Data source |\n|---|", "| Useful life | Data source |\n|---|---|"]
      - [data.md, "0 | 100 |", "0 | 100 | 5 years |"]
      - [function.md, "subsystems:", "mission_time: 5 years\nsubsystems:"]
      - [function.md, "channels: [A]", "channels: [A], mission_time: 15 years"]
    warning: useful-life

  a fixed probability has its row and no part in the architecture:
    case: tank
    edits: [blocked]
    clean: true
    figures: {functions/SF-LEV-001/pfd_avg_by_method/exact: 4.6e-3, functions/SF-LEV-001/subsystems/0/hft: 0}
    shows: {function.md: ["Switch: fixed probability", PFD + PFDfixed, The nozzle may be blocked]}
  a fixed probability that goes: {case: tank, before: [blocked], edits: [[function.md, "fixed_pfd: {value: 1e-3, reason: The nozzle may be blocked},", ""]], diff: weakened, diff_says: Lower fixed probability}
  # (0.1 + 1,000 FIT × 4,388 h)², less the overlap of the two, and a third more for the part that grows.
  a fixed probability inside a vote:
    edits: [pair, [function.md, "subsystems:", "method: isa\nsubsystems:"], [function.md, "channels: [A]", "voting: 1oo2, beta: 0%, channels: [{channels: [A], fixed_pfd: {value: 0.1, reason: Coverage}}, {channels: [B], fixed_pfd: {value: 0.1, reason: Coverage}}]"]]
    figures: {functions/SF-TEST-001/pfd_avg: 1.081e-2}
  a fixed probability with no reason: {case: tank, edits: [[function.md, "role: sensor,", "role: sensor, fixed_pfd: {value: 1e-3},"]], error: missing-field, at_most: 1}
  a fixed probability with no value: {case: tank, edits: [[function.md, "role: sensor,", "role: sensor, fixed_pfd: {reason: Blocked},"]], error: missing-field, figures: {functions/SF-LEV-001/verdict: unknown}}
  a fixed probability that cannot be read: {case: tank, edits: [[function.md, "role: sensor,", "role: sensor, fixed_pfd: small,"]], error: invalid-value, figures: {functions/SF-LEV-001/pfd_avg: null}}
  a fixed probability in high demand: {case: tank, edits: [blocked, [function.md, "sil: 2\n", "sil: 2\ndemand_mode: high\n"]], error: invalid-value, figures: {functions/SF-LEV-001/pfh: null}}

  # 2.0E-04 × (60% + 40% × 15), and the two modules' 9 FIT × 5,001 h + 800 FIT × 8 h.
  a vendor's figure grows with what the test misses:
    case: terminal
    edits: [poor test, [data/DATA-vendors.md, "4.0E-05 | 20 years", "2.0E-04 | 1 year"]]
    figures: {functions/SF-LEV-101/subsystems/1/pfd_avg: 1.371e-3}
  a poor test never lowers a vendor's figure:
    case: terminal
    edits: [poor test, [data/DATA-vendors.md, "4.0E-05 | 20 years", "2.0E-04 | 10 years"]]
    figures: {functions/SF-LEV-101/subsystems/1/pfd_avg: 2.51e-4}

  a diagnostic that is slower than the demands:
    case: tank
    edits: [slow monitor, [function.md, "sil: 2\n", "sil: 2\ndemand_rate: 100 /yr\n"]]
    figures: {functions/SF-LEV-001/subsystems/0/pfh: 1.0e-6}
  a diagnostic that beats the demands:
    case: tank
    edits: [slow monitor, [function.md, "sil: 2\n", "sil: 2\ndemand_rate: 10 /yr\n"]]
    hides: {function.md: [λDDlate]}
  # 10% × 200 FIT + 5% × 800 FIT, and 940 FIT × 180 FIT × (4,388 h + 65,708 h), as no step tests the second switch.
  a slow diagnostic in a vote:
    case: tank
    edits:
      - slow monitor
      - [function.md, "sil: 2\n", "sil: 2\ndemand_rate: 100 /yr\n"]
      - [function.md, "channels: [LSHH-101]", "voting: 1oo2, beta: 10%, channels: [LSHH-101, LSHH-102]"]
      - [fmea.md, "| 2 | LSHH-101", "| 7 | LSHH-102 | Shows dry when wet | 1000 | D | Frequency monitor | 80% | | Safety manual |\n| 2 | LSHH-101"]
    figures: {functions/SF-LEV-001/subsystems/0/pfh: 7.19e-8}
  # 0.1 a year × 4/3 × (1.0E-03)².
  two vendors' figures that are tested together:
    edits:
      - a second function
      - a cause
      - [hazard.md, CAUSE, "{name: Blocked outlet, type: equipment, frequency: 0.1 /yr, layers: [{function: SF-TEST-002}]}"]
      - [function.md, "channels: [PLC]", "design: {lambda_du: 0.02 FIT, lambda_s: 10 FIT, type: A, sc: 3}"]
      - [second.md, "channels: [PLC]", "design: {lambda_du: 0.02 FIT, lambda_s: 10 FIT, type: A, sc: 3}"]
      - [index.md, "  mttr: 8 h", "  mttr: 8 h\n  mission_time: 1 year"]
      - [data.md, "---\nid: DATA-bench\ntitle: Vendors\n---\n\n| Device tag | Type | SC | PFDavg | At interval | Data source |\n|---|---|---|---|---|---|\n| A, B | A | 3 | 1.0E-03 | 1 year | Safety manual |\n"]
    figures: {hazards/HA-TEST-001/scenarios/0/residual_per_year: 1.333e-7}
  a diagnostic that may be too slow is asked about:
    case: tank
    edits: [slow monitor, [function.md, "sil: 2\n", "sil: 1\n"], [hazard.md, "5e-5", "5e-2"]]
    says: only if its diagnostics trip

  a percentile above the mean:
    edits: [SIL 2, [data.md, "| Data source |\n|---|", "| Error factor | Data source |\n|---|---|"], [data.md, "0 | 100 |", "0 | 100 | 3 |"], [function.md, "subsystems:", "min_confidence: 70%\nsubsystems:"], [index.md, "format: 2", "format: 2\nerror_factor: 3"]]
    clean: true
  # The 70th percentile is 1.147 times the mean with a factor of 2.4, and 1.035 times with 5. The mean is 9.2E-03.
  a pass that narrower data would not give:
    edits: [SIL 2, [data.md, "| Data source |\n|---|", "| Error factor | Data source |\n|---|---|"], [data.md, "0 | 100 |", "0 | 2100 | 5 |"], [function.md, "subsystems:", "min_confidence: 70%\nsubsystems:"], [index.md, "format: 2", "format: 2\nerror_factor: 2"]]
    says: only because its data are vague
  vague data with no confidence asked for:
    edits: [SIL 2, [data.md, "| Data source |\n|---|", "| Error factor | Data source |\n|---|---|"], [data.md, "0 | 100 |", "0 | 100 | 100 |"]]
    says: below its mean
  # 1E-02 / (2,200 FIT / 2), less twice the 8 h of repair, over 1.147: the 70th percentile is at most so many means.
  vague data earn no longer interval:
    edits: [SIL 2, [data.md, "| Data source |\n|---|", "| Error factor | Data source |\n|---|---|"], [data.md, "0 | 100 |", "0 | 2200 | 100 |"], [function.md, "subsystems:", "min_confidence: 70%\nsubsystems:"]]
    figures: {functions/SF-TEST-001/max_proof_test_interval_at_confidence_h: 7910.0}

  a β of 2% for like radars: {case: terminal, edits: [[typicals/TYP-OVERFILL.md, "beta: 10%", "beta: 2%"]], clean: true}
  a β of 1% with its score: {edits: [pair, [function.md, "channels: [A]", "voting: 1oo2, beta: 1%, annex_d: {x: 60, y: 60, z: 0, justification: Checklist 4}, channels: [A, B]"]], clean: true}
  a β of 1% for a logic solver: {edits: [pair, [function.md, "Trial, role: sensor, channels: [A]", "Trial, role: logic, voting: 1oo2, beta: 1%, channels: [A, B]"]], clean: true}
  prior use of one model: {case: terminal, edits: [prior use in the typical], clean: true}
  prior use given to two models: {case: terminal, edits: [prior use in the typical, another solenoid], error: unsupported-claim, says: names no `model`, at_most: 1}
  prior use that names its model: {case: terminal, edits: [prior use in the typical, another solenoid, [typicals/TYP-OVERFILL.md, "devices: 90", "model: BV-40, devices: 90"]], clean: true}
  prior use of another model:
    case: terminal
    edits: [prior use in the typical, another solenoid, [typicals/TYP-OVERFILL.md, "devices: 90", "model: SOV-3, devices: 90"]]
    error: unsupported-claim
    figures: {functions/SF-LEV-101/unsupported_claims: 0, functions/SF-LEV-103/unsupported_claims: 1}
  running as a draft among approved entries:
    case: tank
    edits: [[function.md, "sil: 2\n", "sil: 2\nin_service: 2021-01-01\n"], [hazard.md, "title:", "status: approved\nrevision: A\ndate: 2020-01-01\nprepared_by: Engineer\napproved_by: Manager\ntitle:"]]
    says: is a draft
  running, where nothing is approved: {case: tank, edits: [[function.md, "sil: 2\n", "sil: 2\nin_service: 2021-01-01\n"]], clean: true}
  not running yet, with the design still to come: {case: tank, edits: [[function.md, "sil: 2\n", "sil: 2\nin_service: 2027-03-01\nstage: specification\n"]], clean: true}
