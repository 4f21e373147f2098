"""Compare siltrace with a transcription of the tables of IEC 61508-6 annex B, which is not ours to distribute.

    python tests/support/annex_b.py TABLES.csv

Its columns are those of `plugins/siltrace/selftest/annex_b_sample.csv`.
"""

import sys
from pathlib import Path

from siltrace.selftest.annex_b import cells, figure_of

if __name__ == "__main__":
    every = cells(Path(sys.argv[1]))
    consistent = [figure_of(cell).outcome() for cell in every if cell["equations_agree"] == "yes"]
    differing = [outcome for outcome in consistent if not outcome.is_met]
    for outcome in differing:
        print(f"{outcome.source}, {outcome.what}: {outcome.found}, and not {outcome.expected}")
    print(f"{len(consistent) - len(differing)} of {len(consistent)} consistent cells agree; the file has {len(every)}.")
    sys.exit(bool(differing))
