"""Writes a plant as a project, and has siltrace assess it."""

import shutil
from datetime import date

import yaml

import siltrace
from oracle.plant import FIT, Group

HAZARD = "HA-TEST-001"
ROLES = ("sensor", "logic", "final")
_DURATIONS = ("proof_test_interval", "mission_time", "mttr", "mrt", "partial_test_interval")
_DEFAULTS = {
    "stage": "specification",
    "revision": "A",
    "hazards": [HAZARD],
    "setpoint": "1 bar",
    "logic": "Trip on high pressure.",
    "safe_state": "Shut",
    "response_time": "1 s",
    "reset": "manual",
    "bypass": "none",
}


def _given(keys):
    return {key: value for key, value in keys.items() if value}


def _hours(hours):
    return hours and f"{hours} h"


def _care(care):
    return {key: _hours(value) if key in _DURATIONS else value for key, value in care.stated().items()}


def _entry(entry_id, keys, rows=()):
    front = yaml.dump({"id": entry_id, "title": entry_id, **keys}, Dumper=_Dumper, sort_keys=False, width=200)
    columns = list(dict.fromkeys(column for row in rows for column, cell in row.items() if cell is not None))
    lines = [columns, ["---"] * len(columns)] if rows else []
    lines += [["" if row.get(column) is None else row[column] for column in columns] for row in rows]
    return f"---\n{front}---\n\n" + "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)


class _Dumper(getattr(yaml, "CSafeDumper", yaml.SafeDumper)):
    def ignore_aliases(self, data):
        return True


def _group(group):
    keys = {
        "voting": f"{group.needed}oo{len(group.channels)}{group.variant}",
        "channels": [
            _group(channel) if isinstance(channel, Group) else [device.tag for device in channel]
            for channel in group.channels
        ],
        "beta": group.beta,
        "beta_d": group.beta_d,
        "staggered": group.staggered,
        "test_all_on_failure": group.test_all_on_failure,
        "fixed_pfd": group.fixed_pfd and {"value": group.fixed_pfd, "reason": "The tapping may be blocked"},
    }
    if any(device.written == "vendor" for device in group.own_devices()):
        keys |= {"route": "certified", "certified_sil": 3, "certificate": {"issuer": "Test house", "number": "C-1"}}
    return _given(keys) | _care(group.care)


def _vendors(function):
    return [device for device in function.devices() if device.written == "vendor"]


def _function(function):
    keys = {
        "sil": function.sil,
        "method": function.method,
        "demand_mode": function.demand_mode,
        "demand_rate": function.demand_rate,
        "process_safety_time": _hours(function.process_safety_time),
        "test_downtime": _hours(function.test_downtime),
        "min_confidence": function.min_confidence,
        "target_pfd" if function.low_demand else "target_pfh": function.target,
        "sheets": ["Sheet 101"],
        "proof_tests": list(_proof_tests(function)),
        "subsystems": [
            {"name": role.title(), "role": role, **_group(subsystem)}
            for role, subsystem in zip(ROLES, function.subsystems, strict=True)
        ],
    }
    return _entry(function.id, _given(keys) | _care(function.care))


def _proof_tests(function):
    """One procedure for each interval. Only a vendor's PFDavg needs any: it holds for a device that a step tests."""
    by_interval = {}
    for group, care in function.groups() if _vendors(function) else ():
        by_interval.setdefault(care.proof_test_interval, []).extend((device, care) for device in group.own_devices())
    tested = [(interval, devices) for interval, devices in by_interval.items() if devices]
    return {f"PT-{function.id[-1]}0{number}": test for number, test in enumerate(tested)}


def _proof_test(function, test_id, interval, devices):
    keys = {
        "functions": [function.id],
        "interval": _hours(interval),
        "end_to_end": "Raise the pressure, and see the valve shut.",
    }
    steps = []
    for device, care in devices:
        step = {"FMEA item": f"FMEA {_number(device)}: 1"} if device.written == "fmea" else {"Device tag": device.tag}
        step |= {"Action": "Trip it", "Pass criteria": "It acts"}
        steps.append(step)
        if care.partial_test_interval:
            keys["partial_interval"] = _hours(care.partial_test_interval)
            steps.append(step | {"Kind": "Partial", "Coverage": care.partial_test_coverage})
    return _entry(test_id, keys, steps)


def _number(device):
    return f"{100 + int(device.tag[1:])}.1"


