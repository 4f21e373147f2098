"""A page for each device model, and the register of them."""

from siltrace import display
from siltrace.analysis.model_shares import devices_of, shares_of
from siltrace.analysis.plant import DataRecord, DeviceModel, Plant
from siltrace.analysis.unknowns import all_known
from siltrace.assessment import Assessment
from siltrace.model.documents import ProofTest
from siltrace.model.function import Function
from siltrace.model.rows import DataRow, ModeRow
from siltrace.reliability.rates import Rates, in_series
from siltrace.views import document as doc
from siltrace.views.document import Badge, Block, Inline, Table
from siltrace.views.layout import titled
from siltrace.views.model_names import model_link, model_pages
from siltrace.views.pages import alerts, common, field_rates
from siltrace.views.pages.as_found import as_found
from siltrace.views.pages.function import rate_cells
from siltrace.views.standing import standing_of

_RATE_HEADERS = ("λSD", "λSU", "λDD", "λDU", "SFF", "DC")


def _summed(rows: list[ModeRow]) -> Rates | None:
    known = all_known(row.rates for row in rows)
    return in_series(known) if known else None


def _certificate(row: DataRow) -> str:
    if row.certificate is None:
        return ""
    sil, issuer, number, valid_until = row.certificate
    parts = [display.sil(sil) if sil else "", issuer, number, f"valid until {valid_until}" if valid_until else ""]
    return ", ".join(filter(None, parts))


def _certified_figure(row: DataRow) -> str:
    if row.certified is None:
        return ""
    pfd_avg, at_interval_h, pfh = row.certified
    parts = []
    if pfd_avg is not None:
        parts.append(f"PFDavg {display.scientific(pfd_avg)} at {display.duration(at_interval_h)}")
    if pfh is not None:
        parts.append(f"PFH {display.scientific(pfh)}")
    return "; ".join(parts)


def _records(plant: Plant, model: DeviceModel) -> list[DataRecord]:
    """The model's data rows, and those for single tags of it."""
    records = list(model.records)
    for part in model.parts:
        records += plant.data_by_tag.get(part.tag.key, ())
    return list(dict.fromkeys(records))


def _tests_of(plant: Plant, function: Function, devices: list[str]) -> list[ProofTest]:
    return [test for test in plant.linked(function, ProofTest) if not plant.devices_tested(test).isdisjoint(devices)]


def _data_section(plant: Plant, model: DeviceModel) -> list[Block]:
    rows: list[list[Inline]] = []
    for entry, row in _records(plant, model):
        rows.append(
            [
                doc.link(entry),
                doc.tags([tag.text for tag in row.tags]),
                row.text("type"),
                row.text("sc"),
                *(rate_cells(row.rates, row.knows_safe_rate) if row.rates else [""] * len(_RATE_HEADERS)),
                _certified_figure(row),
                row.text("proof_test_coverage"),
                _certificate(row),
                row.text("source"),
            ]
        )
    for fmea in model.fmeas:
        modes = list(fmea.rows(ModeRow))
        sources = dict.fromkeys(mode.text("source") for mode in modes if mode.text("source"))
        rows.append([doc.link(fmea), "", "", "", *rate_cells(_summed(modes), True), "", "", "", "; ".join(sources)])
    if not rows:
        return [doc.Paragraph("No data row and no FMEA is for this model. Any rates come from each function's FMEA.")]
    headers = ["From", "Only for", "Type", "SC", *_RATE_HEADERS, "Certified figure", "Proof test coverage"]
    table = Table(f"Failure data of {model.name}, per hour", [*headers, "Certificate", "Data source"], rows)
    return [doc.without_empty_columns(table), doc.note("Rates are shown per hour.")]


