"""The columns of a LOPA worksheet."""

from siltrace.model.declaration import Column, Unit, column
from siltrace.model.duties import AS_KIND
from siltrace.model.weakens import JUDGED
from siltrace.reading.tables.layout import Home, Layout, any_of, each_of, header

MOST_NUMBERED = 12

LAYER_KEYS = {
    "layer": "name",
    "layer_pfd": "pfd",
    "credits": "credits",
    "layer_rrf": "rrf",
    "layer_type": "type",
    "acts": "acts",
    "layer_devices": "devices",
    "time_available": "time_available",
    "response_location": "location",
    "responder": "responder",
    "independent_of_bpcs": "independent_of_bpcs",
    "justification": "justification",
}
MODIFIER_KEYS = {
    "modifier": "name",
    "modifier_probability": "probability",
    "modifier_type": "type",
    "modifier_justification": "justification",
}
"""With `LAYER_KEYS`: the columns that may stand several times, each with the key that it gives."""


def _column(headers: str, *, counted: bool = False) -> Column:
    """Text to the table reader, since `lopa_rows` reads the figures. A review compares the scenarios' keys."""
    return column(headers, Unit.TEXT, JUDGED, AS_KIND, counted=counted)


LOPA = Layout(
    "lopa",
    "LOPA worksheet",
    {
        "hazard": _column("Hazard;Hazard ID"),
        "scenario": _column(
            "Scenario;Scenario description;Scenario title;Scenario name;Hazard scenario;Hazard scenario description;"
            "Hazardous event;Impact event;Impact event description",
            counted=True,
        ),
        "consequence": _column("Consequence;Consequences;Consequence description"),
        "function": _column("Function;Safety function;SIF;SIF ID;SIF tag;SIF identifier", counted=True),
        "tolerable_frequency": _column(
            "Tolerable frequency;TMEL;TEF;Target mitigated event likelihood;Tolerable event frequency;"
            "Tolerable risk frequency;Tolerable risk;Target frequency;Risk tolerance criteria",
            counted=True,
        ),
        "severity": _column("Severity;Severity level;Severity category;Consequence severity", counted=True),
        "cause": _column(
            "Cause;Causes;Initiating event;Initiating cause;Initiating event description;Cause description;IE",
            counted=True,
        ),
        "cause_type": _column("Cause type;Initiating event type;IE type", counted=True),
        "cause_devices": _column("Cause devices;Cause tags;Initiating event devices", counted=True),
        "frequency": _column(
            "Frequency;Freq;Cause frequency;Initiating frequency;Initiating event frequency;Initiating cause frequency;"
            "Initiation likelihood;Initiating event likelihood;IE frequency;IEF;ICL",
            counted=True,
        ),
        "likelihood": _column("Likelihood;Likelihood category", counted=True),
        "layer": _column(
            "Layer;IPL;IPLs;Protection layer;Independent protection layer;Independent protection layers;"
            "IPL description;Layer description;IPL name"
        ),
        "layer_pfd": _column("PFD;IPL PFD;Layer PFD;Probability of failure on demand"),
        "credits": _column("Credits;Credit;IPL credits;IPL credit;Layer credits"),
        "layer_rrf": _column("Layer RRF;IPL RRF"),
        "layer_type": _column("Layer type;IPL type"),
        "acts": _column("Acts;Layer acts;IPL acts"),
        "layer_devices": _column("Layer devices;IPL devices;IPL tag;IPL tags;Layer tags"),
        "time_available": _column("Time available;IPL time available;Time to respond"),
        "response_location": _column("Location;IPL location"),
        "responder": _column("Responder;IPL responder"),
        "independent_of_bpcs": _column("Independent of BPCS"),
        "justification": _column("Justification;IPL justification;Layer justification"),
        "modifier": _column(
            "Modifier;Conditional modifier;Conditional modifiers;Enabling condition;Modifier description;CM"
        ),
        "modifier_probability": _column(
            "Probability;Modifier probability;Conditional modifier probability;CM probability"
        ),
        "modifier_type": _column("Modifier type"),
        "modifier_justification": _column("Modifier justification"),
        "mitigated": _column(
            "Mitigated frequency;Mitigated event frequency;Mitigated event likelihood;MEF;MEL;"
            "Intermediate event likelihood;Intermediate event frequency"
        ),
        "required_pfd": _column("Required PFD;Required PFDavg;Required SIF PFD;Target PFD;PFD target"),
        "required_rrf": _column("RRF;Required RRF;Required risk reduction;Required risk reduction factor;Target RRF"),
        "required_sil": _column("SIL;Required SIL;SIL required;Target SIL;SIL target"),
    },
    needs=each_of("scenario cause frequency|likelihood tolerable_frequency|severity"),
    signs=any_of(
        "cause+tolerable_frequency scenario+tolerable_frequency cause+frequency cause+layer_pfd cause+credits "
        "scenario+cause+severity+likelihood"
    ),
    home=Home("a hazard"),
    joins_rows_above=True,
    figures_hint="A column of one layer's PFDs is mapped to `Layer`, and one of probabilities to `Modifier`.",
)


def _numbered() -> dict[str, tuple[str, int]]:
    words = {}
    for name in LAYER_KEYS | MODIFIER_KEYS:
        spellings = [LOPA.labels[name], *LOPA.synonyms[name], *(["RRF"] if name == "layer_rrf" else [])]
        for spelling in spellings:
            parts = [header(part).word for part in spelling.split()]
            for number in range(1, MOST_NUMBERED + 1):
                words[f"{''.join(parts)}{number}"] = name, number
                words[f"{parts[0]}{number}{''.join(parts[1:])}"] = name, number
    return words


NUMBERED = _numbered()
"""From the word of a header like `PFD 2` or `IPL 2 PFD` to its column and number."""
LOPA.spellings.update({word: name for word, (name, _) in NUMBERED.items()})
