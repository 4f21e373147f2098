"""Which of a log's rows are about this project. An export of the whole plant has others too."""

from collections import Counter
from datetime import timedelta

from siltrace.analysis.analysis import Analysis
from siltrace.model.documents import ProofTest
from siltrace.model.function import Function
from siltrace.model.hazard import Cause, Hazard, Layer, Protection
from siltrace.model.identifiers import Reference, tag_key
from siltrace.model.log import Log
from siltrace.model.log_rows import LogRow, function_of, procedure_of, tags_of
from siltrace.model.tags import SimilarTags


def side_devices(analysis: Analysis) -> dict[str, Reference]:
    """The devices of layers and causes, and those under `outside`, by key. They need be on no BOM."""
    project = analysis.project
    tags = [tag for function in project.of(Function) for tag in function.outside]
    tags += [tag for layer in project.of(Layer) for tag in layer.devices]
    for hazard in project.of(Hazard):
        for record in hazard.records():
            if isinstance(record, Protection | Cause):
                tags += record.devices
    return {tag.key: tag for tag in tags}


def known_tags(analysis: Analysis) -> list[str]:
    """Every tag that a record may name, as it is written."""
    plant = analysis.plant
    tags = [parts[0].tag for parts in plant.parts.values()]
    tags += [placing.tag for function in analysis.verifications for placing in plant.devices(function).values()]
    tags += analysis.remembered(side_devices).values()
    return list(dict.fromkeys(tag.text for tag in tags))


def is_known(analysis: Analysis, tag: Reference) -> bool:
    return analysis.plant.has_device(tag.key) or tag.key in analysis.remembered(side_devices)


def similar_tags(analysis: Analysis) -> SimilarTags:
    return SimilarTags(analysis.remembered(known_tags))


def other_equipment(analysis: Analysis, log: Log) -> set[str]:
    """The keys of the tags that `other_tags: ignore` passes over. One that may be a slip for ours is not among them."""
    if not log.other_tags:
        return set()
    similar, retired = analysis.remembered(similar_tags), set(map(tag_key, log.retired))
    tags = {tag.key: tag for row in log.rows(LogRow) for tag in tags_of(row)}
    unknown = {key: tag for key, tag in tags.items() if not is_known(analysis, tag)}
    return {key for key, tag in unknown.items() if key in retired or not similar.to(tag.text)}


def names_our_entry(analysis: Analysis, row: LogRow) -> bool:
    plant = analysis.plant
    return bool(plant.resolve(procedure_of(row), ProofTest) or plant.resolve(function_of(row), Function))


def records_of(analysis: Analysis, log: Log) -> list[LogRow]:
    """A log's rows, without those that are only about other equipment."""
    return analysis.remembered(_records_of, log)


def _records_of(analysis: Analysis, log: Log) -> list[LogRow]:
    others = analysis.remembered(other_equipment, log)
    records = []
    for row in log.rows(LogRow):
        is_other = bool(others and tags_of(row)) and all(tag.key in others for tag in tags_of(row))
        if not is_other or names_our_entry(analysis, row):
            records.append(row)
    return records


def plant_zone(analysis: Analysis) -> timedelta:
    """The zone that most records state. A time without a zone is taken to be in it."""
    rows = (row for log in analysis.project.of(Log) for row in records_of(analysis, log))
    counts = Counter(row.zone for row in rows if row.zone is not None)
    return max(sorted(counts), key=counts.__getitem__, default=timedelta())
