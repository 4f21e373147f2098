"""From files, on disk or in a git revision, to the model. Nothing here writes."""
