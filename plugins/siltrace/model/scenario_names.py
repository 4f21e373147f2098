"""When two names are one scenario. Split in two, each half would be given the whole tolerable frequency."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

from siltrace.model.hazard import Scenario
from siltrace.model.quantities import normalised

_SPACES_AND_PUNCTUATION = ("Z", "P", "C", "Sk")
"""Unicode's categories, with its invisible characters and loose accents."""


@lru_cache(maxsize=1 << 14)
def scenario_key(name: str) -> str:
    """The same whatever the case, spaces, punctuation and Unicode form. `1.12` and `11.2` stay two."""
    text = unicodedata.normalize("NFKC", name).casefold()
    spaced = "".join(" " if unicodedata.category(one).startswith(_SPACES_AND_PUNCTUATION) else one for one in text)
    return re.sub(r"(?<![0-9]) | (?![0-9])", "", " ".join(spaced.split())) or text


def joined(scenarios: Iterable[Scenario]) -> list[Scenario]:
    """Those with one name, one function and one tolerable frequency, as one scenario with all of their causes."""
    found: dict[object, Scenario] = {}
    for position, scenario in enumerate(scenarios):
        function = scenario.function.key if scenario.function else ""
        key = (scenario_key(scenario.name), function, scenario.tolerable_frequency, normalised(scenario.severity))
        if not scenario.name or scenario.origin.unread or scenario.origin.has_unknown_key:
            found[position] = scenario  # it has a finding of its own
        elif first := found.get(key):
            causes = (*first.causes, *scenario.causes)
            origin = replace(first.origin, typed={**first.origin.typed, "causes": causes})
            found[key] = first.model_copy(update={"causes": causes, "origin": origin})
        else:
            found[key] = scenario
    return list(found.values())
