"""Review records as users of 0.1.0 and 0.2.0 have them stored."""

from urllib.parse import quote

from siltrace.analysis.dependencies import Dependencies


def review_as_released(plant, entry_id):
    """Those releases digested the whole of each neighbour."""
    assessment = plant.load()
    entry, dependencies = assessment.project.find(entry_id), Dependencies(assessment.analysis)
    lines = []
    for other in dependencies.of(entry):
        digests = " ".join(f"{quote(part)}={digest}" for part, digest in dependencies.digests(entry, other).items())
        lines.append(f"{entry.id}\t{other.id}\tAssessor\t2026-01-05\t{digests}\n")
    plant.write("siltrace-reviews.txt", "".join(lines))
