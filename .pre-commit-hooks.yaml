- id: siltrace
  name: siltrace check
  description: Stop a commit that breaks the safety documentation.
  entry: siltrace check
  language: python
  pass_filenames: false
  always_run: true
