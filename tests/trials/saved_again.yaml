case: tank
trials:
  items with a point, as an export writes whole numbers:
    edits: [[test.md, "| 5 | Trip", "| 5.0 | Trip"]]
    clean: true
  another item with the same digits:
    edits: [[test.md, "| 5 | Trip", "| 50 | Trip"]]
    error: broken-link
