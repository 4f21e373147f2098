"""What a filled form proves, held against its procedure as that is now."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.log_records import plant_zone
from siltrace.analysis.procedures.lines import issued_on, lines_of
from siltrace.analysis.readings import Judgement, judge_filled
from siltrace.model import log_forms
from siltrace.model.documents import ProofTest, Sat
from siltrace.model.function import Function
from siltrace.model.identifiers import Reference, id_key, tag_key
from siltrace.model.log import Log
from siltrace.model.log_forms import CASE, FilledForm, FilledRow


class _Needed(NamedTuple):
    """A row that a proof test asks for."""

    fingerprint: str
    part: str
    function: str
    tag: str


@dataclass(frozen=True, eq=False)
class Returned:
    analysis: Analysis
    log: Log
    form: FilledForm
    entry: ProofTest | Sat

    @cached_property
    def rows(self) -> list[FilledRow]:
        return self.form.filled

    @property
    def when(self) -> datetime | None:
        return self.rows[0].when

    @property
    def instant(self) -> datetime:
        """On the plant's clock."""
        return self.when + self.rows[0].shift_to(self.analysis.remembered(plant_zone)) if self.when else datetime.min

    @cached_property
    def judgements(self) -> dict[FilledRow, Judgement]:
        return {row: judge_filled(row) for row in self.rows}

    def verdict(self, row: FilledRow) -> bool | None:
        """A failure always counts. A pass needs a printed row, figures that can be judged, a date and a name."""
        judgement = self.judgements[row]
        if row.has_passed is False or judgement.faults:
            return False
        is_sound = row.fingerprint and row.when and row.signed_by and not row.unread and not judgement.doubts
        return True if row.has_passed and is_sound else None

    @cached_property
    def outdated(self) -> set[FilledRow]:
        """Its printed rows that are no longer asked for in that way."""
        current = {line.fingerprint for line in lines_of(self.analysis, self.entry)}
        return {row for row in self.rows if row.fingerprint and row.fingerprint not in current}

    @cached_property
    def lacking(self) -> list[dict[str, str]]:
        """The lines of today's form that it does not have. A function that joined its SAT later needs its own form."""
        lines = list(lines_of(self.analysis, self.entry))
        if isinstance(self.entry, Sat) and self.form.is_intact:
            functions = {row.text("function") for row in self.rows}
            lines = [line for line in lines if line.texts["part"] != CASE or line.texts["function"] in functions]
        return [line.texts for line in lines if line.fingerprint not in self.fingerprints]

    @cached_property
    def fingerprints(self) -> set[str]:
        return {row.fingerprint for row in self.rows}

    @property
    def is_as_printed(self) -> bool:
        return self.form.is_intact and "" not in self.fingerprints

    @cached_property
    def was_valid(self) -> bool:
        """It was filled in before the next issue of its procedure, and so is held against its own rows."""
        issued = issued_on(self.analysis, self.entry)
        if not (self.form.is_intact and issued and self.when):
            return False
        return issued > self.when.date() and (self.form.issued is None or issued > self.form.issued)

    def device_of(self, tag: str) -> Reference | None:
        is_device = bool(tag) and self.analysis.plant.has_device(tag_key(tag))
        return Reference(tag, tag_key(tag), self.form.where) if is_device else None

    @cached_property
    def _needed(self) -> list[_Needed]:
        columns = ("part", "function", "tag")
        if self.was_valid:
            needed = [_Needed(row.fingerprint, *map(row.text, columns)) for row in self.rows if row.fingerprint]
        else:
            lines = lines_of(self.analysis, self.entry)
            needed = [_Needed(line.fingerprint, *(line.texts.get(name, "") for name in columns)) for line in lines]
        return [one for one in needed if one.part not in (log_forms.PREPARATION, log_forms.RESTORATION)]

    @cached_property
    def _passed(self) -> set[str]:
        return {row.fingerprint for row in self.rows if self.verdict(row)}

    @cached_property
    def failed(self) -> list[FilledRow]:
        return [row for row in self.rows if self.verdict(row) is False]

    @property
    def has_only_passes(self) -> bool:
        return bool(self._passed) and not self.failed

    @property
    def renews_all(self) -> bool:
        """Every row has passed, and the procedure has gained no device since."""
        has_passed = self.has_only_passes and all(one.fingerprint in self._passed for one in self._needed)
        tags = {one.tag for one in self._needed}
        is_complete = all(texts["tag"] in tags for texts in self.lacking if self.device_of(texts.get("tag", "")))
        return bool(self._needed) and has_passed and is_complete

    @property
    def is_partial_procedure(self) -> bool:
        """It has partial steps, and nothing else."""
        return all(one.part == log_forms.PARTIAL_STEP for one in self._needed)

    @cached_property
    def devices(self) -> dict[Reference, str]:
        """Each device of a proof test with what it has passed: `full`, `partial`, or nothing."""
        own: dict[str, list[_Needed]] = defaultdict(list)
        for one in self._needed:
            own[one.tag if self.device_of(one.tag) else ""].append(one)
        general = own.pop("", [])
        failed = {device and device.key for device in (self.device_of(row.text("tag")) for row in self.failed)}
        # Such a failure may be about any device.
        is_void = any(not row.text("function") and not self.device_of(row.text("tag")) for row in self.failed)
        devices = {}
        for tag, needed in own.items():
            device = Reference(tag, tag_key(tag), self.form.where)
            needed = needed + [one for one in general if self._concerns(one, device)]
            partial = [one for one in needed if one.part == log_forms.PARTIAL_STEP]
            if is_void or device.key in failed:
                devices[device] = ""
            elif len(partial) < len(needed) and all(one.fingerprint in self._passed for one in needed):
                devices[device] = "full"
            else:
                has_passed = all(one.fingerprint in self._passed for one in partial)
                devices[device] = "partial" if has_passed and any(one.tag == tag for one in partial) else ""
        return devices

    def _concerns(self, general: _Needed, device: Reference) -> bool:
        """A row without a device is needed by all devices, or by all those of its function."""
        function = self.analysis.project.find(general.function) if general.function else None
        if not isinstance(function, Function):
            return True
        return self.analysis.plant.has_in_channel(function, device.key) or not self.analysis.plant.users(device.key)


