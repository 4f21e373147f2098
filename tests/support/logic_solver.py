"""A small safety PLC, and a rig that runs acceptance cases on it from the JSON report. It imports nothing of siltrace.

A program is plain data. A vote is {"m", "members"}, with "delay" where it has a timer. A member is a vote, or a
channel: {"tag", "wired_to", "high", "setpoint"}.
"""

NORMAL_BAR = 50.0


def channels_in(node):
    return [node] if "tag" in node else [channel for member in node["members"] for channel in channels_in(member)]


def votes_in(node):
    return [] if "tag" in node else [node, *(vote for member in node["members"] for vote in votes_in(member))]


class Plc:
    def __init__(self, program):
        self.program, self.now = program, 0.0
        self.inputs, self.bypassed, self.faulty, self.standing_since = {}, set(), set(), {}
        self.tripped_at, self.override_until, self.has_power, self.is_demanded = None, 0.0, True, False

    def sees(self, channel):
        value = self.inputs.get(channel["wired_to"], NORMAL_BAR)
        return value >= channel["setpoint"] if channel["high"] else value <= channel["setpoint"]

    def _holds(self, node):
        if "tag" in node:
            if node["tag"] in self.bypassed:
                return False
            return self.program["fault_trips"] if node["wired_to"] in self.faulty else self.sees(node)
        stands = sum([self._holds(member) for member in node["members"]]) >= node["m"]
        if not stands or node.get("defeated_by") in self.bypassed:
            self.standing_since.pop(id(node), None)
            return False
        due = self.standing_since.setdefault(id(node), self.now + node.get("delay", 0))
        return self.now >= due

    def scan(self):
        self.is_demanded = self._holds(self.program["vote"]) and self.now >= self.override_until
        if self.is_demanded and self.tripped_at is None:
            self.tripped_at = self.now
        if not self.is_demanded and not self.program["latches"]:
            self.tripped_at = None

    def wait(self, seconds):
        end = self.now + seconds
        while self.now < end:
            self.now = min(
                time for time in (*self.standing_since.values(), self.override_until, end) if time > self.now
            )
            self.scan()

    def output(self, device):
        """Its action, or None while it stands as in normal running."""
        effect = self.program["effects"].get(device)
        if effect is None:
            return None
        is_due = self.tripped_at is not None and self.now >= self.tripped_at + effect["delay"]
        return effect["action"] if (is_due or not self.has_power) != effect.get("reversed", False) else None

    def alarms(self):
        channels = channels_in(self.program["vote"])
        return {channel["tag"] for channel in channels if self.sees(channel) or channel["wired_to"] in self.faulty}

    def do(self, step):
        tags = step["tags"]
        match step["do"]:
            case "set":
                self.inputs |= dict.fromkeys(tags, step["value"])
            case "restore":
                self.inputs |= dict.fromkeys(tags, NORMAL_BAR)
            case "wait":
                self.wait(step["value"])
            case "reset":
                self.tripped_at = self.tripped_at if self.is_demanded or self.program.get("no_reset") else None
            case "bypass":
                self.bypassed |= set(tags)
            case "end bypass":
                self.bypassed -= set(tags) - {self.program.get("stays_bypassed")}
            case "override":
                self.override_until = self.now + self.program["override"]
            case "end override":
                self.override_until = self.now
            case "fault":
                self.faulty |= set(tags)
            case "cut power":
                self.has_power = False
            case unknown:
                raise AssertionError(f"The rig cannot {unknown}")
        self.scan()

    def shows(self, step, effects):
        tags = set(step["tags"])
        match step["do"].removeprefix("expect "):
            case "trip":
                return self.tripped_at is not None
            case "no trip":
                return self.tripped_at is None
            case "effect":
                return all(self.output(tag) == effects[tag] for tag in tags)
            case "no effect":
                return all(self.output(tag) is None for tag in tags)
            case "alarm":
                return tags <= self.alarms()
            case "no alarm":
                return tags.isdisjoint(self.alarms())
            case "bypass shown":
                return tags <= self.bypassed
            case unknown:
                raise AssertionError(f"The rig cannot see {unknown}")


def passes(program, case):
    plc = Plc(program)
    plc.scan()
    for step in case["steps"]:
        if not step["do"].startswith("expect"):
            plc.do(step)
        elif not plc.shows(step, case["effects"]):
            return False
    return True


def votes_to_trip(node, tripped):
    """The bare logic, for a rig that knows only a case's `tripped` and `trips`."""
    if "tag" in node:
        return node["wired_to"] in tripped
    return sum(votes_to_trip(member, tripped) for member in node["members"]) >= node["m"]