def _data_row(device):
    row = {"Model": f"M-{device.tag}"} if device.written == "model" else {"Device tag": device.tag}
    if device.written != "vendor":
        row |= {"λS (FIT)": device.safe, "λDD (FIT)": device.dd, "λDU (FIT)": device.du}
    else:
        interval = device.at_interval_h
        row |= {"PFDavg": f"{device.du * FIT * interval / 2:.6e}", "At interval": _hours(interval)}
        row |= {"PFH": f"{device.du * FIT:.6e}"}
    return row | {"Proof test coverage": device.coverage, "Error factor": device.error_factor, "Data source": "Manual"}


def _fmea(device):
    check = {"Detection method": "Self test", "DC": "100%"}
    blind = {"Detection method": "None", "DC": "0%"}
    rows = [
        {"Failure mode": "Sticks", "λ (FIT)": device.du, "S/D/NE": "D", **blind, "Justification": "It seldom moves"},
        {"Failure mode": "Drops out", "λ (FIT)": device.safe, "S/D/NE": "S", **blind},
        {"Failure mode": "Drifts", "λ (FIT)": device.dd, "S/D/NE": "D", **check},
    ]
    rows = [{"Item": item, **row, "Data source": "Manual"} for item, row in enumerate(rows, 1) if row["λ (FIT)"]]
    keys = {
        "model": f"M-{device.tag}",
        "diagnostics": {"Self test": _hours(device.diagnostic_h) or "continuous"},
        "error_factor": device.error_factor,
    }
    return _entry(f"FMEA {_number(device)}", _given(keys), rows)


def _bom_row(device, plant):
    return {
        "Device tag": device.tag,
        "Description": "Device",
        "Type": "A",
        "SC": 3,
        "Model": f"M-{device.tag}" if device.written in ("model", "fmea") else None,
        "Functions": ", ".join(function.id for function in plant.functions if device in function.devices()),
        "Service factor": device.service_factor if device.service_factor != 1 else None,
    }


def _layer(layer):
    if layer.function:
        return _given({"function": layer.function.id, "pfd": layer.pfd, "acts": layer.acts})
    keys = {"name": layer.type.title(), "type": layer.type, "pfd": layer.pfd, "acts": layer.acts}
    if layer.type == "alarm":
        keys |= {"time_available": "40 min", "location": "field", "independent_of_bpcs": True}
    return _given(keys) | {"devices": [f"{layer.type.upper()}-900"]}


def _cause(cause):
    modifiers = [
        {"name": kind.title(), "probability": probability, "type": kind, "justification": "Production plan"}
        for kind, probability in (("enabling", cause.enabling), ("conditional", cause.conditional))
        if probability < 1
    ]
    keys = {"name": cause.name, "type": "equipment", "frequency": cause.frequency, "devices": [cause.device]}
    return keys | _given({"layers": list(map(_layer, cause.layers)), "modifiers": modifiers})


def _barrier(number, barrier):
    keys = {"function": barrier.function.id} if barrier.function else {"probability": barrier.pfd}
    return {"name": f"Barrier {number}", **keys}


def _hazard(plant):
    scenarios = [
        _given({"name": f"Scenario {number}", "function": scenario.function and scenario.function.id})
        | {"tolerable_frequency": scenario.tolerable, "causes": list(map(_cause, scenario.causes))}
        for number, scenario in enumerate(plant.scenarios, 1)
    ]
    trees = [
        {"name": "Leak", "frequency": tree.frequency, "barriers": [_barrier(*one) for one in enumerate(tree.barriers)]}
        for tree in plant.event_trees
    ]
    keys = {"functions": [function.id for function in plant.functions], "lopa_reference": "Study 12"}
    return _entry(HAZARD, keys | _given({"scenarios": scenarios, "event_trees": trees}))


def files_of(plant):
    srs = {"format": 2, "rules": {"srs-incomplete": "off"}, "defaults": _DEFAULTS}
    sheet = {"functions": [function.id for function in plant.functions]}
    files = {
        "index.md": _entry("SRS-Oracle", srs),
        "hazard.md": _hazard(plant),
        "sheet.md": _entry("Sheet 101", sheet, [_bom_row(device, plant) for device in plant.devices()]),
    }
    rows = {}
    for function in plant.functions:
        files[f"{function.id}.md"] = _function(function)
        for test_id, test in _proof_tests(function).items():
            files[f"{test_id}.md"] = _proof_test(function, test_id, *test)
        for device in function.devices():
            if device.written == "fmea":
                files[f"fmea-{device.tag}.md"] = _fmea(device)
            else:
                rows.setdefault(device.tag, _data_row(device))
    if rows:
        files["data.md"] = _entry("DATA-oracle", {}, list(rows.values()))
    return files


def report_on(plant, folder):
    """The JSON report. The project stays in the folder, to be looked at if a test fails."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    for name, text in files_of(plant).items():
        (folder / name).write_text(text, encoding="utf-8")
    return siltrace.load(folder, today=date(2026, 12, 18)).report()
