"""A device as one function sees it: its rates, where they come from, and how much of them the tests reveal."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from siltrace.analysis.plant import DataRecord, Mode, Part, Plant, Step
from siltrace.analysis.unknowns import all_known, highest, lowest
from siltrace.model.documents import Data, Fmea, ProofTest
from siltrace.model.function import Design, Function
from siltrace.model.identifiers import Reference, follows_scheme
from siltrace.model.rows import BomRow, DataRow, ModeRow, Row
from siltrace.reading.tables.dialect import is_format_1
from siltrace.reliability.bands import to_12_digits
from siltrace.reliability.rates import Rates, in_series

Basis = Literal["fmea", "data", "design", "missing", "lost"]
"""`missing`: nobody gave rates. `lost`: they may be there, in something that could not be read."""


class Revealed(NamedTuple):
    """What the proof test reveals, and the part of that which its Partial steps do."""

    proof: float
    partial: float


@dataclass(frozen=True, slots=True)
class Hardware:
    key: str
    tag: str
    basis: Basis
    rates: Rates | None
    type: str | None = None
    sc: int | None = None
    knows_type_and_sc: bool = True
    """False where a reported mistake hides them."""
    knows_safe_rate: bool = True
    part: Part | None = None
    record: DataRecord | None = None
    modes: dict[ModeRow, Revealed] = field(default_factory=dict)
    """Its worksheet rows, each with the shares of it that are revealed."""
    changed_dc: dict[ModeRow, float] = field(default_factory=dict)
    """The rows that count with another diagnostic coverage than they claim."""
    revealed_du: Revealed | None = None
    """As rates; None where there is no FMEA and procedure to derive it from."""
    knows_tests: bool = True
    steps: tuple[Step, ...] = ()
    """For a device with a data row: the steps of the function's proof tests that name it."""
    stated_proof: float | None = None
    """For such a device: the lower of the coverages that its steps and its data row state."""
    stated_partial: float | None = None
    late_dd: float = 0.0
    """The part of λDD that does not bring the safe state before the next demand, and so counts in PFH."""
    is_alone: bool = False
    """In high demand, with no second channel to answer a demand while it is down."""

    @property
    def dd_lost_to_sff(self) -> float:
        """With no second channel, a detected fault is as good as undetected unless it trips in time."""
        return self.late_dd if self.is_alone else 0.0

    @property
    def sff(self) -> float | None:
        """The safe failure fraction by which its architecture is judged."""
        if self.rates is None or self.rates.sff is None:
            return None
        return max(self.rates.sff - self.dd_lost_to_sff / self.rates.total, 0.0)

    def dc_of(self, row: ModeRow) -> float:
        """The coverage that one of its worksheet rows earns."""
        if row in self.changed_dc:
            return self.changed_dc[row]
        if row.rates is None:
            return 0.0
        return row.rates.dc or 0.0

    def with_dc(self, row: ModeRow, dc: float) -> "Hardware":
        """This device if one worksheet row had another diagnostic coverage."""
        shares = self.modes.get(row)
        if shares is None or self.rates is None or row.rates is None:
            return self
        gained = row.rates.dangerous * (dc - self.dc_of(row))
        rates = self.rates._replace(dd=max(self.rates.dd + gained, 0.0), du=max(self.rates.du - gained, 0.0))
        after = None
        if before := self.revealed_du:
            after = Revealed(
                proof=max(before.proof - gained * shares.proof, 0.0),
                partial=max(before.partial - gained * shares.partial, 0.0),
            )
        late_dd = min(self.late_dd, rates.dd)
        return replace(self, rates=rates, revealed_du=after, changed_dc=self.changed_dc | {row: dc}, late_dd=late_dd)

    @property
    def derived_coverage(self) -> Revealed | None:
        """The shares of its λDU that the procedure's steps reveal."""
        if self.revealed_du is None or self.rates is None:
            return None
        if not self.rates.du:
            return Revealed(1.0, 0.0)
        proof = to_12_digits(self.revealed_du.proof / self.rates.du)
        partial = to_12_digits(self.revealed_du.partial / self.rates.du)
        return Revealed(min(proof, 1.0), min(partial, 1.0))


def _best_stated(steps: list[Step], *, partial: bool) -> float | None:
    """The highest coverage that the full steps state, or the Partial ones."""
    return highest(*(step.row.stated_coverage for step in steps if step.row.partial == partial))


def _knows_tests(plant: Plant, function: Function) -> bool:
    """Whether all that the function's proof tests reveal could be read."""
    # A mistake in these columns does not hide what a step reveals; nor, in format 1, one in a newer column.
    harmless = {"action", "criteria", "interval"}
    if is_format_1(plant.settings):
        harmless |= {"tag", "model"}
    for test in plant.linked(function, ProofTest):
        if plant.unknown_names[test]:
            return False
        if not test.knows("untested") or any(step.row.unread - harmless for step in plant.steps[test]):
            return False
    return plant.is_sure_of(function, "proof_tests")


def _knows_modes(plant: Plant, function: Function) -> bool:
    """A row whose tag is unreadable could belong to any device, and of two FMEAs of a model either may hold."""
    if any(fmea in plant.with_untagged_rows for fmea in plant.own_fmeas(function)):
        return False
    if any(len(plant.model_fmeas(key)) > 1 for key in plant.devices(function)):
        return False
    return plant.is_sure_of(function, "fmeas")


