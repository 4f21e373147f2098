# The order of layers, and functions that share a device. A test every year leaves a fault hidden for 4,388 h.
case: bench
snippets:
  a cause:
    - [index.md, "rules:", "format: 2\nrules:"]
    - [index.md, "sil: 3", "sil: 2"]
    - - hazard.md
      - "lopa_reference: Study 12, kept elsewhere\n"
      - "scenarios:\n  - {name: Rupture, function: SF-TEST-001, tolerable_frequency: 1e-3 /yr, causes: [CAUSE]}\n"
  high demand:
    - [function.md, "subsystems:", "demand_mode: high\non_detected_fault: trip\nsubsystems:"]
  batches: [a cause, high demand, [data.md, "0 | 100 |", "0 | 900 |"]]
  a worksheet:
    - a cause
    - [hazard.md, "scenarios:\n  - {name: Rupture, function: SF-TEST-001, tolerable_frequency: 1e-3 /yr, causes: [CAUSE]}\n", "table: lopa.csv\n"]
    - [lopa.csv, "Scenario,TMEL,Cause,Frequency,Layer,Layer type,PFD,Acts\nRupture,1E-03,Blocked outlet,10,Relief,relief,0.01,ORDER\n"]
  a relief entry:
    - a cause
    - [relief.md, "---\nid: IPL-PSV-1\ntitle: Relief\ntype: relief\npfd: 0.01\ndevices: [PSV-1]\n---\n"]
  a second function:
    - a cause
    - [data.md, "| A | A | 3 | 10000 | 0 | 100 |", "| A, B | A | 3 | 20000 | 0 | 500 | Safety manual |\n| PLC, PLD | A | 3 | 20000 | 0 | 50 |"]
    - [second.md, "---\nid: SF-TEST-002\ntitle: Second\nsubsystems:\n  - {name: Sensor, role: sensor, channels: [B]}\n  - {name: Logic, role: logic, design: {lambda_du: 0.02 FIT, lambda_s: 10 FIT, type: A, sc: 3}}\n  - {name: Ideal valve, role: final, design: {lambda_du: 0.02 FIT, lambda_s: 10 FIT, type: A, sc: 3}}\n---\n"]
    - [hazard.md, "[SF-TEST-001]", "[SF-TEST-001, SF-TEST-002]\nlopa_reference: Study 12"]
  one PLC:
    - a second function
    - [function.md, "role: logic, design: {lambda_du: 0.02 FIT, lambda_s: 10 FIT, type: A, sc: 3}", "role: logic, channels: [PLC]"]
    - [second.md, "role: logic, design: {lambda_du: 0.02 FIT, lambda_s: 10 FIT, type: A, sc: 3}", "role: logic, channels: [PLC]"]
  both credited:
    - [hazard.md, CAUSE, "{name: Blocked outlet, type: equipment, frequency: 0.1 /yr, layers: [{function: SF-TEST-002}]}"]
  an event tree:
    - [hazard.md, "CAUSE]}\n", "{name: Leak, type: equipment, frequency: 0.01 /yr}]}\nevent_trees:\n  - {name: Surge, frequency: 0.1 /yr, barriers: [{name: First, function: SF-TEST-001}, {name: Second, function: SF-TEST-002}]}\n"]
