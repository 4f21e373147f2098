"""An assessment as pages, figures and reports. Nothing here computes a result."""
