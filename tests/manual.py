"""The parts of the manual that come from the code. `python tests/manual.py` writes them again."""

import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

from siltrace.analysis.blocks import block_kinds
from siltrace.analysis.topics import TOPICS
from siltrace.model.entry import Entry, TableEntry
from siltrace.model.kind import KINDS
from siltrace.model.record import Record
from siltrace.reading.tables.catalogue import all_layouts
from siltrace.rules.catalogue import RULES
from siltrace.scaffold.key_help import help_for, options_of, records_under
from support import FMEA, ROOT, Plant, command
from support.column_help import column_help


def _table(headers: list[str], rows: list[list[str]]) -> str:
    return "\n".join("| " + " | ".join(row) + " |" for row in [headers, ["---"] * len(headers), *rows])


def rules_reference() -> str:
    families: dict[str, list[list[str]]] = {}
    for rule in RULES.values():
        severity = rule.severity + (", fixed" if rule.is_fixed else ", decides" if rule.decides_verdict else "")
        families.setdefault(rule.family, []).append([f"`{rule.code}`", severity, rule.when, rule.remedy])
    return "\n\n".join(
        f"## {name}\n\n{_table(['Code', 'Severity', 'When', 'Remedy'], rows)}" for name, rows in families.items()
    )


def _key_tables(record: type[Record], title: str, skipped: dict[str, str]) -> Iterator[str]:
    rows, inner = [], []
    for name, meaning in record.keys.items():
        if name not in skipped:
            info = record.model_fields[name]
            options = [f"`{option}`" for option in options_of(record, name)]
            default = f" Default: `{info.default}`." if info.default not in (None, "", (), {}, False) else ""
            default = " By default like `+300-B301.1` or `CBL-301-01`." if name == "tag_pattern" else default
            label = f"`{name}` (required)" if name in record.required else f"`{name}`"
            choices = f": {', '.join(options)}" if options else ""
            kind, example = help_for(record, name)
            rows.append([label, f"{meaning}{choices}.{default}", kind, f"`{example}`"])
            inner += [(name, found) for found in records_under(record, name)]
    yield f"{title}\n\n{_table(['Key', 'Meaning', 'Type', 'Example'], rows)}" if rows else title
    for found in dict.fromkeys(found for _, found in inner):
        names = [name for name, other in inner if other is found]
        yield from _key_tables(found, f"### Under {'each category' if len(names) > 1 else f'`{names[0]}`'}", {})


def keys_reference() -> str:
    parts = list(_key_tables(Entry, "## Every entry", {}))
    parts += _key_tables(TableEntry, "## Every entry with a table", Entry.keys)
    for name, kind in KINDS.items():
        title = f"## `{name}`, like `{KINDS[name].about.example_id}`"
        if name == "typical":
            title += "\n\nIt also takes the keys of the kind that it is for, except `like`. None of those is required."
            parts += _key_tables(kind, title, {key: meaning for key, meaning in kind.keys.items() if key != "for"})
        elif "table" in kind.keys:
            title += "\n\nIt also takes the [keys for tables](#every-entry-with-a-table)."
            parts += _key_tables(kind, title, Entry.keys | TableEntry.keys)
        else:
            parts += _key_tables(kind, title, Entry.keys)
    topics = [[f"`{name}`", topic.label, ", ".join(f"`{key}`" for key in topic.keys)] for name, topic in TOPICS.items()]
    parts.append(f"## Topics under `requirements`\n\n{_table(['Topic', 'What', 'Also answered by'], topics)}")
    parts.append(
        "## Columns\n\nBold columns are needed; where several are alternatives, one of them is. "
        "Distribution and Quantity are read only where `columns` maps a header to them."
    )
    # Nobody types the headers of a form.
    for layout in (layout for layout in all_layouts().values() if layout.name != "form"):
        needed = {column for options in layout.needs for column in options}
        rows = []
        for column, label in layout.labels.items():
            kind, example = column_help(layout.name, column)
            synonyms = ", ".join(layout.synonyms[column])
            rows.append([f"**{label}**" if column in needed else label, kind, f"`{example}`", synonyms])
        table = _table(["Column", "Type", "Example", "Other headers for it"], rows)
        parts.append(f"### {layout.noun[0].upper()}{layout.noun[1:]}\n\n{table}")
    blocks: dict[str, list[str]] = {}
    for name, kind in block_kinds().items():
        blocks.setdefault(f"The ID of a `{kind}`" if kind else "No ID", []).append(name)
    rows = [[", ".join(f"`{name}`" for name in names), what] for what, names in blocks.items()]
    parts.append(f"## Blocks\n\n{_table(['Name', 'Followed by'], rows)}")
    return "\n\n".join(parts)


def review_walkthrough() -> str:
    """What the commands of the manual's review really print."""
    with tempfile.TemporaryDirectory() as folder:
        plant = (
            Plant(Path(folder), "example").edit("siltrace-reviews.txt", None, None).commit().edit(FMEA, "83%", "10%")
        )
        comment = command("diff", "main", "--project", plant.folder).stdout
    # The first line is a mark for CI, and the last names commits.
    return "```text\n" + "\n".join(comment.strip().split("\n")[1:-2]) + "\n```"


GENERATED = {"keys.md": keys_reference, "rules.md": rules_reference, "review.md": review_walkthrough}


def current(name: str) -> str:
    text = (ROOT / "docs" / name).read_text(encoding="utf-8")
    part = GENERATED[name]()
    return re.sub(r"(?s)(?<=<!-- generated -->\n).*(?=<!-- end -->)", lambda _: f"\n{part}\n\n", text)


if __name__ == "__main__":
    for page in GENERATED:
        (ROOT / "docs" / page).write_text(current(page), encoding="utf-8")
