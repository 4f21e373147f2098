case: tank
uses: [records.yaml]
snippets:
  a worksheet: [[hazard.md, "---\nid: HA-LEV-001\ntitle: Day tank overflows\nfunctions: [SF-LEV-001]\ntable: h.csv\n---\n"]]
trials:
  a partial stroke in German:
    edits: [an export, [export.csv, "Date,Procedure,Umfang,Result,Tested by\n2023-11-20,PT-101,Teilhubtest,pass,Technician\n"]]
    warning: unread-content
    says: "values: {Teilhubtest: TBD}"
  classes of failure under another header:
    edits: [an export, [export.csv, "Date,Device tag,Failure,Einstufung\n2023-11-20,XV-101,Stuck,DU\n"]]
    warning: unread-content
    says: holds classes of failure
  a row without a tag in an export of the whole plant:
    edits: [an export, [log.md, "table: export.csv\n", "table: export.csv\nother_tags: ignore\n"], [export.csv, "Date,Device tag,Failure\n2023-11-20,,Stuck\n2023-11-21,,Leak\n"]]
    error: missing-field
    says: "3: TBD"
  a partial stroke in Spanish:
    edits: [an export, [export.csv, "Date,Procedure,Alcance,Result,Tested by\n2023-11-20,PT-101,Prueba de carrera parcial,pass,Technician\n"]]
    warning: unread-content
  a partial stroke in Dutch:
    edits: [an export, [export.csv, "Date,Procedure,Omvang,Result,Tested by\n2023-11-20,PT-101,Deeltest,pass,Technician\n"]]
    warning: unread-content
  a tag within a functional location:
    edits: [an export, [export.csv, "Date,Procedure,Poste technique,Result,Tested by\n2023-11-20,PT-101,1000-TK-LSHH-101,pass,Technician\n"]]
    warning: unread-content
  a column that is declared not to count:
    edits: [an export, [log.md, "table: export.csv\n", "table: export.csv\ncolumns: {Ort: ignore}\n"], [export.csv, "Date,Procedure,Ort,Result,Tested by\n2023-11-20,PT-101,LSHH-101,pass,Technician\n"]]
    clean: true
  the other columns of an export:
    edits: [an export, [export.csv, "Date,Procedure,Plant,Cost centre,Status,Remarks,Result,Tested by\n2023-11-20,PT-101,1000,4711001,Completed,The gland of XV-101 was greased as well,pass,Technician\n"]]
    clean: true
  a name that matches nothing is one finding:
    edits: [an export, [log.md, "table: export.csv\n", "table: export.csv\ncolumns: {Uhrzeit Ende: Time}\n"], [export.csv, "Date,Uhrzeit,Procedure,Result,Tested by\n2023-11-20,14:00,PT-101,pass,Technician\n"]]
    warning: doubtful-value
    says: The nearest header is 'Uhrzeit'
    at_most: 1
  a name in the SRS entry that matches nothing:
    edits: [[index.md, "format: 2\n", "format: 2\ncolumns: {Data sauce: Data source}\n"]]
    warning: doubtful-value
    says: any table
  one tag under two unknown headers:
    edits: [a worksheet, [h.csv, "Scenario,Cause,Auslöser,Frequency,Layer,Gerät,PFD,TMEL\nOverfill,Loop fails,LT-100,0.1,Drain,LT-100,0.1,5E-05\n"]]
    warning: unread-content
    says: Cause devices or Layer devices
  a cause that names our valve:
    edits: [a worksheet, [h.csv, "Scenario,Cause,Frequency,TMEL\nOverfill,Ventil XV 101 klemmt,0.01,5E-05\n"]]
    warning: doubtful-value
    says: names XV-101
  a cause that names another valve:
    edits: [a worksheet, [h.csv, "Scenario,Cause,Frequency,TMEL\nOverfill,XV-1012 sticks,0.01,5E-05\n"]]
    clean: true
  a layer that names our sensor and lists its own: {edits: [[hazard.md, "name: High alarm", "name: High alarm below LSHH-101"]], clean: true}
  two severities in words:
    edits: [[hazard.md, "in a bund.\n", "in a bund.\n\n| Deviation | Cause | Consequence | Schwere vorher | Severity |\n|---|---|---|---|---|\n| More | Loop fails | Spill | D | B |\n"]]
    warning: unread-content
    says: could be a severity too
  # 5E-05 / (0.01 + 0.002)
  one name in two Unicode forms:
    edits: [a worksheet, [h.csv, "Scenario,Cause,Frequency,TMEL\n\u00dcber-lauf,Drain blocked,0.01,5E-05\nU\u0308BERLAUF,Wrong tank,0.002,5E-05\n"]]
    figures: {hazards/HA-LEV-001/scenarios/0/required_pfd: 4.167e-3}
  two numbers are two scenarios:
    edits: [a worksheet, [h.csv, "Scenario,Cause,Frequency,TMEL\nCase 1.12,Drain blocked,0.01,5E-05\nCase 11.2,Wrong tank,0.002,5E-05\n"]]
    figures: {hazards/HA-LEV-001/scenarios/0/required_pfd: 5.0e-3}
  one name twice under scenarios:
    edits: [[hazard.md, "scenarios:\n", "scenarios:\n  - {name: Over-fill, function: SF-LEV-001, tolerable_frequency: 5e-5 /yr, causes: [{name: Wrong tank, frequency: 0.002 /yr}]}\n"]]
    figures: {hazards/HA-LEV-001/scenarios/0/required_pfd: 4.167e-3}
  a numbered attendance list:
    edits: [[hazard.md, "in a bund.\n", "in a bund.\n\n| Nr | Rolle | Datum |\n|---|---|---|\n| 1 | Leitung | 2023-04-03 |\n| 2 | Betrieb | 2023-04-03 |\n"]]
    clean: true
  a blank form:
    edits: [in service, [log.md, More., "| Prüfer | Datum | Unterschrift |\n|---|---|---|\n| Technician | | |"]]
    clean: true
  a table of tests in French:
    edits: [in service, [log.md, More., "| Jour | Essai | Résultat |\n|---|---|---|\n| 2023-02-01 | PT-101 | échec |"]]
    error: unread-content
