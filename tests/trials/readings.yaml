case: terminal
uses: [procedures.yaml]
snippets:
  another tank:
    - [functions/SF-LEV-102.md, "[PT-102]", "[PT-102, PT-101]\nsetpoint: 14.8 m\nresponse_time: 50 s"]
trials:
  at the edge: {edits: [measured, [log.md, 15.23 m, 15150 mm], [log.md, 48 s, 1 min]], clean: true, as_of: 2023-12-01, alerts: []}
  too low: {edits: [measured, [log.md, 15.23 m, "15,14 m"]], as_of: 2023-12-01, alerts: [open-failure], status: {tests/PT-101/last: null}, shows: {log.md: [is outside 15.2 m ± 50 mm]}}
  in per cent of span: {edits: [measured, [log.md, 15.23 m, 96% of span]], as_of: 2023-12-01, alerts: [open-failure]}
  units in the headers: {edits: [measured, [log.md, Trip point, Trip point (m)], [log.md, 15.23 m, "15.23"], [log.md, Response time, Response time (min)], [log.md, 48 s, "2"]], clean: true, as_of: 2023-12-01, alerts: [open-failure]}
  as left is not as found: {edits: [measured, [log.md, Trip point, Trip point (as left)], [log.md, 15.23 m, 15.4 m]], as_of: 2023-12-01, alerts: []}
  no unit: {edits: [measured, [log.md, 15.23 m, "15.4"]], ok: true, warning: doubtful-value, at_most: 1, as_of: 2023-12-01, status: {ok: false}}
  another quantity: {edits: [measured, [log.md, 15.23 m, 15.2 bar]], warning: doubtful-value, says: cannot be compared}
  two figures: {edits: [measured, [log.md, 15.23 m, 15.23 m and 15.6 m]], warning: doubtful-value, says: several figures}
  words for a time: {edits: [measured, [log.md, 48 s, slow]], ok: true, warning: doubtful-value}
  a column of one's own: {edits: [measured, [log.md, 48 s, 3 days], [log.md, "title: Tests\n", "title: Tests\ncolumns: {Response time: ignore}\n"]], clean: true, as_of: 2023-12-01, alerts: []}
  which sensor: {edits: [measured, another tank, [log.md, "| Result | Trip", "| Result | Device tag | Trip"], [log.md, "|---|---|---|---|---|---|", "|---|---|---|---|---|---|---|"], [log.md, "| pass |", "| pass | |"], [tests/PT-101.md, "\n---\n", "\n---\n\n| Device tag | Action | Pass criteria |\n|-|-|-|\n| LT-102A | Raise it | It trips |\n"]], says: some of the sensors}
  the plot: {edits: [measured], shows: {sheets/101.md: [Trip points of LT-101A as found, 0 of 1 outside]}}
