"""The structured statements that support a route: a certificate, and a record of prior use."""

from typing import Annotated, Any

from pydantic import ValidationInfo, WithJsonSchema, WrapValidator

from siltrace.model.declaration import OWN
from siltrace.model.duties import (
    AS_KIND,
)
from siltrace.model.fields import SCALAR, Date, Evidence, Number, evidence_text
from siltrace.model.record import Record, YamlMapping, key
from siltrace.model.weakens import (
    JUDGED,
    higher,
    lower,
)


class Certificate(Record):
    """A third party's statement of the SIL for which one device is fit."""

    issuer: Evidence = key("The body that issued it", JUDGED, AS_KIND, OWN, "")
    number: Evidence = key("Its number", JUDGED, AS_KIND, OWN, "")
    valid_until: Date = key("The last day on which it holds, if it has one", JUDGED, AS_KIND, OWN)


class PriorUse(Record):
    """Operating experience with a device in like service."""

    devices: Number = key(
        "How many devices were in service", higher("More prior use claimed", or_new=True), AS_KIND, OWN
    )
    years: Number = key("For how many years, each", higher("More prior use claimed", or_new=True), AS_KIND, OWN)
    failures: Number = key("How many failures they had", lower("Fewer failures in prior use"), AS_KIND, OWN)
    reference: Evidence = key("The report that holds the records", JUDGED, AS_KIND, OWN, "")
    model: Evidence = key("The model of those devices; the record then holds for no other", JUDGED, AS_KIND, OWN, "")


def _record_or_text(record: type[Record]) -> tuple[WrapValidator, WithJsonSchema]:
    """Format 1 took free text here. It stays readable, and supports nothing."""

    def read(value: Any, _: Any, info: ValidationInfo) -> Record | str:
        if isinstance(value, YamlMapping):
            return record.model_validate(value, context=info.context)
        return evidence_text(value)

    properties = {name: {**SCALAR, "description": meaning} for name, meaning in record.keys.items()}
    schema = {"type": ["object", "string", "number"], "properties": properties, "additionalProperties": False}
    return WrapValidator(read), WithJsonSchema(schema)


CertificateOrText = Annotated[Certificate | str, *_record_or_text(Certificate)]
PriorUseOrText = Annotated[PriorUse | str, *_record_or_text(PriorUse)]
