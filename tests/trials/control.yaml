case: terminal
uses: [once.yaml]
snippets:
  signed: [[index.md, "format: 2\n", "format: 2\nrevision: A\ndate: 2026-01-05\nstatus: approved\nprepared_by: Engineer\nreviewed_by: Checker\napproved_by: Manager\n"]]
  no revisions:
    - [functions/SF-LEV-101.md, "revision: A\n", ""]
    - [functions/SF-LEV-102.md, "revision: A\n", ""]
    - [functions/SF-LEV-103.md, "revision: A\n", ""]
  by defaults: [signed, no revisions, [index.md, "defaults: {", "defaults: {part_of: SRS-Terminal, "]]
  by the typical: [signed, no revisions, [typicals/TYP-OVERFILL.md, "for:", "part_of: SRS-Terminal\nfor:"]]
  unsigned: [[index.md, "status: approved", "status: review"]]
  a longer repair: [[functions/SF-LEV-101.md, "like:", "mttr: 12 h\nlike:"]]
  a test in it: [[tests/PT-101.md, "like:", "part_of: SRS-Terminal\nlike:"]]
  a HAZOP:
    - [HA-LEV-100.md, "lopa_reference: Terminal LOPA, revision C\n", "table: hazop.csv\nscenarios:\n  - {name: Overfill 101, function: SF-LEV-101, tolerable_frequency: 1e-3 /yr, causes: [{name: Wrong tank, frequency: 0.1 /yr}]}\n  - {name: Overfill 102, function: SF-LEV-102, tolerable_frequency: 1e-3 /yr, causes: [{name: Wrong tank, frequency: 0.1 /yr}]}\n  - {name: Overfill 103, function: SF-LEV-103, tolerable_frequency: 1e-3 /yr, causes: [{name: Wrong tank, frequency: 0.02 /yr}]}\n"]
    - - hazop.csv
      - |
        Node,Deviation,Cause,Consequence,Safeguards,Scenario,Recommendations,Due,Status
        Tank 101,More level,Wrong tank,Spill,SF-LEV-101,Overfill 101,Label the valves,2099-01-01,Open
        Tank 102,More level,Lined up wrongly,Spill,SF-LEV-102,Overfill 102,,,
  a signed HAZOP: [signed, a HAZOP, [HA-LEV-100.md, "table:", "part_of: SRS-Terminal\ntable:"]]
  an action in the FMEA:
    - [data/FMEA-BV-40.md, "Data source |\n|", "Data source | Recommendations | Status |\n|---|---|"]
    - [data/FMEA-BV-40.md, "Site records |", "Site records | Ask the vendor | Open |"]
  one valve for 101 and 102:
    - [sheets/bom.csv, "102,XV-102,", "102,XV-101,"]
    - [functions/SF-LEV-102.md, XV-102, XV-101]
