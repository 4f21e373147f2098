"""Start a project from a contractor's workbooks. `taking_in.py` has the main flow."""
