case: terminal
uses: [logic.yaml, registers.yaml]
snippets:
  remarks:
    - a list
    - [list.csv, "(months)\n", "(months),Remarks,Owner\n"]
    - [list.csv, "DTT,24\n", "DTT,24,Energize to trip,Process\nNotes\n1. All valves have a partial stroke test.\n"]
  both:
    - a list
    - [REG-matrix.md, "---\nid: REG-matrix\ntitle: Cause and effect\ntable: matrix.csv\n---\n"]
    - - matrix.csv
      - |
        Cause tag,,LT-101A/B,LT-102A/B,LT-103
        Setpoint,,15.2 m,15.2 m,95 %
        XV-101,Close,X,,
        XV-102,Close,,X,
        XV-103,Close,,,X
trials:
  a matrix with causes across and no IDs: {edits: [both], clean: true}
  two tables that disagree:
    edits: [both, [matrix.csv, "15.2 m,15.2 m", "15.2 m,15 m"]]
    error: disagrees-with-srs
    says: list.csv:3
    at_most: 1
  an extra mark: {edits: [a matrix, [matrix.csv, "SF-LEV-101,X,,", "SF-LEV-101,X,X,"]], error: disagrees-with-srs, at_most: 1}
  a missing mark: {edits: [a matrix, [matrix.csv, "SF-LEV-101,X,,", "SF-LEV-101,,,"]], error: disagrees-with-srs, at_most: 1}
  a mark with a delay: {edits: [a matrix, [matrix.csv, "SF-LEV-101,X,,", "SF-LEV-101,X 5 s,,"]], error: disagrees-with-srs}
  an unknown mark is one mistake: {edits: [a matrix, [matrix.csv, "SF-LEV-101,X,,", "SF-LEV-101,T5,,"]], error: invalid-value, at_most: 1}
  a mark that is mapped:
    edits: [a matrix, [matrix.csv, "SF-LEV-101,X,,", "SF-LEV-101,T5,,"], [REG-matrix.md, "table:", "values: {T5: X}\ntable:"]]
    clean: true
  a sensor that is left off: {edits: [a list, [list.csv, "2,LT-101A/B", "2,LT-101A"]], error: disagrees-with-srs, at_most: 1}
  another function's sensor: {edits: [a list, [list.csv, "1,LT-103", "1,LT-101A"]], error: disagrees-with-srs, at_most: 1}
  another SIL: {edits: [a list, [list.csv, "trip,1,", "trip,2,"]], error: disagrees-with-srs, at_most: 1}
  another direction: {edits: [a list, [list.csv, "1oo1,HH", "1oo1,LL"]], error: disagrees-with-srs, at_most: 1}
  a separator of thousands: {edits: [a list, [list.csv, "15.2,m,DTT,24", '"15,200",mm,DTT,24']], clean: true}
  another unit: {edits: [a list, [list.csv, "15.2,m,DTT,24", "15.2,ft,DTT,24"]], error: disagrees-with-srs, at_most: 1}
  another interval: {edits: [a list, [list.csv, "DTT,24", "DTT,36"]], error: disagrees-with-srs, at_most: 1}
  a function that only the list has:
    edits: [a list, [list.csv, "DTT,24\n", "DTT,24\nSF-LEV-104,Tank 104,1,LT-104,1oo1,HH,15.2,m,DTT,24\n"]]
    error: disagrees-with-srs
    at_most: 1
  a value that is still open in the entry:
    edits: [a list, [functions/SF-LEV-103.md, "sil: 1", "sil: TBD"]]
    error: [invalid-value, missing-field]
    at_most: 1
  columns and notes are one finding: {edits: [remarks], error: unread-content, at_most: 1, says: partial stroke}
  columns and notes that are answered:
    edits: [remarks, [REG-list.md, "table:", "columns: {Remarks: ignore, Owner: ignore}\nlast_row: 4\ntable:"]]
    clean: true
  a function below the last row: {edits: [a list, [REG-list.md, "table:", "last_row: 3\ntable:"]], error: invalid-table, at_most: 1}
  a file that holds no register: {edits: [a list, [list.csv, "Name,Telephone\nGate,12\n"]], error: invalid-table}
  a register for each unit:
    edits:
      - a list
      - [list.csv, "SF-LEV-103,Tank 103 overfill trip,1,LT-103,1oo1,HH,15.2,m,DTT,24\n", ""]
      - [REG-unit.md, "---\nid: REG-unit\ntitle: Tank 103\n---\n\n| SIF | SIL |\n|---|---|\n| SF-LEV-103 | 1 |\n"]
    clean: true
  a page that is only named like one: {edits: [[REG-notes.md, "# Notes on the regulations\n"]], clean: true}
  two tables that disagree on what the entry leaves open:
    edits: [both, [matrix.csv, "15.2 m,15.2 m", "15.2 m,15 m"], [typicals/TYP-OVERFILL.md, "setpoint: 15.2 m", "setpoint: TBD"]]
    error: disagrees-with-srs
    says: matrix.csv:2
