case: tank
trials:
  items with a point, as an export writes whole numbers:
    edits: [[test.md, "| 5 | Trip", "| 5.0 | Trip"]]
    clean: true
  another item with the same digits:
    edits: [[test.md, "| 5 | Trip", "| 50 | Trip"]]
    error: broken-link
  a sheet's number with leading zeros:
    edits:
      - [sheet.md, "---\nid: Sheet 101\ntitle: High level trip\nfunctions: [SF-LEV-001]\ntable: bom.csv\n---\n"]
      - [bom.csv, "Sheet,Device tag,Type,SC\n0101,LSHH-101,A,2\n0101,KR-101,A,2\n0101,XV-101,A,2\n"]
    clean: true