def forms_in(analysis: Analysis, log: Log) -> list[Returned]:
    """Without those whose procedure is gone."""
    return analysis.remembered(_forms_in, log)


def _forms_in(analysis: Analysis, log: Log) -> list[Returned]:
    forms = []
    for table in log.content.tables:
        if isinstance(table, FilledForm):
            entry = analysis.project.entries.get(id_key(table.heading["subject"]))
            if isinstance(entry, ProofTest | Sat):
                forms.append(Returned(analysis, log, table, entry))
    return forms


def forms_of(analysis: Analysis, entry: ProofTest | Sat) -> list[Returned]:
    """Those that have a date, oldest first."""
    forms = (form for log in analysis.project.of(Log) for form in forms_in(analysis, log))
    return sorted((form for form in forms if form.entry is entry and form.when), key=lambda form: form.instant)


class Outcome(NamedTuple):
    form: Returned
    row: FilledRow
    has_passed: bool


def last_outcomes(forms: list[Returned]) -> dict[str, Outcome]:
    """The newest for each fingerprint. At one time, a failure is the later."""
    outcomes = [
        Outcome(form, row, verdict)
        for form in forms
        for row in form.rows
        if row.fingerprint and (verdict := form.verdict(row)) is not None
    ]
    outcomes.sort(key=lambda one: (one.form.instant, not one.has_passed))
    last = {outcome.row.fingerprint: outcome for outcome in outcomes}
    # A function that was changed, accepted and changed back has been rebuilt since its first pass.
    for form in forms:
        tested = {row.text("function") for row in form.outdated if form.verdict(row) is not None}
        for fingerprint, (earlier, row, has_passed) in list(last.items()) if tested else ():
            is_undone = fingerprint not in form.fingerprints and row.text("function") in tested
            if has_passed and is_undone and earlier.instant < form.instant and row not in earlier.outdated:
                del last[fingerprint]
    return last
