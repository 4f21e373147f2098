"""An issued document laid out on pages. PDF and Word both draw what is decided here."""