trials:
  an alarm does not lower a PFH:
    edits: [batches, [hazard.md, CAUSE, "{name: Charge, type: equipment, frequency: 200 /yr, layers: [{name: Alarm, type: alarm, pfd: 0.1}]}"]]
    error: target-missed
    figures: {hazards/HA-TEST-001/scenarios/0/required_pfh: 1.1416e-7, hazards/HA-TEST-001/scenarios/0/mitigated_per_year: 20}
  an alarm that acts after the function does:
    edits: [batches, [hazard.md, CAUSE, "{name: Charge, type: equipment, frequency: 200 /yr, layers: [{name: Alarm, type: alarm, acts: after, pfd: 0.1}]}"]]
    clean: true
    figures: {hazards/HA-TEST-001/scenarios/0/required_pfh: 1.1416e-6}
  every layer counts against the function's own failure:
    edits: [batches, [hazard.md, CAUSE, "{name: It fails, layers: [{name: Alarm, type: alarm, pfd: 0.1}]}"]]
    clean: true
    figures: {hazards/HA-TEST-001/scenarios/0/required_pfh: 1.1416e-6}
  a PFH that rests on a procedure's order:
    edits: [batches, [hazard.md, CAUSE, "{name: Charge, type: equipment, frequency: 20 /yr, layers: [{name: Check, type: procedure, pfd: 0.1}]}"]]
    ok: true
    warning: doubtful-value
    says: does not say when it acts
    at_most: 1
  a PFH that rests on a modifier of no type:
    edits: [batches, [hazard.md, CAUSE, "{name: Charge, type: equipment, frequency: 20 /yr, modifiers: [{name: Recipe, probability: 0.1}]}"]]
    ok: true
    warning: doubtful-value
    says: has no type
  a PFH that is met in either order:
    edits: [a cause, high demand, [hazard.md, CAUSE, "{name: Charge, type: equipment, frequency: 20 /yr, layers: [{name: Check, type: procedure, pfd: 0.1}]}"]]
    clean: true
  low demand that rests on a procedure's order:
    edits: [a cause, [hazard.md, CAUSE, "{name: Charge, type: equipment, frequency: 2 /yr, layers: [{name: Check, type: procedure, pfd: 0.1}]}"]]
    ok: true
    warning: doubtful-value
    at_most: 1
  low demand in either order:
    edits: [a cause, [hazard.md, CAUSE, "{name: Charge, type: equipment, frequency: 1 /yr, layers: [{name: Check, type: procedure, pfd: 0.1}]}"]]
    clean: true
  a relief entry acts after:
    edits: [a relief entry, [hazard.md, CAUSE, "{name: Charge, type: equipment, frequency: 10 /yr, layers: [IPL-PSV-1]}"]]
    error: demand-mode
  unless the entry says otherwise:
    edits: [a relief entry, [relief.md, "pfd:", "acts: before\npfd:"], [hazard.md, CAUSE, "{name: Charge, type: equipment, frequency: 10 /yr, layers: [IPL-PSV-1]}"]]
    clean: true
  or the scenario does:
    edits: [a relief entry, [hazard.md, CAUSE, "{name: Charge, type: equipment, frequency: 10 /yr, layers: [{layer: IPL-PSV-1, acts: before}]}"]]
    clean: true
  claiming to act first weakens:
    before: [a relief entry, [hazard.md, CAUSE, "{name: Charge, type: equipment, frequency: 0.5 /yr, layers: [IPL-PSV-1]}"]]
    edits: [[relief.md, "pfd:", "acts: before\npfd:"]]
    diff_says: Layer claimed to act before the function
  the column Acts: {edits: [a worksheet, [lopa.csv, ORDER, Before]], clean: true}
  an empty Acts cell: {edits: [a worksheet, [lopa.csv, ORDER, ""]], error: demand-mode}
  Acts beside numbered layers:
    edits: [a worksheet, [lopa.csv, "Layer,Layer type,PFD", "IPL 1,IPL 1 type,PFD 1"], [lopa.csv, ORDER, before]]
    clean: true
  a column Acts of the author's own:
    edits: [a worksheet, [lopa.csv, ",10,", ",0.5,"], [lopa.csv, ORDER, On the vessel]]
    ok: true
    warning: doubtful-value
  a slip in the column Acts:
    edits: [a worksheet, [lopa.csv, "ORDER\n", "before\n,,,,Disc,relief,0.1,aftr\n"]]
    error: invalid-value
  one loop in two scenarios:
    edits:
      - a cause
      - [hazard.md, "causes: [CAUSE]}\n", "causes: [{name: Loop fails, type: bpcs, frequency: 0.6 /yr, devices: [LIC-1]}]}\n  - {name: Spill, function: SF-TEST-001, tolerable_frequency: 1e-3 /yr, causes: [{name: Loop fails, type: bpcs, frequency: 0.6 /yr, devices: [LIC1]}]}\n  - {name: Fire, function: SF-TEST-001, tolerable_frequency: 1e-3 /yr, causes: [{name: Loop fails, type: bpcs, frequency: 0.6 /yr}]}\n"]
    ok: true
  a function that acts after another does not spare it its demands:
    edits: [a second function, [hazard.md, CAUSE, "{name: Charge, type: equipment, frequency: 10 /yr, layers: [{function: SF-TEST-002, acts: after}]}"]]
    error: demand-mode
    says: 10 a year
    at_most: 1
  # 0.1 a year × (500 FIT × 8,760 h)² / 3
  groups of one name are not one device:
    edits: [a second function, both credited]
    clean: true
    figures: {hazards/HA-TEST-001/scenarios/0/residual_per_year: 6.39e-7}
  # 0.1 a year × (10% × 50 FIT × 4,388 h + (500 FIT × 8,760 h)² / 3)
  a redundant PLC's common cause is one event:
    edits:
      - one PLC
      - both credited
      - [function.md, "channels: [PLC]", "voting: 1oo2, beta: 10%, channels: [PLC, PLD]"]
      - [second.md, "channels: [PLC]", "voting: 1oo2, beta: 10%, channels: [PLC, PLD]"]
    warning: shared-logic
    figures: {hazards/HA-TEST-001/scenarios/0/residual_per_year: 2.84e-6}
  it also takes down a function that has only one of the pair:
    edits: [one PLC, both credited, [function.md, "channels: [PLC]", "voting: 1oo2, beta: 10%, channels: [PLC, PLD]"]]
    figures: {hazards/HA-TEST-001/scenarios/0/residual_per_year: 2.91e-6}
  # 0.1 a year × (50 FIT × 4,388 h + (500 FIT × 8,760 h)² / 3)
  one PLC on assumed rates:
    edits:
      - a second function
      - both credited
      - [function.md, "role: logic, design: {lambda_du: 0.02 FIT, lambda_s: 10 FIT", "role: logic, channels: [SIS-1], design: {lambda_du: 50 FIT, lambda_s: 20000 FIT"]
      - [second.md, "role: logic, design: {lambda_du: 0.02 FIT, lambda_s: 10 FIT", "role: logic, channels: [SIS1], design: {lambda_du: 50 FIT, lambda_s: 20000 FIT"]
    figures: {hazards/HA-TEST-001/scenarios/0/residual_per_year: 2.258e-5}
  a better sensor beside a shared PLC does not raise the SIL:
    edits: [one PLC, both credited, [hazard.md, 1e-3 /yr, 5e-5 /yr], [data.md, "| A, B |", "| A | A | 3 | 20000 | 0 | 20 | Safety manual |\n| B |"]]
    ok: true
    figures: {hazards/HA-TEST-001/scenarios/0/required_sil: 0}
  the page names the shared device:
    edits: [one PLC, both credited]
    shows: {hazard.md: [sharing PLC]}
  the page says what is not counted:
    edits: [batches, [hazard.md, CAUSE, "{name: Charge, type: equipment, frequency: 200 /yr, layers: [{name: Alarm, type: alarm, pfd: 0.1}]}"]]
    shows: {hazard.md: [acts before the function, not counted]}
  one PLC in an event tree:
    edits: [one PLC, an event tree]
    warning: shared-logic
    figures: {hazards/HA-TEST-001/event_trees/0/outcome_per_year: 2.258e-5}
  one sensor in an event tree:
    edits: [a second function, an event tree, [second.md, "[B]", "[A]"]]
    error: layer-not-independent
    figures: {hazards/HA-TEST-001/event_trees/0/outcome_per_year: 2.194e-4}
  separate functions in an event tree: {edits: [a second function, an event tree], clean: true}
  # (50 FIT + 500 FIT × 500 FIT × 4,388 h) × 8,760 h
  a PLC's failure in high demand takes the next function down too:
    edits: [one PLC, high demand, [hazard.md, CAUSE, "{name: It fails, layers: [{function: SF-TEST-002}]}"]]
    figures: {hazards/HA-TEST-001/scenarios/0/residual_per_year: 4.476e-4}
  an RRF of 150 is what 150 needs:
    edits: [a cause, [hazard.md, CAUSE, "{name: Leak, type: equipment, frequency: 0.15 /yr}"], [function.md, "subsystems:", "target_pfd: 6.666667E-03\nsubsystems:"]]
    clean: true
  an RRF of 149 is not:
    edits: [a cause, [hazard.md, CAUSE, "{name: Leak, type: equipment, frequency: 0.15 /yr}"], [function.md, "subsystems:", "target_pfd: 6.711409E-03\nsubsystems:"]]
    error: sil-below-lopa