trials:
  part by defaults: {edits: [by defaults], ok: true, shows: {functions/SF-LEV-102.md: [Part of SRS-Terminal, Approved, Manager], index.md: [Signed with it]}}
  part by the typical: {edits: [by the typical], ok: true, shows: {functions/SF-LEV-103.md: [Approved, "2026-01-05"], typicals/TYP-OVERFILL.md: [Approved]}}
  a signed typical only passes it on: {edits: [by the typical, [typicals/TYP-OVERFILL.md, "for:", "revision: C\nfor:"]], ok: true, shows: {functions/SF-LEV-103.md: [Approved], typicals/TYP-OVERFILL.md: [Revision C, Draft]}}
  a chain: {edits: [by defaults, [tests/PT-101.md, "like:", "part_of: SF-LEV-101\nlike:"]], ok: true, shows: {tests/PT-101.md: [Part of SRS-Terminal, Approved]}}
  a document of its own: {edits: [by defaults, [functions/SF-LEV-101.md, "like:", "revision: C\nlike:"]], ok: true, shows: {functions/SF-LEV-101.md: [Revision C, Draft]}, hides: {functions/SF-LEV-101.md: [Manager, Part of]}}
  two revisions: {edits: [signed, unsigned, [functions/SF-LEV-101.md, "like:", "part_of: SRS-Terminal\nlike:"]], error: invalid-value, says: "`revision` cannot stand with", at_most: 1}
  a status of its own: {edits: [by defaults, unsigned, [functions/SF-LEV-101.md, "like:", "status: approved\nlike:"]], error: invalid-value, at_most: 1}
  both under defaults: {edits: [by defaults, unsigned, [index.md, "defaults: {", "defaults: {revision: C, "]], error: invalid-value, at_most: 1}
  a missing document: {edits: [by defaults, [index.md, "part_of: SRS-Terminal", "part_of: SRS-Termnal"]], error: broken-link, says: Did you mean SRS-Terminal, at_most: 1}
  a typical's missing document: {edits: [by the typical, [typicals/TYP-OVERFILL.md, SRS-Terminal, SRS-Jetty]], error: broken-link, at_most: 1}
  a missing typical: {edits: [by the typical, unsigned, [functions/SF-LEV-101.md, TYP-OVERFILL, TYP-OVERFIL]], error: broken-link, at_most: 1}
  no document named: {edits: [[functions/SF-LEV-101.md, "revision: A", "part_of:"]], error: invalid-value, at_most: 1}
  a ring: {edits: [[functions/SF-LEV-101.md, "revision: A", "part_of: SF-LEV-102"], [functions/SF-LEV-102.md, "revision: A", "part_of: SF-LEV-101"], [functions/SF-LEV-103.md, "revision: A", "part_of: SF-LEV-102"]], error: invalid-value, says: part of each other, at_most: 1}
  part of itself: {edits: [[functions/SF-LEV-101.md, "revision: A", "part_of: SF-LEV-101"]], error: invalid-value, at_most: 1}
  a document without a revision: {edits: [by defaults, unsigned, [index.md, "revision: A\n", ""]], error: missing-field, at_most: 1}
  an unreadable date: {edits: [by defaults, unsigned, [index.md, "2026-01-05", soon]], error: invalid-value, at_most: 1}
  checked by its preparer: {edits: [by defaults, unsigned, [index.md, Checker, Engineer]], error: approval, at_most: 1}
  approved by its preparer: {edits: [by defaults, unsigned, [index.md, Manager, Engineer]], warning: doubtful-value, at_most: 1}
  dated in the future: {edits: [by defaults, unsigned, [index.md, "2026-01-05", "2099-01-05"]], warning: doubtful-value, at_most: 1}
  an old document: {edits: [by defaults, unsigned, [index.md, "2026-01-05", "2016-01-05"]], warning: review-overdue, at_most: 1}
  a draft in service: {edits: [by defaults, [index.md, "status: approved", "status: draft"], [index.md, "defaults: {", "defaults: {in_service: 2026-01-05, "], [tests/PT-101.md, "like:", "status: approved\nprepared_by: Engineer\nreviewed_by: Checker\napproved_by: Manager\nlike:"]], warning: doubtful-value, says: parts of it are in service, at_most: 1}
  a part changed under a new revision: {before: [by defaults], edits: [a longer repair, [index.md, "revision: A", "revision: B"]], diff: [weakened, judgement]}
  a part of a document in review changed: {before: [by defaults, unsigned], edits: [a longer repair], diff: [weakened, judgement]}
  the typical changed: {before: [by the typical], edits: [[typicals/TYP-OVERFILL.md, "60 s", "50 s"]], diff: errors, diff_says: unrevised-change}
  a part changed as it left: {before: [by defaults], edits: [a longer repair, [functions/SF-LEV-101.md, "like:", "revision: B\nlike:"]], diff: errors, diff_says: unrevised-change}
  a draft slipped in: {before: [by defaults], edits: [a test in it], diff: errors, diff_says: has become a part}
  a new part: {before: [by defaults], edits: [[HA-LEV-200.md, "---\nid: HA-LEV-200\ntitle: Leak\npart_of: SRS-Terminal\n---\n"]], diff: errors, diff_says: HA-LEV-200 is new}
  a part removed: {before: [by defaults, a test in it], edits: [[tests/PT-101.md]], diff: errors, diff_says: PT-101 is removed}
  an action closed: {before: [a signed HAZOP], edits: [[hazop.csv, Open, Closed]], diff: [clear, judgement]}
  an action put off: {before: [a signed HAZOP], edits: [[hazop.csv, "2099", "2100"]], diff: errors, diff_says: unrevised-change}
  an action closed and reworded: {before: [a signed HAZOP], edits: [[hazop.csv, Open, Closed], [hazop.csv, Label, Paint]], diff: errors, diff_says: unrevised-change}
  an FMEA's action closed:
    before: [signed, [data/FMEA-BV-40.md, "model:", "part_of: SRS-Terminal\nmodel:"], an action in the FMEA]
    edits: [[data/FMEA-BV-40.md, "| Open |", "| Done |"]]
    diff: [clear, judgement]
  number and references:
    edits: [[index.md, "format: 2\n", "format: 2\nnumber: 20-SRS-001\nreferences: {Layout 20-001: rev C, SF-LEV-101: a}\n"]]
    clean: true
    shows: {index.md: [20-SRS-001, Layout 20-001, rev C]}
  a reference without a revision: {edits: [[index.md, "format: 2\n", "format: 2\nreferences: {Layout: TBD}\n"]], error: invalid-value, at_most: 1}
  a reference to another revision: {edits: [[index.md, "format: 2\n", "format: 2\nreferences: {SF-LEV-101: B}\n"]], warning: doubtful-value, at_most: 1}
  a reference moved on: {before: [signed, [index.md, "format: 2\n", "format: 2\nreferences: {Layout: C}\n"]], edits: [[index.md, "Layout: C", "Layout: D"]], diff: errors, diff_says: unrevised-change}
  references in prose: {edits: [[index.md, "15 years}\n---\n", "15 years}\n---\n\nreferences:\n- The layout\n\nSee also:\n\nnumber: 12\n"]], clean: true}
  a page with references: {edits: [[notes.md, "---\nreferences: notes.bib\nnumber: 3\n---\n\nNotes.\n"]], clean: true}
  a page named like a newer kind: {edits: [[LOG-book.md, "# Notes\n"], [TYP-notes.md, "# Notes\n"]], clean: true}
  a page named like a first kind: {edits: [[SRS-Jetty.md, "# Notes\n"]], error: invalid-front-matter}
  another plant's ID as code: {edits: [[notes.md, "See `SF-PRES-900` and <code>SF-PRES-901</code>.\n"]], clean: true}
  another plant's ID as a word: {edits: [[notes.md, "See SF-PRES-900.\n"]], error: broken-link}
  a valve in the words of a function without effects: {edits: [[functions/SF-LEV-101.md, "XV-101 closed", "XV-101 and HV-113 closed"]], warning: unsupported-claim}
  a live value in the lists:
    edits: [[functions/SF-LEV-101.md, "XV-101 closed", "XV-101 closed within [[response_time]]"]]
    shows: {siltrace/sif-list.md: [closed within 60 s], siltrace/trip-list.md: [closed within 60 s]}
  a HAZOP in other words: {edits: [a HAZOP], clean: true}
  a row with its neighbour's scenario: {edits: [a HAZOP, [hazop.csv, "Lined up wrongly,Spill,SF-LEV-102,Overfill 102", "Wrong tank,Spill,SF-LEV-102,Overfill 101"]], warning: doubtful-value, says: sizes SF-LEV-101, at_most: 1}
  a row with both functions: {edits: [a HAZOP, [hazop.csv, "SF-LEV-102,", "SF-LEV-101; SF-LEV-102,"]], clean: true}
  a cause that the scenario lacks: {edits: [a HAZOP, [hazop.csv, "Open\n", "Open\n,,Gauge sticks,Spill,SF-LEV-101,Overfill 101,,,\n"]], warning: doubtful-value, says: Gauge sticks, at_most: 1}
  one cause with two consequences: {edits: [a HAZOP, [hazop.csv, "Open\n", "Open\n,,,Fire,SF-LEV-101,Overfill 101,,,\n"]], clean: true}
  a valve that two share: {edits: [one valve for 101 and 102], warning: doubtful-value, says: share XV-101, at_most: 1}
  a valve that all share: {edits: [one valve for 101 and 102, [sheets/bom.csv, "103,XV-103,", "103,XV-101,"], [functions/SF-LEV-103.md, XV-103, XV-101]], clean: true}
