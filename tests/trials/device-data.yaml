case: terminal
snippets:
  site: [[data/DATA-site.md, "---\nid: DATA-site\ntitle: Site records\n---\n\n| Device tag | Model | Type | SC | λS (FIT) | λDD (FIT) | λDU (FIT) | Proof test coverage | Data source |\n|---|---|---|---|---|---|---|---|---|\n| ROW | Site records |\n"]]
  data columns: [[data/DATA-vendors.md, "λDU (FIT) | Proof test coverage | Certified SIL | Certificate issuer | Certificate number | Data source |\n|---|", "λDU (FIT) | Proof test coverage | Certified SIL | Certificate issuer | Certificate number | Data source | Class | Justification |\n|---|---|---|"]]
  bom columns: [[sheets/bom.csv, "Type,SC", "Type,SC,Class,Justification"]]
  a good radar: [[data/DATA-vendors.md, "| 900 | 80 |", "| 900 | 8 |"]]
  seat leaks: [[index.md, "format: 2\n", "format: 2\nrequired_modes: {valve: [Sticks open, Seat leaks]}\n"]]
  limited: [[index.md, "Frequency monitor: continuous", "Frequency monitor: {every: continuous, max_dc: 60%}"]]
  detected modes:
    - [data/FMEA-BV-40.md, "| 3 | Actuator", "| 4 | Slow | 3000 | D | Travel monitor | 99% | | Site records |\n| 3 | Actuator"]
    - [data/FMEA-BV-40.md, "model: BV-40\n", "model: BV-40\ndiagnostics: {Travel monitor: 1 s}\n"]
  the fork's data:
    - [sheet.md, "| SC |\n|---|", "| SC | Model |\n|---|---|"]
    - [sheet.md, "fork | A | 2 |", "fork | A | 2 | FORK-1 |"]
    - [data.md, "---\nid: DATA-vendors\ntitle: Vendors\n---\n\n| Model | λS (FIT) | λDD (FIT) | λDU (FIT) | Justification | Data source |\n|---|---|---|---|---|---|\n| FORK-1 | 500 | 0 | 1000 | | Safety manual |\n"]
