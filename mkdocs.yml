site_name: siltrace
theme:
  name: material
  font: false
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      primary: blue grey
      toggle: {icon: material/weather-night, name: Switch to dark}
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      primary: blue grey
      toggle: {icon: material/weather-sunny, name: Switch to light}
plugins:
  - search
  - siltrace:
      project_dir: project
markdown_extensions:
  - admonition
  - pymdownx.superfences
  - pymdownx.tabbed:
      alternate_style: true
validation:
  links:
    anchors: warn
not_in_nav: hazard-studies.md   # a released address, which points onward
nav:
  - Start:
      - Overview: index.md
      - tutorial.md
      - how-to/hand-over.md
      - basics.md
      - editor.md
      - upgrading.md
  - Keep tables in Excel:
      - how-to/workbook.md
      - workbooks.md
      - registers.md
  - Set the targets:
      - how-to/lopa.md
      - hazop.md
      - lopa.md
  - Specify the functions:
      - how-to/redundant-group.md
      - how-to/typical.md
      - functions.md
      - typicals.md
      - plant.md
  - Verify the SIL:
      - how-to/vendor-data.md
      - how-to/partial-stroke.md
      - failure-data.md
      - fmea.md
      - evidence.md
      - calculations.md
      - uncertainty.md
  - Test and operate:
      - how-to/records.md
      - acceptance.md
      - procedures.md
      - logs.md
      - operation.md
  - Review and issue:
      - how-to/assessor.md
      - review.md
      - documents.md
      - publishing.md
      - automation.md
  - Look up a name:
      - format.md
      - keys.md
      - rules.md
  - About the tool:
      - limits.md
      - validation.md
      - architecture.md
  - Example plant:
      - siltrace/dashboard.md
      - project/index.md
      - project/functions/SF-PRES-001.md
      - project/functions/SF-TEMP-001.md
      - project/functions/SF-LEV-001.md
      - project/hazards/HA-LEV-400.md
      - project/typicals/TYP-OVERFILL.md
      - project/functions/SF-LEV-401.md
      - siltrace/cause-and-effect.md
      - project/tests/SAT-400.md
      - project/tests/PT-401.md
      - project/logs/LOG-tank-farm.md
      - siltrace/traceability.md
      - siltrace/documents.md
