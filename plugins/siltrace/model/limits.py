"""Bounds on input, well above real use, so that a damaged file gets a refusal and not a hang."""

from siltrace.model.findings import BadInput

MARKDOWN_BYTES = 5_000_000
FRONT_MATTER_BYTES = 1_000_000
TABLE_FILE_BYTES = 20_000_000
UNPACKED_WORKBOOK_BYTES = 100_000_000
DRAWING_BYTES = 200_000_000
REVIEWS_BYTES = 200_000_000
TABLE_ROWS = 50_000
TABLE_COLUMNS = 200
TABLE_CELLS = 1_000_000
YAML_DEPTH = 24
YAML_VALUES = 100_000
GROUP_DEPTH = 4
FUNCTION_DEVICES = 200


def exceeded(what: str, limit: int, unit: str, hint: str, line: int = 0) -> BadInput:
    return BadInput(f"{what} is past the limit of {limit:,} {unit}.", hint, rule="limit-exceeded", line=line)
