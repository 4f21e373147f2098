case: terminal
uses: [logic.yaml]
snippets:
  no limits: [any setpoint, [typicals/TYP-OVERFILL.md, "tolerance: 50 mm\n", ""], [typicals/TYP-OVERFILL.md, "normal: 1 to 14 m\nsafe_limit: 15.7 m\n", ""]]
  pressure: [no limits, [sheets/bom.csv, 0 to 16 m, 0 to 100 barg], [typicals/TYP-OVERFILL.md, 15.2 m, 85 barg], [typicals/TYP-OVERFILL-TEST.md, within 10 mm, closely]]
  opposed: [specified, [functions/SF-LEV-102.md, "XV-102: close", "XV-102: close, XV-101: open"]]
  energized: [specified, [functions/SF-LEV-103.md, "sil: 1\n", "sil: 1\ntrip_mode: energize\non_loss_of_supply: A battery holds it\nline_monitoring: The card alarms\n"]]
  a start-up:
    - [functions/SF-LEV-101.md, "revision: A\n", "revision: A\nin_service: 2026-01-01\n"]
    - - log.md
      - |
        ---
        id: LOG-1
        title: Bypasses
        ---

        | Start | End | Function | Authorised by | Kind |
        |---|---|---|---|---|
        | 2026-02-03 09:00 | 2026-02-03 09:10 | SF-LEV-101 | Shift supervisor | Start-up |
  an override: [[functions/SF-LEV-101.md, "revision: A\n", "revision: A\nstart_override: {max_duration: 15 min, ends_when: The level is normal}\n"]]
