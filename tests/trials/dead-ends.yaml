case: tank
uses: [operation.yaml]
snippets:
  a sum:
    - [fmea.md, "sheets: [101]\n", "sheets: [101]\ntable: more.csv\n"]
    - [more.csv, "Item,Device tag,Failure mode,λ (FIT),S/D/NE,Detection method,DC,Data source\n7,KR-101,Coil shorts,50,S,None,0%,Safety manual\nx,,,550,,,,\n"]
  skipped: [a sum, [fmea.md, "table: more.csv\n", "table: more.csv\nskip_rows: {3: The sum}\n"]]
  annotated: [a sum, [more.csv, "x,,,550,,,,\n", ""], [more.csv, ",50,", ",50 (estimate),"]]
  a log: [in service, [log.md, "title: Day tank records\n", "title: Day tank records\ntable: export.csv\nskip_rows: {3: Entered twice}\n"]]
trials:
  an odd row offers the key: {edits: [a sum], error: missing-field, says: "skip_rows:\n  3: TBD"}
  a skipped row is shown: {edits: [skipped], clean: true, shows: {fmea.md: ["x · 550", The sum]}}
  a reason that is still open: {edits: [skipped, [fmea.md, The sum, TBD]], error: invalid-value, says: why this row}
  a row that is not there: {edits: [skipped, [fmea.md, "{3:", "{9: Old, 3:"]], error: invalid-value, says: no row 9}
  a row in two files:
    edits:
      - skipped
      - [fmea.md, "table: more.csv", "table: [more.csv, b.csv]"]
      - [b.csv, "Item,Device tag,Failure mode,λ (FIT),S/D/NE\n8,KR-101,Hums,5,NE\n9,KR-101,Welds,900,D\n"]
    error: invalid-value
    says: more.csv!3
  skipping weakens: {before: [a sum], edits: [[fmea.md, "table: more.csv\n", "table: more.csv\nskip_rows: {3: The sum}\n"]], diff: weakened, diff_says: Row skipped}
  a skipped row that changes: {before: [skipped], reviewed: [PT-101], edits: [[more.csv, "550", "990"]], warning: suspect-link}
  a skipped row that only moves: {before: [skipped], edits: [[more.csv, "x,,", "\nx,,"], [fmea.md, "{3:", "{4:"]], diff: clear}
  a skipped cause leaves its layer to no other:
    edits:
      - [hazard.md, "---\nid: HA-LEV-001\ntitle: Day tank overflows\nfunctions: [SF-LEV-001]\ntable: l.csv\nskip_rows: {3: Not credible}\n---\n"]
      - [l.csv, "Scenario,Cause,Frequency,Layer,PFD,TMEL\nOverfill,Drain blocked,0.01,,,5E-05\n,Wrong tank,0.1,,,\n,,,Overflow line,0.1,\n"]
    error: invalid-table
    says: from row 3
  a skipped failure is asked about:
    edits: [a log, [export.csv, "Date,Procedure,Result,Tested by\n2023-11-01,PT-101,pass,Technician\n2023-11-20,PT-101,fail,Technician\n"]]
    warning: doubtful-value
    says: could raise an alert
  a skipped pass is not:
    edits: [a log, [export.csv, "Date,Procedure,Result,Tested by\n2023-11-01,PT-101,pass,Technician\n2023-11-01,PT-101,pass,Technician\n"]]
    clean: true
  an odd cell offers the key: {edits: [annotated], error: invalid-value, says: "{50 (estimate): TBD}"}
  a value in one column:
    edits: [annotated, [fmea.md, "table: more.csv\n", "table: more.csv\nvalues: {λ (FIT): {50 (estimate): 50}}\n"]]
    clean: true
    figures: {functions/SF-LEV-001/subsystems/1/lambda_su: 3.5e-7}
    shows: {fmea.md: [50 (estimate)]}
  a value in no column: {edits: [[fmea.md, "sheets: [101]\n", "sheets: [101]\nvalues: {Rat: {a: 5}}\n"]], error: invalid-value, says: no table has a column}
  an odd cell in an imported LOPA:
    edits: [[l.csv, "Scenario,Cause,Frequency,TMEL\nSpill,Hose bursts,see note,5E-05\n"]]
    import: [l.csv, --id, HA-LEV-002]
    refused: ["l.csv:2", '--value "Frequency: see note=TBD"', '--skip-row "2=TBD"']
  a class that is a number renames no item:
    edits: [[w.csv, "Item,Failure mode,λ (FIT),S/D/NE\n1,Sticks,600,1\n"]]
    import: [w.csv, --model, V1, --id, FMEA V1, --value, 1=D]
    hides: {FMEA-V1.md: ["| Item | 1 | D |"]}
    shows: {FMEA-V1.md: ["| S/D/NE | 1 | D |"]}
  # 5E-05 / (0.01 + 0.002)
  a form with two records:
    edits:
      - [hazard.md, "---\nid: HA-LEV-001\ntitle: Day tank overflows\nfunctions: [SF-LEV-001]\ntable: l.csv\n---\n"]
      - [l.csv, "Scenario:,Overfill,Overfill\nCause:,Drain blocked,Wrong tank\nFrequency:,0.01,0.002\nTMEL:,5E-05,5E-05\n"]
    figures: {hazards/HA-LEV-001/scenarios/0/required_pfd: 4.167e-3}
  λDU with full coverage:
    case: bench
    edits: [[data.md, "---\nid: DATA-bench\ntitle: Devices on trial\n---\n\n| Device tag | λDU (FIT) | DC |\n|---|---|---|\n| A | 100 | 100% |\n"]]
    error: invalid-value