def least_favourable(sources: "Iterable[Hardware | BomRow | DataRow]") -> tuple[str | None, int | None]:
    """The type and the SC that hold where several sources state them: B before A, and the lowest SC."""
    types, capabilities = [], []
    for source in sources:
        if source.type:
            types.append(source.type)
        if source.sc:
            capabilities.append(source.sc)
    return max(types, default=None), min(capabilities, default=None)


def assumed(design: Design, key: str, label: str) -> Hardware:
    return Hardware(
        key,
        label,
        "design",
        design.rates,
        design.type,
        design.sc,
        knows_type_and_sc=design.knows("type", "sc"),
        knows_safe_rate=design.knows_safe_rate,
    )


class Inventory:
    """Looks up the devices of one function."""

    def __init__(self, plant: Plant, function: Function, *, has_all_data: bool) -> None:
        self._plant, self._function, self._has_all_data = plant, function, has_all_data
        self.modes: dict[str, list[Mode]] = {}
        for mode in plant.modes_of(function):
            self.modes.setdefault(mode.tag.key, []).append(mode)
        self._tests = plant.linked(function, ProofTest)
        self._revealed: dict[Mode, Revealed] = {}
        self.knows_tests = _knows_tests(plant, function)
        self.knows_sheets = plant.is_sure_of(function, "sheets")
        self.knows_modes = _knows_modes(plant, function)

    def revealed(self, mode: Mode) -> Revealed:
        """Two steps on one mode may find the same faults, so the better of them counts, not their sum."""
        if self.is_declared_untested(mode):
            return Revealed(0.0, 0.0)
        if mode not in self._revealed:
            proof = partial = 0.0
            for step in self._plant.steps_in(self._tests, mode):
                proof = max(proof, step.row.coverage)
                if step.row.partial:
                    partial = max(partial, step.row.coverage)
            self._revealed[mode] = Revealed(proof, partial)
        return self._revealed[mode]

    def is_declared_untested(self, mode: Mode) -> bool:
        return any(self._plant.leaves_untested(test, mode) for test in self._tests)

    def hardware(self, tag: Reference) -> Hardware:
        """A device with its rates: from the function's FMEAs, or else its model's FMEA, or else its data row."""
        records = self._plant.records(tag.key)
        device = self._without_rates(tag, next(iter(records), None))
        if not self.knows_modes:
            return replace(device, basis="lost")
        if modes := self.modes.get(tag.key):
            return self._from_modes(device, modes)
        if len(records) > 1 or not self._has_all_data:
            return replace(device, basis="lost")
        if records:
            return self._from_data(device, records[0].row)
        return device

    def _without_rates(self, tag: Reference, record: DataRecord | None) -> Hardware:
        part = self._plant.part(tag.key)
        rows: list[BomRow | DataRow] = []
        name = tag.text
        if part:
            rows += [part.row, *(other.row for other in self._plant.first_stating(tag.key).values())]
            name = part.tag.text
        if record:
            rows.append(record.row)
        device_type, sc = least_favourable(rows)
        is_phantom = part is None and (self._function.is_designed or not self.knows_sheets)
        is_known = not is_phantom and all(row.unread.isdisjoint(("type", "sc")) for row in rows)
        return Hardware(
            tag.key, name, "missing", None, device_type, sc, knows_type_and_sc=is_known, part=part, record=record
        )

    def _from_data(self, device: Hardware, row: DataRow) -> Hardware:
        """Of several steps on one device the best counts, and of that and the vendor's figure the lower."""
        steps = []
        for test in self._tests:
            steps += self._plant.steps_naming(test, device.key)
        by_steps = _best_stated(steps, partial=False)
        is_unreadable = "proof_test_coverage" in row.unread and not is_format_1(self._plant.settings)
        return replace(
            device,
            basis="data",
            rates=row.rates,
            knows_safe_rate=row.knows_safe_rate,
            knows_tests=not is_unreadable and (self.knows_tests or not steps),
            steps=tuple(steps),
            stated_proof=lowest(by_steps, row.proof_test_coverage),
            stated_partial=_best_stated(steps, partial=True),
        )

    def _from_modes(self, device: Hardware, modes: list[Mode]) -> Hardware:
        shares = {mode.row: self.revealed(mode) for mode in modes}
        parts = all_known(mode.row.rates for mode in modes)
        if parts is None:
            return replace(device, basis="fmea", modes=shares)
        rates = in_series(parts)
        if not rates.total:
            return replace(device, modes=shares)
        revealed = None
        if self._tests and self.knows_tests:
            by_proof_test, by_partial_test = [], []
            for part, share in zip(parts, shares.values(), strict=True):
                by_proof_test.append(part.du * share.proof)
                by_partial_test.append(part.du * share.partial)
            revealed = Revealed(sum(by_proof_test), sum(by_partial_test))
        return replace(
            device, basis="fmea", rates=rates, modes=shares, revealed_du=revealed, knows_tests=self.knows_tests
        )


def has_all_data(plant: Plant) -> bool:
    """A data row that is lost, or whose tag is, could have been any device's. So could an FMEA whose model is lost."""
    for fmea in plant.project.of(Fmea):
        is_of_nothing_else = not (fmea.system or plant.neighbours(fmea) or follows_scheme(fmea.id))
        if not fmea.knows("model") and is_of_nothing_else:
            return False
    for data in plant.project.of(Data):
        if not data.content.complete or data.key in plant.project.contested:
            return False
        if not all(row.unread.isdisjoint(("tag", "model")) for row in data.rows(Row)):
            return False
    return True
