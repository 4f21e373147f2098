"""One small function per rule, and the table that lists them."""
