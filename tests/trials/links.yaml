case: terminal
uses: [once.yaml]
snippets:
  a spare card: [[sheets/bom.csv, "100,TB-1,", "100,DO-2,Output card,DO-8,,\n100,TB-1,"]]
  a sheet of lamps: [[sheets/900.md, "---\nid: Sheet 900\ntitle: Lamps\n---\n\n| Device tag | Description |\n|---|---|\n| EL-1 | Lamp |\n"]]
  a scenario:
    - [typicals/TYP-OVERFILL.md, "hazards: [HA-LEV-100]\n", ""]
    - [HA-LEV-100.md, "lopa_reference:", "functions: [SF-LEV-102, SF-LEV-103]\nlopa_reference:"]
    - [HA-LEV-200.md, "---\nid: HA-LEV-200\ntitle: Tank 101 overflows\nscenarios:\n  - name: Overflow\n    function: SF-LEV-101\n    tolerable_frequency: 8e-4 /yr\n    causes: [{name: Gauge sticks, type: bpcs, frequency: 0.1 /yr}]\n---\n"]
trials:
  both ends are the default: {edits: [[sheets/101.md, "functions: [SF-LEV-101]\n", ""]], error: one-way-link}
  a mistyped setting is one mistake: {edits: [derived links, [index.md, "links: derived", "links: abgeleitet"]], error: invalid-value, at_most: 1}
  a mistyped function is one mistake: {edits: [derived links, [tests/PT-102.md, "[SF-LEV-102]", "[SF-LEV-120]"]], error: broken-link, at_most: 1}
  unreadable channels are one mistake: {edits: [derived links, [functions/SF-LEV-102.md, "[[XY-102,", "[[XY-102A/B,"]], error: invalid-value, at_most: 1}
  pages mark what is derived: {edits: [derived links], shows: {tests/PT-101.md: [Sheet 100, (derived)], tests/SAT-100.md: [SF-LEV-103, Sheet 103], HA-LEV-100.md: [SF-LEV-102]}}
  a scenario links its function: {edits: [derived links, a scenario], clean: true, shows: {functions/SF-LEV-101.md: [HA-LEV-200]}}
  a scenario's target holds: {edits: [derived links, a scenario, [HA-LEV-200.md, 8e-4, 8e-6]], error: sil-below-lopa}
  a scenario that loses its function:
    edits: [derived links, a scenario, [HA-LEV-100.md, "[SF-LEV-102", "[SF-LEV-101, SF-LEV-102"], [HA-LEV-200.md, SF-LEV-101, SF-LEV-110]]
    error: broken-link
    figures: {functions/SF-LEV-101/verdict: unknown}
  a hazard that is answered no more:
    before: [derived links, a scenario, [HA-LEV-100.md, "[SF-LEV-102", "[SF-LEV-101, SF-LEV-102"]]
    edits: [[HA-LEV-100.md, "SF-LEV-101, ", ""]]
    diff: weakened
    diff_says: Fewer hazards
  a written list is the whole list: {edits: [derived links, [functions/SF-LEV-101.md, "revision: A\n", "revision: A\nsheets: [101]\n"]], error: trace-gap, at_most: 1}
  a sheet that leaves a function out: {edits: [derived links, [sheets/100.md, "table:", "functions: [SF-LEV-101, SF-LEV-102]\ntable:"]], error: trace-gap, at_most: 1}
  a test of no function: {edits: [derived links, [tests/PT-102.md, "functions: [SF-LEV-102]\n", ""]], error: trace-gap}
  a card that one function uses:
    edits: [derived links, a spare card, [functions/SF-LEV-101.md, "[[XY-101,", "[[DO-2, XY-101,"]]
    ok: true
  a card that none uses:
    edits: [derived links, a spare card]
    error: coverage-gap
    at_most: 1
    figures: {functions/SF-LEV-101/verdict: unknown, functions/SF-LEV-103/verdict: unknown}
  a stray keeps its sheet from green:
    edits: [derived links, [sheets/bom.csv, "101,XY-101,", "101,LY-101,Isolator,,,\n101,XY-101,"]]
    shows: {functions/SF-LEV-101.md: [but 1 error], sheets/101.md: [No function]}
    hides: {functions/SF-LEV-102.md: [but 1 error]}
  a sheet of no function: {edits: [derived links, a sheet of lamps], error: coverage-gap, says: EL-1, at_most: 1}
  no safety sheet: {edits: [derived links, a sheet of lamps, [sheets/900.md, "Lamps\n", "Lamps\nfunctions: []\n"]], clean: true}
  another system's device is listed: {edits: [two systems], shows: {sheets/101.md: [Out of scope, DCS]}}
  another system with both ends written:
    edits: [[index.md, "format: 2\n", "format: 2\nsystems: [SIS]\n"], [sheets/bom.csv, "Type,SC", "Type,SC,System"], [sheets/bom.csv, "101,XY-101,", "101,LT-111,Gauge,RADAR-5,,,DCS\n101,XY-101,"]]
    clean: true
  an empty System cell: {edits: [two systems, [sheets/bom.csv, DCS, ""]], error: coverage-gap}
  another spelling of our system: {edits: [two systems, [sheets/bom.csv, DCS, s.i.s]], error: coverage-gap, at_most: 1}
  a slip for our system: {edits: [two systems, [sheets/bom.csv, DCS, SSI]], error: coverage-gap, warning: doubtful-value}
  a System column without systems: {edits: [two systems, [index.md, "systems: [SIS]\n", ""]], error: coverage-gap}
  a System column of one's own: {edits: [[sheets/bom.csv, "Type,SC", "Type,SC,System"], [sheets/bom.csv, "LT-103,Radar,RADAR-5,,", "LT-103,Radar,RADAR-5,,,Tank farm"]], clean: true}
  naming systems narrows the scope: {edits: [[index.md, "format: 2\n", "format: 2\nsystems: [SIS]\n"]], diff: weakened}
  the LOPA names the gauge: {edits: [two systems, a scenario, [HA-LEV-200.md, "type: bpcs,", "type: bpcs, devices: [LT-111],"]], clean: true}
