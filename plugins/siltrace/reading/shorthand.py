"""Write out tags like `LT-101A/B/C` in front matter. This waits for the SRS entry: in format 1 that is one tag."""

from dataclasses import replace
from functools import cache
from typing import Any, TypeVar

from siltrace.model.fields import HoldsTags, as_list
from siltrace.model.findings import BadInput, quoted
from siltrace.model.group import VotingGroup
from siltrace.model.identifiers import Reference
from siltrace.model.record import FindingLog, Record, YamlText
from siltrace.model.tags import each_tag, expanded

SomeRecord = TypeVar("SomeRecord", bound=Record)


def written_out(record: SomeRecord, log: FindingLog) -> SomeRecord:
    """The record with each shorthand in it, at any depth, replaced by its tags."""
    changed: dict[str, Any] = {}
    for name, typed in record.origin.typed.items():
        if not record.knows(name) or not _has_slash(typed):
            continue
        try:
            changed[name] = _value(record, name, log)
        except BadInput as fault:
            log.report(BadInput(f"`{name}`: {fault.problem}", fault.hint, line=fault.line), name, record.at(name))
            changed[name] = type(record).model_fields[name].default
            changed["origin"] = replace(record.origin, unread=changed.get("origin", record.origin).unread | {name})
    return record.model_copy(update=changed) if changed else record


def _has_slash(typed: Any) -> bool:
    if isinstance(typed, dict):
        return any("/" in name or _has_slash(value) for name, value in typed.items())
    return any(map(_has_slash, typed)) if isinstance(typed, list) else "/" in typed


@cache
def _tag_keys(kind: type[Record]) -> frozenset[str]:
    return frozenset(name for name, field in kind.model_fields.items() if HoldsTags in field.metadata)


def _value(record: Record, name: str, log: FindingLog) -> Any:
    value = getattr(record, name)
    if isinstance(record, VotingGroup) and name == "channels":
        return _channels(record, log)
    if name in _tag_keys(type(record)):
        return _reasons(value) if isinstance(value, dict) else each_tag(value)
    if isinstance(value, Record):
        return written_out(value, log)
    if type(value) is tuple:
        return tuple(written_out(item, log) if isinstance(item, Record) else item for item in value)
    return value


def _reasons(written: dict[Reference, str]) -> dict[Reference, str]:
    reasons: dict[Reference, str] = {}
    seen = set()
    for shorthand, reason in written.items():
        for tag in each_tag([shorthand]):
            if tag.key in seen:
                raise BadInput(f"{quoted(tag.text)} is given twice.", "Keep one.", line=tag.where.line)
            seen.add(tag.key)
            reasons[tag] = reason
    return reasons


def _channels(group: VotingGroup, log: FindingLog) -> tuple[Any, ...]:
    channels: list[Any] = []
    for typed, channel in zip(as_list(group.origin.typed["channels"]), group.channels, strict=True):
        if isinstance(channel, VotingGroup):
            channels.append(written_out(channel, log))
        elif isinstance(typed, YamlText):
            channels += [(tag,) for tag in each_tag(channel)]
        else:
            _refuse_in_series(channel)
            channels.append(channel)
    return tuple(channels)


def _refuse_in_series(channel: tuple[Reference, ...]) -> None:
    members = [expanded(tag.text) for tag in channel]
    count = max(map(len, members))
    if count == 1:
        return
    shorthand = next(tag for tag, tags in zip(channel, members, strict=True) if len(tags) > 1)
    legs = [", ".join(tags[min(leg, len(tags) - 1)] for tags in members) for leg in range(count)]
    in_series = ", ".join(tag.text for tag in each_tag(channel))
    raise BadInput(
        f"{quoted(shorthand.text)} in a list of devices in series could be several channels or one.",
        f"Write [[{'], ['.join(legs)}]] for {count} channels, or [[{in_series}]] for one.",
        line=shorthand.where.line,
    )
