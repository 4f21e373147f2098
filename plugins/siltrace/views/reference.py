"""Reference text made from the code: rules, keys, columns and blocks, and JSON Schema."""

import textwrap
from collections.abc import Iterator
from typing import Any, get_args

from pydantic.json_schema import models_json_schema

from siltrace.analysis.mentions import ENTRY_BLOCKS, PROJECT_BLOCKS
from siltrace.analysis.topics import TOPICS
from siltrace.model.entry import Entry
from siltrace.model.fields import Choice
from siltrace.model.function import Bypass, Function, Score
from siltrace.model.hazard import Credit
from siltrace.model.identifiers import SCHEMES
from siltrace.model.project import KINDS
from siltrace.model.record import Record
from siltrace.reading.layouts import LAYOUTS
from siltrace.rules.catalogue import RULES, Rule


def explanation(rule: Rule) -> str:
    policy = (
        "It cannot be lowered, nor accepted as a deviation."
        if rule.is_fixed
        else "The SRS entry can change its severity under `rules`, or accept one finding under `deviations`."
    )
    parts = (("When", rule.when), ("Why", rule.why), ("Remedy", rule.remedy), ("Policy", policy))
    lines = [
        textwrap.fill(text, 100, initial_indent=f"{name + ':':8}", subsequent_indent=" " * 8) for name, text in parts
    ]
    return "\n".join([f"{rule.code} ({rule.family}, {rule.severity})", *lines])


def _table(headers: list[str], rows: list[list[str]]) -> str:
    return "\n".join("| " + " | ".join(row) + " |" for row in [headers, ["---"] * len(headers), *rows])


def rules_reference() -> str:
    families: dict[str, list[list[str]]] = {}
    for rule in RULES.values():
        severity = rule.severity + (", fixed" if rule.is_fixed else "")
        families.setdefault(rule.family, []).append([f"`{rule.code}`", severity, rule.when, rule.remedy])
    return "\n\n".join(
        f"## {name}\n\n{_table(['Code', 'Severity', 'When', 'Remedy'], rows)}" for name, rows in families.items()
    )


def _inner_records(annotation: Any) -> Iterator[type[Record]]:
    if isinstance(annotation, type) and issubclass(annotation, Record):
        yield annotation
    for argument in get_args(annotation):
        yield from _inner_records(argument)


def _key_tables(record: type[Record], title: str, skipped: dict[str, str]) -> Iterator[str]:
    rows, inner = [], []
    for name, meaning in record.keys.items():
        if name not in skipped:
            info = record.model_fields[name]
            options = [f"`{option}`" for item in info.metadata if isinstance(item, Choice) for option in item.options]
            default = f" Default: `{info.default}`." if info.default not in (None, "", (), {}, False) else ""
            rows.append(
                [
                    f"`{name}`{' (required)' * (name in record.required)}",
                    f"{meaning}{': ' * bool(options)}{', '.join(options)}.{default}",
                ]
            )
            inner += [(name, found) for found in _inner_records(info.annotation) if not issubclass(found, Entry)]
    yield f"{title}\n\n{_table(['Key', 'Meaning'], rows)}" if rows else title
    for found in dict.fromkeys(found for _, found in inner):
        names = [name for name, other in inner if other is found]
        yield from _key_tables(found, f"### Under {'each category' if len(names) > 1 else f'`{names[0]}`'}", {})


def keys_reference() -> str:
    parts = list(_key_tables(Entry, "## Every entry", {}))
    for name, kind in KINDS.items():
        parts += _key_tables(kind, f"## `{name}`, like `{SCHEMES[name].example}`", Entry.keys)
    topics = [[f"`{name}`", topic.label, ", ".join(f"`{key}`" for key in topic.keys)] for name, topic in TOPICS.items()]
    parts.append(f"## Topics under `requirements`\n\n{_table(['Topic', 'What', 'Also answered by'], topics)}")
    parts.append("## Columns\n\nBold columns are needed; where several are alternatives, one of them is.")
    for layout in LAYOUTS.values():
        needed = {column for options in layout.needs for column in options}
        rows = [
            [f"**{label}**" if column in needed else label, ", ".join(layout.synonyms[column])]
            for column, label in layout.labels.items()
        ]
        parts.append(
            f"### {layout.noun[0].upper()}{layout.noun[1:]}\n\n{_table(['Column', 'Also read as this'], rows)}"
        )
    blocks = {"No ID": PROJECT_BLOCKS} | {f"The ID of a `{kind}`": names for kind, names in ENTRY_BLOCKS.items()}
    rows = [[", ".join(f"`{name}`" for name in names), what] for what, names in blocks.items()]
    parts.append(f"## Blocks\n\n{_table(['Name', 'Followed by'], rows)}")
    return "\n\n".join(parts)


def json_schema(kind: str | None = None) -> dict[str, Any]:
    """For front matter. A function's required keys may be inherited, so an editor is not told to demand them."""
    kinds = {kind: KINDS[kind]} if kind else KINDS
    references, schema = models_json_schema([(model, "validation") for model in kinds.values()])
    for definition in schema["$defs"].values():
        for value in definition["properties"].values():
            value.pop("default", None)
            # One value may stand where a list is expected.
            if value.get("type") == "array":
                del value["type"]
                item = value.pop("items")
                value["anyOf"] = [item, {"type": "array", "items": item}]
    for record in (record for record in (Bypass, Credit, Score) if record.__name__ in schema["$defs"]):
        schema["$defs"][record.__name__]["type"] = ["object", "string", "number"]  # these have a short form
    choices = []
    for name, model in kinds.items():
        prefix = "".join(f"[{letter}{letter.upper()}]" for letter in SCHEMES[name].prefix)
        by_prefix = {
            "properties": {"id": {"type": "string", "pattern": f"^{prefix}[ _0-9-]"}},
            "required": ["id"],
            "not": {"required": ["kind"]},
        }
        by_key = {"properties": {"kind": {"const": name}}, "required": ["kind"]}
        required = list(Entry.required if model is Function else model.required)
        choices.append(
            {"if": {"anyOf": [by_prefix, by_key]}, "then": references[model, "validation"] | {"required": required}}
        )
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "siltrace front matter",
        "type": "object",
        "required": list(Entry.required),
        "allOf": choices,
        **schema,
    }
