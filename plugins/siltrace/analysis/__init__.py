"""The traceability graph, and every result computed on it. Nothing here judges: the rules do."""
