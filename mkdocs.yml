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
nav:
  - Start:
      - Overview: index.md
      - basics.md
      - tutorial.md
      - editor.md
      - upgrading.md
  - How to:
      - how-to/lopa.md
      - how-to/redundant-group.md
      - how-to/vendor-data.md
      - how-to/partial-stroke.md
      - how-to/workbook.md
      - how-to/hand-over.md
      - how-to/typical.md
      - how-to/records.md
      - how-to/assessor.md
  - Reference:
      - format.md
      - keys.md
      - rules.md
      - workbooks.md
      - plant.md
      - trip-logic.md
      - registers.md
      - failure-data.md
      - typicals.md
      - procedures.md
      - acceptance.md
      - document-control.md
      - hazop.md
      - hazard-studies.md
      - evidence.md
      - logs.md
      - operation.md
      - review.md
      - publishing.md
      - documents.md
  - Background:
      - limits.md
      - calculations.md
      - lopa.md
      - uncertainty.md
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
      - project/logs/LOG-tank-farm.md
      - siltrace/traceability.md
      - siltrace/documents.md
