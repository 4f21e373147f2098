case: terminal
snippets:
  specified:
    - - typicals/TYP-OVERFILL.md
      - "setpoint: 95% of the tank's height\nlogic: Close the inlet when any radar reads above the setpoint.\n"
      - "setpoint: 15.2 m\ntrip_on: high\ntolerance: 50 mm\ntrip_delay: 2 s\nsafe_limit: 15.7 m\n"
    - [functions/SF-LEV-101.md, "safe_state: XV-101 closed", "effects: {XV-101: close}"]
    - [functions/SF-LEV-102.md, "safe_state: XV-102 closed", "effects: {XV-102: close}"]
    - [functions/SF-LEV-103.md, "safe_state: XV-103 closed", "effects: {XV-103: close}"]
    - [tests/SAT-100.md, "setpoint: 95% of the tank's height\n", ""]
  a lower tank: [[functions/SF-LEV-103.md, "sil: 1\n", "sil: 1\nsetpoint: 14.8 m\n"]]
  a low trip:
    - [typicals/TYP-OVERFILL.md, "trip_on: high", "trip_on: low"]
    - [typicals/TYP-OVERFILL.md, 15.7 m, 1 m]
  a copy in a step: [[typicals/TYP-OVERFILL-TEST.md, Reads each within 10 mm, It trips at 15.2 m]]
  lowered: [[typicals/TYP-OVERFILL.md, 15.2 m, 15.0 m]]
  a step in the SAT:
    - [tests/SAT-100.md, "response_time: 60 s\n", "table: sat.csv\n"]
    - [tests/sat.csv, "Device tag,Action,Pass criteria\n,Fill each tank,Trips at [[setpoint]]\nLT-103,Lift the target,Only at [[setpoint]] here\n"]
trials:
  live values in a typical's step:
    edits: [specified, [typicals/TYP-OVERFILL-TEST.md, Reads each within 10 mm, "Within [[tolerance]], then [[effects]] in [[response_time]]"]]
    clean: true
    shows: {tests/PT-102.md: ["Within 50 mm, then close XV-102 in 60 s"]}
  each function's value, and a step's own:
    edits: [specified, a lower tank, a step in the SAT]
    clean: true
    shows: {tests/SAT-100.md: ["15.2 m (SF-LEV-101, SF-LEV-102); 14.8 m (SF-LEV-103)", Only at 14.8 m here]}
  a mistyped live value in a typical is one finding:
    edits: [specified, [typicals/TYP-OVERFILL-TEST.md, Reads each within 10 mm, "At [[setpiont]]"]]
    error: broken-link
    says: Did you mean setpoint
    at_most: 1
  a live value of a key that is not stated:
    edits: [specified, [typicals/TYP-OVERFILL-TEST.md, at the trip level, "above [[normal]]"]]
    error: broken-link
    says: states no
    at_most: 1
  brackets in a project that specifies nothing: {edits: [[typicals/TYP-OVERFILL-TEST.md, at the trip level, "at [[see note]]"]], ok: true, warning: broken-link}
  the trip test in feet: {edits: [specified, [typicals/TYP-OVERFILL-TEST.md, at the trip level, at 49.87 ft]], clean: true}
  the trip test names only the tolerance: {edits: [specified, [typicals/TYP-OVERFILL-TEST.md, at the trip level, within 50 mm of the trip level]], clean: true}
  the trip test fits two tanks of three:
    edits: [specified, a lower tank, [typicals/TYP-OVERFILL-TEST.md, at the trip level, at 15.2 m]]
    warning: disagrees-with-srs
    says: SF-LEV-103 is 14.8 m
  a long time in a typical is one finding: {edits: [specified, [typicals/TYP-OVERFILL-TEST.md, within 60 s, within 2 minutes]], warning: disagrees-with-srs, at_most: 1}
  a SAT in an unknown unit:
    edits: [specified, [tests/SAT-100.md, "response_time: 60 s", "setpoint: 15.2 ells"]]
    error: disagrees-with-srs
    says: ells
  a SAT that allows longer: {edits: [specified, [tests/SAT-100.md, "response_time: 60 s", "response_time: 61 s"]], error: disagrees-with-srs}
  a low trip set lower: {before: [specified, a low trip], edits: [lowered], diff: weakened, diff_says: towards the hazard}
  a low trip set higher: {before: [specified, a low trip], edits: [[typicals/TYP-OVERFILL.md, 15.2 m, 15.4 m]], diff: judgement}
  a function's own higher setpoint: {before: [specified], edits: [[functions/SF-LEV-103.md, "sil: 1\n", "sil: 1\nsetpoint: 15.3 m\n"]], diff: weakened}
  a function's lower setpoint deleted: {before: [specified, a lower tank], edits: [[functions/SF-LEV-103.md, "setpoint: 14.8 m\n", ""]], diff: weakened}
  a group's own higher setpoint: {before: [specified], edits: [[typicals/TYP-OVERFILL.md, "role: sensor", "role: sensor, setpoint: 15.3 m"]], diff: weakened}
  a group's own wider tolerance: {before: [specified], edits: [[typicals/TYP-OVERFILL.md, "role: sensor", "role: sensor, tolerance: 0.1 m"]], diff: weakened}
  a moved safe limit: {before: [specified], edits: [[typicals/TYP-OVERFILL.md, 15.7 m, 15.9 m]], diff: weakened}
  a longer delay: {before: [specified], edits: [[typicals/TYP-OVERFILL.md, "trip_delay: 2 s", "trip_delay: 3 s"]], diff: weakened}
  the same values in other units:
    before: [specified]
    edits: [[typicals/TYP-OVERFILL.md, 15.2 m, 49.87 ft], [typicals/TYP-OVERFILL.md, 50 mm, 5 cm], [typicals/TYP-OVERFILL.md, 15.7 m, 15700 mm]]
    diff: clear
  a setpoint rounded up in feet: {before: [specified], edits: [[typicals/TYP-OVERFILL.md, 15.2 m, 50 ft]], diff: weakened}
  the old setpoint in other units:
    before: [specified, [typicals/TYP-OVERFILL-TEST.md, Reads each within 10 mm, It trips at 15200 mm]]
    edits: [lowered]
    diff: errors
    diff_says: 15200 mm still stands
  the old setpoint in a typical's step, for one tank: {before: [specified, a copy in a step], edits: [a lower tank], diff: errors, diff_says: stale-copy}
  the old response time: {before: [specified], edits: [[typicals/TYP-OVERFILL.md, "response_time: 60 s", "response_time: 90 s"]], diff: errors, diff_says: stale-copy}
  the copy made live with the change:
    before: [specified, a copy in a step]
    edits: [lowered, [typicals/TYP-OVERFILL-TEST.md, at 15.2 m, "at [[setpoint]]"]]
    diff: judgement
  the same figure for something else:
    before: [specified, [typicals/TYP-OVERFILL-TEST.md, Reads each within 10 mm, "Use the `15.2 m` tape"]]
    edits: [lowered]
    diff: judgement
