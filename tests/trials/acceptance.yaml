case: terminal
uses: [logic.yaml, procedures.yaml]
snippets:
  one not specified:
    - derived
    - [typicals/TYP-OVERFILL.md, "trip_on: high\ntolerance: 50 mm\ntrip_delay: 2 s\nnormal: 1 to 14 m\nsafe_limit: 15.7 m\n", ""]
    - [functions/SF-LEV-101.md, "effects:", "trip_on: high\neffects:"]
    - [functions/SF-LEV-102.md, "effects:", "trip_on: high\neffects:"]
    - [functions/SF-LEV-103.md, "effects: {XV-103: close}", "safe_state: XV-103 closed\nlogic: Close the inlet."]
trials:
  nothing to derive from, though it has words: {edits: [[tests/SAT-100.md, "response_time: 60 s\n", "cases: derived\n"]], error: unsupported-claim, says: nothing to derive from, at_most: 1}
  one function is left untested: {edits: [one not specified], error: unsupported-claim, says: SF-LEV-103 has no, at_most: 1}
  one function is tested in words:
    edits: [one not specified, [tests/SAT-100.md, "derived\n---\n", "derived\n---\n\nFill tank 103 until it trips.\n"]]
    clean: true
    shows: {tests/SAT-100.md: [Action on SF-LEV-101, XV-103 closed]}
    hides: {tests/SAT-100.md: [Action on SF-LEV-103]}
  a mistyped word: {edits: [derived, [tests/SAT-100.md, derived, abgeleitet]], error: invalid-value, at_most: 1}
  a function without effects: {edits: [derived, [functions/SF-LEV-103.md, "effects: {XV-103: close}\n", ""]], error: trip-logic, at_most: 1}
  a setpoint that is no quantity: {edits: [derived, [typicals/TYP-OVERFILL.md, 15.2 m, High enough]], error: trip-logic, at_most: 1}
  an empty SAT is offered the cases: {edits: [derived, [tests/SAT-100.md, "cases: derived\n", ""]], error: unsupported-claim, says: let siltrace write it}
  no longer derived: {before: [derived], edits: [[tests/SAT-100.md, "cases: derived\n---\n", "---\n\nLook at the cabinet.\n"]], diff: weakened}
  a factory test:
    edits: [derived, [tests/FAT-100.md, "---\nid: FAT 100\nkind: sat\ntitle: Factory acceptance\nfunctions: [SF-LEV-101]\ncases: derived\n---\n"], [functions/SF-LEV-101.md, "revision: A\n", "revision: A\nsats: [SAT 100, FAT 100]\n"]]
    ok: true
    figures: {sats/FAT 100/cases/3/tripped/0: LT-101A, sats/FAT 100/cases/3/trips: true}
