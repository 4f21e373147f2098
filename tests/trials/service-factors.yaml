case: terminal
snippets:
  columns: [[sheets/bom.csv, "Type,SC", "Type,SC,Service factor,Justification"]]
  severe: [columns, [sheets/bom.csv, "XV-101,Inlet valve,BV-40,A,2", "XV-101,Inlet valve,BV-40,A,2,1.5"]]
  tank columns: [[sheet.md, "| SC |\n|---|", "| SC | Service factor |\n|---|---|"]]
trials:
  # 2 × (80 FIT × (90% × 4,380 h + 10% × 65,700 h + 8 h) + 900 FIT × 8 h)
  a data row's rates:
    edits: [columns, [sheets/bom.csv, "LT-103,Radar,RADAR-5,,", "LT-103,Radar,RADAR-5,,,2"]]
    figures: {functions/SF-LEV-103/subsystems/0/lambda_du: 1.6e-7, functions/SF-LEV-103/subsystems/0/lambda_dd: 1.8e-6}
  # 150 FIT + 50% × 540 FIT
  kind service, explained:
    edits: [columns, [sheets/bom.csv, "XV-101,Inlet valve,BV-40,A,2", "XV-101,Inlet valve,BV-40,A,2,0.5,Clean gas; report R-7"]]
    clean: true
    figures: {functions/SF-LEV-101/subsystems/2/lambda_du: 4.2e-7}
  kind service, with a promise:
    edits: [columns, [sheets/bom.csv, "XV-101,Inlet valve,BV-40,A,2", "XV-101,Inlet valve,BV-40,A,2,0.5,TBD"]]
    error: unsupported-claim
    at_most: 1
  kind service on a card that all functions share:
    edits: [columns, [sheets/bom.csv, "CPU-9,,", "CPU-9,,,0.5"]]
    error: unsupported-claim
    at_most: 1
  a function's own worksheet:
    case: tank
    edits: [tank columns, [sheet.md, "fork | A | 2 |", "fork | A | 2 | 1.1 |"]]
    figures: {functions/SF-LEV-001/subsystems/0/lambda_du: 2.2e-7}
  a factor of nothing:
    edits: [columns, [sheets/bom.csv, "XV-101,Inlet valve,BV-40,A,2", "XV-101,Inlet valve,BV-40,A,2,0"]]
    error: invalid-value
    at_most: 1
    figures: {functions/SF-LEV-101/verdict: unknown, functions/SF-LEV-102/verdict: pass}
  a factor in per cent:
    edits: [columns, [sheets/bom.csv, "XV-101,Inlet valve,BV-40,A,2", "XV-101,Inlet valve,BV-40,A,2,150%"]]
    error: invalid-value
  a word among factors:
    edits: [severe, [sheets/bom.csv, "XY-101,Solenoid,SOV-3,,", "XY-101,Solenoid,SOV-3,,,severe"]]
    error: invalid-value
    figures: {functions/SF-LEV-101/verdict: unknown}
  a column of the author's own words:
    edits:
      - columns
      - [sheets/bom.csv, "XV-101,Inlet valve,BV-40,A,2", "XV-101,Inlet valve,BV-40,A,2,Severe,#REF!"]
      - [sheets/bom.csv, "XV-102,Inlet valve,BV-40,A,2", "XV-102,Inlet valve,BV-40,A,2,Clean"]
    ok: true
    warning: unread-content
    figures: {functions/SF-LEV-101/subsystems/2/lambda_du: 6.9e-7}
  a motor's service factor, which was ignored before:
    edits: [severe, [index.md, "format: 2\n", "format: 2\ncolumns: {Service factor: ignore}\n"]]
    clean: true
    figures: {functions/SF-LEV-101/subsystems/2/lambda_du: 6.9e-7}
  a misspelt header:
    edits: [severe, [sheets/bom.csv, Service factor, Servicefaktor]]
    error: unread-content
  a header in German:
    edits: [severe, [sheets/bom.csv, Service factor, Betriebsfaktor], [index.md, "format: 2\n", "format: 2\ncolumns: {Betriebsfaktor: Service factor}\n"]]
    figures: {functions/SF-LEV-101/subsystems/2/lambda_du: 9.6e-7}
  a worksheet's Type, mapped to Class for the whole project:
    case: tank
    edits: [[fmea.md, S/D/NE, Type], [index.md, "format: 2\n", "format: 2\ncolumns: {Type: Class}\n"]]
    clean: true
  a table of tags and reasons in prose:
    edits: [[notes.md, "# Notes\n\n| Device tag | Justification |\n|---|---|\n| XV-101 | Bought in 2019 |\n"]]
    clean: true
  a severe service is forgotten:
    before: [severe]
    edits: [[sheets/bom.csv, ",1.5", ","]]
    diff: weakened