trials:
  # A tag's row beside its model's
  empty cells keep the model's:
    edits: [site, [data/DATA-site.md, ROW, "LT-103 | | | | 300 | 900 | 80 |"]]
    clean: true
    figures: {functions/SF-LEV-103/subsystems/0/proof_test_coverage: 0.9}
  a filled cell does not:
    edits: [site, [data/DATA-site.md, ROW, "LT-103 | radar-5 | | | 300 | 900 | 80 | 95%"]]
    clean: true
    figures: {functions/SF-LEV-103/subsystems/0/proof_test_coverage: 0.95}
  the model's useful life is kept:
    edits:
      - site
      - [data/DATA-site.md, ROW, "LT-101A, LT-101B, LT-102A, LT-102B, LT-103 | | | | 300 | 900 | 80 |"]
      - data columns
      - [data/DATA-vendors.md, "| Class |", "| Useful life |"]
      - [data/DATA-vendors.md, "90% | | | | Safety manual |", "90% | | | | Safety manual | 5 years |"]
    warning: useful-life
  the model's unreadable coverage is no 100%:
    edits: [site, [data/DATA-site.md, ROW, "LT-103 | | | | 300 | 900 | 80 |"], [data/DATA-vendors.md, "80 | 90%", "80 | most"]]
    at_most: 1
    figures: {functions/SF-LEV-103/verdict: unknown}
  a row for another model:
    edits: [site, [data/DATA-site.md, ROW, "LT-103 | RADAR-4 | B | 3 | 300 | 900 | 80 | 90%"]]
    error: conflicting-rates
    says: RADAR-4
    at_most: 1
  # A data row beside a worksheet
  a model's row with more λDU than its FMEA:
    edits: [detected modes, site, [data/DATA-site.md, ROW, "| BV-40 | A | 2 | 1000 | 0 | 3000 |"]]
    error: conflicting-rates
    says: λDU
  a tag's row with less:
    edits: [site, [data/DATA-site.md, ROW, "XV-103 | | A | 2 | 1000 | 0 | 540 |"]]
    clean: true
  a service factor does not hide the conflict:
    edits:
      - site
      - [data/DATA-site.md, ROW, "XV-103 | | A | 2 | 1000 | 0 | 580 |"]
      - [sheets/bom.csv, "Type,SC", "Type,SC,Service factor"]
      - [sheets/bom.csv, "XV-103,Inlet valve,BV-40,A,2", "XV-103,Inlet valve,BV-40,A,2,1.1"]
    error: conflicting-rates
  a tag's PFDavg that the model's FMEA does not reach:
    edits:
      - detected modes
      - [data/DATA-site.md, "---\nid: DATA-site\ntitle: Site\n---\n\n| Device tag | PFDavg | At interval | Data source |\n|---|---|---|---|\n| XV-103 | 1.3E-02 | 1 year | Site records |\n"]
    error: conflicting-rates
  a function that detects more than the vendor assumed: {case: tank, edits: [the fork's data], ok: true, warning: conflicting-rates}
  and says so: {case: tank, edits: [the fork's data, [data.md, "1000 | |", "1000 | The monitor is in our relay |"]], clean: true}
  # Floors
  a radar at 8 FIT: {edits: [a good radar], warning: doubtful-value, at_most: 1, says: 8 FIT}
  a radar at the floor: {edits: [[data/DATA-vendors.md, "| 900 | 80 |", "| 900 | 10 |"]], clean: true}
  a justified radar:
    edits: [a good radar, data columns, [data/DATA-vendors.md, "90% | | | | Safety manual |", "90% | | | | Safety manual | | Report R-7 |"]]
    clean: true
  a promise is no justification:
    edits: [a good radar, data columns, [data/DATA-vendors.md, "90% | | | | Safety manual |", "90% | | | | Safety manual | | TBD |"]]
    warning: doubtful-value
  the site's own floor is lower: {edits: [a good radar, [index.md, "format: 2\n", "format: 2\nlowest_rates: {transmitter: 5 FIT}\n"]], clean: true}
  or higher: {edits: [[index.md, "format: 2\n", "format: 2\nlowest_rates: {valve: 600 FIT}\n"]], warning: doubtful-value, at_most: 1}
  a floor for a mistyped class: {edits: [[index.md, "format: 2\n", "format: 2\nlowest_rates: {vlave: 600 FIT}\n"]], error: invalid-value, says: Did you mean valve}
  a valve's reason for having no diagnostic does not answer its rate:
    case: tank
    edits: [[fmea.md, "| 600 | D", "| 6 | D"]]
    warning: doubtful-value
  its BOM row does:
    case: tank
    edits: [[fmea.md, "| 600 | D", "| 6 | D"], [sheet.md, "| SC |\n|---|", "| SC | Justification |\n|---|---|"], [sheet.md, "valve | A | 2 |", "valve | A | 2 | Report R-7 |"]]
    clean: true
  a DC that leaves too little: {case: tank, edits: [[fmea.md, "| 80% | |", "| 99.9% | |"]], warning: doubtful-value}
  with its reason: {case: tank, edits: [[fmea.md, "| 80% | |", "| 99.9% | Fault injection, report R-7 |"]], clean: true}
  a vendor's PFDavg that is too good for its class:
    edits: [bom columns, [sheets/bom.csv, "CPU-9,,", "CPU-9,,,logic solver"], [index.md, "format: 2\n", "format: 2\nlowest_rates: {logic solver: 1 FIT}\n"]]
    warning: doubtful-value
    says: stands for
  # Classes
  a Class cell where the letters say nothing:
    case: tank
    edits: [[fmea.md, "| 200 | D", "| 20 | D"], [sheet.md, "| SC |\n|---|", "| SC | Class |\n|---|---|"], [sheet.md, "relay | A | 2 |", "relay | A | 2 | Limit switch |"]]
    warning: doubtful-value
  a valve with a solenoid's model:
    edits: [[sheets/bom.csv, "XV-103,Inlet valve,BV-40", "XV-103,Inlet valve,SOV-3"]]
    warning: doubtful-value
    says: XV-103 is of class valve
  a model that says it is another class:
    edits: [data columns, [data/DATA-vendors.md, "100% | | | | Safety manual |", "100% | | | | Safety manual | valve |"]]
    warning: doubtful-value
    at_most: 1
  a model of the same class:
    edits: [data columns, [data/DATA-vendors.md, "100% | | | | Safety manual |", "100% | | | | Safety manual | Solenoid valve |"]]
    clean: true
  a mistyped class: {edits: [bom columns, [sheets/bom.csv, "LT-103,Radar,RADAR-5,,", "LT-103,Radar,RADAR-5,,,Transmiter"]], warning: doubtful-value, at_most: 1}
  a Class column of the author's own:
    edits: [bom columns, [sheets/bom.csv, "BV-40,A,2", "BV-40,A,2,Class 300"], [sheets/bom.csv, "RADAR-5,,", "RADAR-5,,,Class I Div 2"]]
    clean: true
  does not hide the letters: {edits: [a good radar, bom columns, [sheets/bom.csv, "RADAR-5,,", "RADAR-5,,,Class I Div 2"]], warning: doubtful-value}
  # Required modes
  every required mode is there: {edits: [[index.md, "format: 2\n", "format: 2\nrequired_modes: {valve: [stem sticks, Seat]}\n"]], clean: true}
  a model's FMEA lacks one: {edits: [seat leaks], error: coverage-gap, says: Sticks open, at_most: 1}
  and excludes it: {edits: [seat leaks, [data/FMEA-BV-40.md, "model: BV-40\n", "model: BV-40\nexclusions: {Sticks open: It is in item 1}\n"]], clean: true}
  a mode excluded for one device: {case: tank, edits: [seat leaks, [fmea.md, "sheets:", "exclusions: {XV-101 Seat leaks: A leak does no harm}\nsheets:"]], clean: true}
  a mode excluded for another device: {case: tank, edits: [seat leaks, [fmea.md, "sheets:", "exclusions: {KR-101 Seat leaks: It has no seat}\nsheets:"]], error: coverage-gap}
  a mode excluded without a reason: {case: tank, edits: [seat leaks, [fmea.md, "sheets:", "exclusions: {Seat leaks: TBD}\nsheets:"]], error: coverage-gap, at_most: 1}
  a mode that is only mentioned: {case: tank, edits: [seat leaks, [fmea.md, "Air leaks", "Air or seat leaks"]], error: coverage-gap}
  modes for a class in German: {case: tank, edits: [seat leaks, [index.md, "{valve", "{Ventil"]], error: invalid-value, at_most: 1}
  # The most DC
  a DC at the limit: {case: tank, edits: [limited, [index.md, "60%", "80%"]], clean: true}
  a DC above it, with a reason: {case: tank, edits: [limited, [fmea.md, "| 80% | |", "| 80% | Fault injection |"]], clean: true}
  an FMEA cannot lift the limit: {case: tank, edits: [limited, [fmea.md, "sheets:", "diagnostics: {Frequency monitor: 1 s}\nsheets:"]], warning: doubtful-value}
  nor can a second name that is not declared: {case: tank, edits: [limited, [fmea.md, "Frequency monitor", "Frequency monitor and alarm"]], warning: doubtful-value}
  a mistyped limit: {case: tank, edits: [limited, [index.md, max_dc, mx_dc]], error: invalid-value, at_most: 1}
  a limit without an interval: {case: tank, edits: [limited, [index.md, "every: continuous, ", ""]], error: invalid-value, at_most: 1}
  # diff
  a limit is dropped: {case: tank, before: [limited, [index.md, "60%", "80%"]], edits: [[index.md, ", max_dc: 80%", ""]], diff: weakened}
  a required mode is swapped:
    before: [[index.md, "format: 2\n", "format: 2\nrequired_modes: {valve: [Seat leaks]}\n"]]
    edits: [[index.md, "Seat leaks", "Stem"]]
    diff: weakened
  a floor is lowered: {edits: [[index.md, "format: 2\n", "format: 2\nlowest_rates: {valve: 1 FIT}\n"]], diff: weakened}
