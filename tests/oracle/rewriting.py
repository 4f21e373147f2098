"""Edits of a plant, in place: other ways to write the same one, and ways to make it worse.

Each takes the plant and a source of chance. One that finds nothing to edit leaves the plant as it is.
"""

from oracle.plant import Group


def _groups(plant):
    return list({id(group): group for function in plant.functions for group, _ in function.groups()}.values())


def _plain_votes(plant):
    """1oo2D and 1oo1D-NT are written only over devices."""
    return [group for group in _groups(plant) if not group.variant]


def _one(random, items):
    items = list(items)
    return [random.choice(items)] if items else []


def _with_rates(plant):
    return [device for device in plant.devices() if device.written != "vendor"]


def nest_each_channel(plant, random):
    for group in _plain_votes(plant):
        if all(device.written != "vendor" for device in group.own_devices()):
            group.channels[:] = [
                channel if isinstance(channel, Group) else Group(len(channel), [[device] for device in channel])
                for channel in group.channels
            ]


def write_rates_elsewhere(plant, random):
    for device in _with_rates(plant):
        if not device.diagnostic_h:
            places = {"tag", "model"} if device.coverage else {"tag", "model", "fmea"}
            device.written = random.choice(sorted(places - {device.written}))


def rename_and_reorder(plant, random):
    devices = plant.devices()
    for device, number in zip(devices, random.sample(range(100, 800), len(devices)), strict=True):
        device.tag = f"K{number}"
    for group in _groups(plant):
        if not group.staggered:
            random.shuffle(group.channels)
    for cause in plant.causes():
        cause.name = f"Now {cause.name[::-1]}"
    for scenario in plant.scenarios:
        scenario.causes.reverse()


def move_the_enabling_condition(plant, random):
    """200 a year × 0.1 for 20, and the other way round."""
    for cause in plant.causes():
        enabling = 0.1 if cause.enabling == 1 else 1
        cause.frequency, cause.enabling = float(f"{cause.frequency * cause.enabling / enabling:.9g}"), enabling


def move_the_service_factor(plant, random):
    for device in _one(random, _with_rates(plant)):
        factor = 2 if device.service_factor == 1 else 1
        scale = device.service_factor / factor
        device.du, device.dd, device.safe = device.du * scale, device.dd * scale, device.safe * scale
        device.service_factor = factor


def state_what_is_inherited(plant, random):
    for function in plant.functions:
        for group, care in function.groups():
            group.care = care


SAME = [
    nest_each_channel,
    nest_each_channel,
    write_rates_elsewhere,
    rename_and_reorder,
    move_the_enabling_condition,
    move_the_service_factor,
    state_what_is_inherited,
]


def more_hidden_faults(plant, random):
    for device in _one(random, plant.functions[0].subsystems[0].devices()):
        device.du *= random.choice([1.5, 5])


def harsher_service(plant, random):
    for device in _one(random, plant.devices()):
        device.service_factor *= 2


def slower_diagnostics(plant, random):
    for device in plant.devices():
        if device.written == "fmea":
            device.diagnostic_h = 8


def _tested_over_a_mission(plant):
    return plant.functions if all(function.care.mission_time for function in plant.functions) else []


def poorer_coverage(plant, random):
    for function in _one(random, _tested_over_a_mission(plant)):
        for device in _one(random, (device for device in function.devices() if device.written != "fmea")):
            device.coverage = (device.coverage or 1) * 0.8


def no_partial_tests(plant, random):
    for group in _groups(plant):
        group.care.partial_test_interval = group.care.partial_test_coverage = None


def longer_mission(plant, random):
    for function in _tested_over_a_mission(plant):
        function.care.mission_time *= 2


def rarer_tests(plant, random):
    """With time under test, a rarer test may be the better one."""
    if not any(function.test_downtime for function in plant.functions):
        for holder in [*plant.functions, *_groups(plant)]:
            if holder.care.proof_test_interval:
                holder.care.proof_test_interval *= 2


def slower_repairs(plant, random):
    for holder in [*plant.functions, *_groups(plant)]:
        if holder.care.mttr:
            holder.care.mttr *= 3


def alarms_for_trips(plant, random):
    for holder in [*plant.functions, *_groups(plant)]:
        if holder.care.on_detected_fault:
            holder.care.on_detected_fault = "alarm"


def more_common_cause(plant, random):
    for group in _groups(plant):
        group.beta *= 2


def a_blocked_tapping(plant, random):
    if all(function.low_demand for function in plant.functions):
        random.choice(_groups(plant)).fixed_pfd += 1e-3


def more_demands(plant, random):
    factor = random.choice([1.5, 10])
    for source in [*plant.causes(), *plant.event_trees]:
        source.frequency *= factor


def poorer_layers(plant, random):
    for cause in plant.causes():
        for layer in cause.layers:
            if not layer.function:
                layer.pfd *= 2


def less_tolerance(plant, random):
    for scenario in plant.scenarios:
        scenario.tolerable /= 3


def vaguer_data(plant, random):
    for device in plant.devices():
        if device.error_factor:
            device.error_factor *= random.choice([2, 10])


WORSE = [
    more_hidden_faults,
    more_hidden_faults,
    harsher_service,
    slower_diagnostics,
    poorer_coverage,
    no_partial_tests,
    longer_mission,
    rarer_tests,
    slower_repairs,
    alarms_for_trips,
    more_common_cause,
    a_blocked_tapping,
    more_demands,
    poorer_layers,
    less_tolerance,
    vaguer_data,
]