trials:
  the sentence:
    edits: [specified, a pump]
    figures: {functions/SF-LEV-101/trip/sentence: "When 1oo2 of LT-101A and LT-101B reads above 15.2 m for 2 s, close XV-101; stop KM-1."}
  at the top of the range: {edits: [no limits, [typicals/TYP-OVERFILL.md, 15.2 m, 16 m]], error: trip-logic, at_most: 1, says: "LT-101A, 0 to 16 m"}
  at the bottom of the range: {edits: [no limits, [typicals/TYP-OVERFILL.md, 15.2 m, 0 m], [typicals/TYP-OVERFILL.md, "trip_on: high", "trip_on: low"]], error: trip-logic, says: bottom}
  the tolerance just touches the limit: {edits: [any setpoint, [typicals/TYP-OVERFILL.md, 15.2 m, 15.65 m]], error: trip-logic}
  the tolerance stays off the limit: {edits: [any setpoint, [typicals/TYP-OVERFILL.md, 15.2 m, 15.64 m]], clean: true}
  the tolerance reaches normal running: {edits: [any setpoint, [typicals/TYP-OVERFILL.md, 15.2 m, 14.05 m]], error: trip-logic, says: normal running}
  beyond the limit: {figures: {functions/SF-LEV-101/verdict: fail}, edits: [any setpoint, [typicals/TYP-OVERFILL.md, 15.2 m, 15.8 m]], error: trip-logic, says: too late}
  a low trip: {edits: [any setpoint, [typicals/TYP-OVERFILL.md, 15.2 m, 0.6 m], [typicals/TYP-OVERFILL.md, 15.7 m, 0.5 m], [typicals/TYP-OVERFILL.md, "trip_on: high", "trip_on: low"]], clean: true}
  a low trip that reaches its limit: {edits: [any setpoint, [typicals/TYP-OVERFILL.md, 15.2 m, 0.54 m], [typicals/TYP-OVERFILL.md, 15.7 m, 0.5 m], [typicals/TYP-OVERFILL.md, "trip_on: high", "trip_on: low"]], error: trip-logic}
  in % of span: {edits: [any setpoint, [typicals/TYP-OVERFILL.md, 15.2 m, 95% of span], [typicals/TYP-OVERFILL.md, 50 mm, ±1%]], clean: true}
  in % of span, too high: {edits: [any setpoint, [typicals/TYP-OVERFILL.md, 15.2 m, 98% of span]], error: trip-logic, says: 15.68 m}
  in % of unlike spans: {edits: [any setpoint, [typicals/TYP-OVERFILL.md, 15.2 m, 95% of span], [sheets/bom.csv, "101,LT-101A/B,", "101,LT-101A,Radar,RADAR-5,,,,0 to 20 m,\n101,LT-101B,"]], error: trip-logic, says: not one value}
  a tolerance in % of span: {edits: [specified, [typicals/TYP-OVERFILL.md, 50 mm, 4% of span]], error: trip-logic, says: safe limit}
  a tolerance of another dimension: {edits: [specified, [typicals/TYP-OVERFILL.md, 50 mm, 1 bar]], error: trip-logic, at_most: 1}
  a limit in an unknown unit: {edits: [specified, [typicals/TYP-OVERFILL.md, 15.7 m, 15.7 Meetr]], error: trip-logic, says: "'Meetr' is unknown"}
  a limit that is still to come: {figures: {functions/SF-LEV-101/verdict: unknown}, edits: [specified, [typicals/TYP-OVERFILL.md, 15.7 m, TBD]], error: invalid-value, at_most: 1}
  # 86 bara is 84.987 barg, and 86.1 bara is 85.087 barg
  an absolute limit: {edits: [pressure, [typicals/TYP-OVERFILL.md, "85 barg\n", "85 barg\nsafe_limit: 86 bara\n"]], error: trip-logic}
  an absolute limit, just above: {edits: [pressure, [typicals/TYP-OVERFILL.md, "85 barg\n", "85 barg\nsafe_limit: 86.1 bara\n"]], clean: true}
  gauge or absolute: {edits: [pressure, [typicals/TYP-OVERFILL.md, 85 barg, 85 bar]], error: trip-logic, says: gauge or absolute}
  a range that cannot be read: {edits: [specified, [sheets/bom.csv, "103 level,0 to 16 m", "103 level,wide"]], error: trip-logic, at_most: 1}
  a range in three columns:
    edits: [no limits, [sheets/bom.csv, "Service,Range,Fail position", "Range min,Range max,Units"], [sheets/bom.csv, "Tank 103 level,0 to 16 m,", "0,15000,mm"], [sheets/bom.csv, "Tank 101 level,0 to 16 m", ","], [sheets/bom.csv, "Tank 102 level,0 to 16 m", ","]]
    error: trip-logic
    says: 0 to 15000 mm
  columns of the author's own: {edits: [specified, [sheets/bom.csv, 0 to 16 m, wide], [sheets/bom.csv, ",FC", ",see note"], [typicals/TYP-OVERFILL.md, "trip_on: high\ntolerance: 50 mm\ntrip_delay: 2 s\nnormal: 1 to 14 m\nsafe_limit: 15.7 m\n", "logic: Close it.\nsafe_state: Closed\n"], [functions/SF-LEV-101.md, "effects: {XV-101: close}\n", ""], [functions/SF-LEV-102.md, "effects: {XV-102: close}\n", ""], [functions/SF-LEV-103.md, "effects: {XV-103: close}\n", ""]], clean: true}
  no direction: {edits: [specified, [typicals/TYP-OVERFILL.md, "trip_on: high\n", ""]], error: missing-field, says: trip_on}
  no setpoint: {edits: [any setpoint, [typicals/TYP-OVERFILL.md, "setpoint: 15.2 m\n", ""]], error: missing-field, at_most: 1}
  a state with a limit: {edits: [specified, [typicals/TYP-OVERFILL.md, "trip_on: high", "trip_on: state"]], error: trip-logic, at_most: 1}
  a state: {edits: [no limits, [typicals/TYP-OVERFILL.md, "trip_on: high", "trip_on: state"], [typicals/TYP-OVERFILL.md, 15.2 m, The float is lifted]], clean: true}
  a group's own setpoint: {edits: [any setpoint, [functions/SF-LEV-103.md, "voting: 1oo1,", "voting: 1oo1, setpoint: 15.9 m,"]], error: trip-logic}
  a group that watches another variable: {edits: [any setpoint, [functions/SF-LEV-103.md, "voting: 1oo1,", "voting: 1oo1, setpoint: 90 °C,"], [sheets/bom.csv, "103 level,0 to 16 m", "103 heat,0 to 150 °C"]], ok: true}
  a slip in a group's unit: {edits: [any setpoint, [functions/SF-LEV-103.md, "voting: 1oo1,", "voting: 1oo1, setpoint: 19 mtr,"], [sheets/bom.csv, "103 level,0 to 16 m", "103 level,"]], error: trip-logic}
  a setpoint on a valve: {edits: [specified, [functions/SF-LEV-103.md, "name: Inlet valve,", "name: Inlet valve, setpoint: 3 m,"]], error: invalid-value}
  a limit under defaults: {edits: [no limits, [index.md, "defaults: {", "defaults: {safe_limit: 15 m, "]], error: trip-logic, at_most: 1}
  no effects: {edits: [specified, [functions/SF-LEV-102.md, "effects: {XV-102: close}\n", ""]], error: trip-logic, at_most: 1}
  an action in German: {edits: [specified, [functions/SF-LEV-102.md, ": close", ": zu"]], error: invalid-value, at_most: 1}
  an effect on no BOM: {edits: [specified, [functions/SF-LEV-102.md, ": close", ": close, KM-9: stop"]], error: phantom-device, at_most: 1}
  an effect of the typical: {edits: [specified, a pump, [typicals/TYP-OVERFILL.md, "bypass:", "effects: {KM-1: stop}\nbypass:"]], clean: true, figures: {functions/SF-LEV-102/trip/effects/0/device: KM-1}}
  a valve that stays: {edits: [specified, [sheets/bom.csv, "102 inlet,,FC", "102 inlet,,last"]], error: trip-logic}
  a fail position in German: {edits: [specified, [sheets/bom.csv, "102 inlet,,FC", "102 inlet,,auf"]], error: trip-logic, says: not a fail position}
  one function yields: {edits: [opposed, [functions/SF-LEV-102.md, "revision: A\n", "revision: A\nyields_to: SF-LEV-101\n"]], clean: true}
  both yield: {edits: [opposed, [functions/SF-LEV-102.md, "revision: A\n", "revision: A\nyields_to: SF-LEV-101\n"], [functions/SF-LEV-101.md, "revision: A\n", "revision: A\nyields_to: SF-LEV-102\n"]], error: trip-logic, at_most: 1}
  a remark with the true vote: {edits: [specified, [functions/SF-LEV-101.md, "revision: A\n", "revision: A\nlogic: The radars vote 1oo2.\n"]], clean: true}
  an effect that comes too late: {edits: [specified, [functions/SF-LEV-101.md, ": close", ": {action: close, delay: 59 s}"]], error: response-time}
  an effect that comes just in time: {edits: [specified, [functions/SF-LEV-101.md, ": close", ": {action: close, delay: 58 s}"]], clean: true}
  energize to trip, with its evidence: {edits: [energized, [sheets/bom.csv, "103 inlet,,FC", "103 inlet,,FL"]], clean: true}
  energize to trip, with no monitoring: {edits: [energized, [functions/SF-LEV-103.md, The card alarms, none]], error: unsupported-claim}
  energize to trip, not specified: {edits: [[functions/SF-LEV-103.md, "sil: 1\n", "sil: 1\ntrip_mode: energize\n"]], ok: true, warning: unsupported-claim}
  the rule cannot be lowered: {edits: [specified, [index.md, "rules: {", "rules: {trip-logic: warning, "]], error: invalid-value}
  any, of valves: {edits: [[functions/SF-LEV-103.md, "name: Inlet valve,", "name: Inlet valve, voting: any,"]], error: voting-mismatch}
  any, of another number: {edits: [[functions/SF-LEV-101.md, "name: Radars,", "name: Radars, voting: any of 3,"]], error: voting-mismatch}
  any, in shorthand: {edits: [[functions/SF-LEV-101.md, "name: Radars,", "name: Radars, voting: any,"]], figures: {functions/SF-LEV-101/subsystems/0/voting: any}}
  a start-up within its override: {edits: [specified, a start-up, an override], as_of: 2026-03-01, alerts: []}
  a start-up beyond its override: {edits: [specified, a start-up, an override, [log.md, "09:10", "09:20"]], as_of: 2026-03-01, alert: bypass-exceeded}
  a start-up with no override: {edits: [specified, a start-up], as_of: 2026-03-01, alert: bypass-exceeded}
  a repair is no start-up: {edits: [specified, a start-up, an override, [log.md, Start-up, Repair]], as_of: 2026-03-01, alert: bypass-exceeded}
  a range under a German header: {edits: [specified, [sheets/bom.csv, ",Range,", ",Messbereich,"]], warning: unread-content, at_most: 1}
  a fail position under a slip: {edits: [specified, [sheets/bom.csv, Fail position, Fial position]], warning: unread-content, at_most: 1}
  a header that is mapped: {edits: [specified, [sheets/bom.csv, ",Range,", ",Messbereich,"], [index.md, "rules:", "columns: {Messbereich: Range}\nrules:"]], clean: true}
  own columns with any content:
    edits: [[sheets/bom.csv, ",SC\n", ",SC,Range,Service\n"], [sheets/bom.csv, "XV-101,Inlet valve,BV-40,A,2", "XV-101,Inlet valve,BV-40,A,2,#REF!,12"]]
    clean: true
