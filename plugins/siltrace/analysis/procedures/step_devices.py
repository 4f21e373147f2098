"""The devices that a step is done on, each of which gets a row of the form."""

from siltrace.analysis.plant import Plant, is_inherited
from siltrace.model.documents import ProofTest
from siltrace.model.function import Function
from siltrace.model.identifiers import Reference, natural_order
from siltrace.model.rows import StepRow


def devices_of_step(plant: Plant, test: ProofTest, row: StepRow) -> list[Reference]:
    """The devices of the test's functions that the step names by tag, by model or by FMEA item."""
    functions = plant.linked(test, Function)
    found = [tag for tag in row.tags if _is_meant(plant, test, row, tag.key)]
    if row.models and not row.tags:
        models = {model.key for model in row.models}
        found += [tag for key, tag in plant.devices_for(test).items() if plant.model_of(key) in models]
    for item in plant.items_in(row) if row.items else ():
        for mode in plant.modes_named(test, item.key, row):
            if any(plant.counts_in(mode, function) for function in functions):
                found.append(mode.tag)
    # The BOM's spelling is the one on the device's label.
    tags = {tag.key: part.tag if (part := plant.part(tag.key)) else tag for tag in found}
    return sorted(tags.values(), key=lambda tag: natural_order(tag.text))


def _is_meant(plant: Plant, test: ProofTest, row: StepRow, key: str) -> bool:
    """A test's own step may also name a device that no function has, such as a horn."""
    if key in plant.devices_for(test):
        return True
    for function in plant.linked(test, Function):
        if plant.has_in_channel(function, key) or key in function.left_outside:
            return True
    if is_inherited(test, row) or plant.users(key):
        return False
    part = plant.part(key)
    return part is None or plant.is_in_scope(part)
