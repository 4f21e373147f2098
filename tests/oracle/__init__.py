"""An independent model of a small plant's life, to hold siltrace's figures against."""