def _functions_section(assessment: Assessment, model: DeviceModel) -> list[Block]:
    analysis = assessment.analysis
    shares = shares_of(analysis, model)
    rows: list[list[Inline]] = []
    for function in sorted(model.functions, key=lambda function: -(shares[function] or 0.0)):
        found, devices = analysis.verifications[function], devices_of(analysis.plant, model, function)
        placings = analysis.plant.devices(function)
        rows.append(
            [
                doc.link(function),
                function.title,
                doc.tags([placings[key].tag.text for key in devices]),
                doc.links(_tests_of(analysis.plant, function, devices)),
                (f"{found.measure} ", doc.scientific(found.result(), found.limit_value)),
                doc.percent(shares[function]),
                doc.percent(found.margin, 0.0),
                common.verdict_badge(assessment, found),
            ]
        )
    if not rows:
        return [doc.Paragraph("No function has a device of this model in a channel.")]
    headers = ["Function", "Title", "Devices", "Tested by", "Result", "Share", "Margin", "Verdict"]
    return [
        Table(f"Functions that rest on {model.name}", headers, rows, style="register"),
        doc.note(
            "The share is the part of the result that would go if this model never failed. "
            "In a redundant group, the shares of several models can add up to more than the whole."
        ),
    ]


def _devices_section(assessment: Assessment, model: DeviceModel) -> list[Block]:
    plant = assessment.analysis.plant
    rows: list[list[Inline]] = []
    for part in model.parts:
        key = part.tag.key
        rows.append(
            [
                common.device_link(part, part.tag.text),
                part.row.text("description"),
                *common.nameplate(plant, key),
                stating.row.text("service_factor") if (stating := plant.stating_service(key)) else "",
                doc.links(list(dict.fromkeys(shown.sheet for shown in plant.parts[key]))),
                doc.links(plant.users(key)),
            ]
        )
    headers = ["Device tag", "Description", *common.NAMEPLATE, "Service factor", "Sheet", "In a channel of"]
    table = Table(f"Devices of model {model.name}", headers, rows, style="register")
    return [doc.without_empty_columns(table)] if rows else []


def _reach(assessment: Assessment, model: DeviceModel) -> Block:
    verifications = assessment.analysis.verifications
    short = sum(verifications[function].verdict != "pass" for function in model.functions)
    text = f"{display.counted(len(model.parts), 'device')} in {display.counted(len(model.functions), 'function')}"
    return doc.Paragraph((text, " ", Badge(f"{short} not passing", "bad")) if short else text)


def model_page(model: DeviceModel, assessment: Assessment) -> list[Block]:
    return [
        _reach(assessment, model),
        *alerts.status_banner(standing_of(assessment, model.functions)),
        *titled("Failure data", _data_section(assessment.analysis.plant, model)),
        *titled("Field rate", field_rates.field_rate(assessment, model)),
        *titled("Functions", _functions_section(assessment, model)),
        *titled("Devices", _devices_section(assessment, model)),
        *titled("Trip points as found", as_found(assessment, (part.tag for part in model.parts))),
    ]


def model_register(assessment: Assessment) -> list[Block]:
    return [*_models(assessment), *titled("Field rates", field_rates.field_rate_register(assessment))]


def _models(assessment: Assessment) -> list[Block]:
    analysis = assessment.analysis
    rows: list[list[Inline]] = []
    for key in model_pages(analysis):
        model = analysis.plant.models[key]
        sources = list(dict.fromkeys([*(record.entry for record in model.records), *model.fmeas]))
        descriptions = [record.row.text("description") for record in model.records] + [
            fmea.title for fmea in model.fmeas
        ]
        shares = [share for share in shares_of(analysis, model).values() if share is not None]
        rows.append(
            [
                model_link(analysis, model.name),
                next(filter(None, descriptions), ""),
                doc.links(sources),
                doc.whole(len(model.parts)),
                doc.whole(len(model.functions)),
                doc.percent(max(shares)) if shares else "",
            ]
        )
    if not rows:
        return [doc.Paragraph("No device has a model yet. Give the BOM and the failure data a Model column.")]
    headers = ["Model", "Description", "Failure data", "Devices", "Functions", "Largest share of a result"]
    return [doc.without_empty_columns(Table("Device models", headers, rows, style="register"))]
