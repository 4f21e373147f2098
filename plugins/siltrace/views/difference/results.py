"""What a change does to the functions' results."""

from collections import Counter

from siltrace import display
from siltrace.analysis.verification import Verification
from siltrace.review.comparison import Move
from siltrace.views.difference.limits import cut_table
from siltrace.views.document import Table

_STATES = {"fail": "failing", "unknown": "without a verdict", "pass": "passing"}
_VERDICTS = tuple(_STATES)


def _arrow(before: str, after: str) -> str:
    return before if before == after else f"{before} → {after}"


def _result(found: Verification | None, other: Verification | None) -> str:
    if found is None:
        return "(none)"
    value, rival = found.result(), other.result() if other else None
    # Enough digits to tell the two sides apart, without showing float noise.
    is_near = value is not None and rival is not None and display.scientific(value) == display.scientific(rival)
    return f"{value:.4E}" if is_near and value != rival else display.scientific(value, found.limit_value)


def _outcome(before: Verification, after: Verification) -> str:
    old, new = before.function.sil, after.function.sil
    target = display.target_sil(old)
    if after.verdict == before.verdict:
        if old != new:
            return f"target {target} → {display.target_sil(new)}, verdict {after.verdict}"
        return {"pass": f"still {target}", "fail": "still fails", "unknown": "still has no verdict"}[after.verdict]
    if after.verdict == "fail":
        is_lower = before.verdict == "pass" and (after.sil_achieved or 0) < (old or 0)
        return f"no longer {target}" if is_lower else "fails its target"
    return f"now meets {display.target_sil(new)}" if after.verdict == "pass" else "can no longer be verified"


def hardware_of(move: Move) -> str:
    """A sentence for each subsystem whose SFF moved."""
    if move.before is None or move.after is None:
        return ""
    earlier = {subsystem.name: subsystem.rates for subsystem in move.before.subsystems}
    sentences = ""
    for subsystem in move.after.subsystems:
        old, new = earlier.get(subsystem.name), subsystem.rates
        if old and new and display.percent(old.sff) != display.percent(new.sff):
            sentences += f"{subsystem.name}: SFF {display.percent(old.sff)} → {display.percent(new.sff)}. "
    return sentences


def story_of(move: Move) -> str:
    """It follows the function's ID."""
    function, before, after = move
    if after is None:
        return "it is no longer verified."
    stage = " (specification stage)" if function.stage == "specification" else ""
    if before is None:
        achieved = f"{after.measure} {_result(after, None)}, {after.achieved_label}"
        return f"{achieved}, margin {display.percent(after.margin, 0.0)}, verdict {after.verdict}{stage}."
    story = (
        f"{after.measure} {_arrow(_result(before, after), _result(after, before))}, {_outcome(before, after)}{stage}."
    )
    if before.achieved_label != after.achieved_label:
        story += f" Achieved {before.achieved_label} → {after.achieved_label}."
    if before.limit_value != after.limit_value:
        story += f" Limit {_arrow(*(display.scientific(side.limit_value) for side in (before, after)))}."
    return f"{story} Margin {_arrow(*(display.percent(side.margin, 0.0) for side in (before, after)))}."


def results_table(moves: list[Move], most: int) -> Table:
    rows = []
    for function, before, after in moves:
        sides = [
            [
                found.verdict,
                found.achieved_label,
                _result(found, other),
                display.scientific(found.limit_value),
                display.percent(found.margin, 0.0),
            ]
            if found
            else ["(none)"] * 5
            for found, other in ((before, after), (after, before))
        ]
        rows.append([function.id, *map(_arrow, *sides)])
    return cut_table("Results", ["Function", "Verdict", "Achieved", "PFDavg or PFH", "Limit", "Margin"], rows, most)


def now_misses(move: Move) -> bool:
    """It fails, and did not before."""
    fails_before = move.before is not None and move.before.verdict == "fail"
    return move.after is not None and move.after.verdict == "fail" and not fails_before


def worst_first(move: Move) -> tuple[int, float]:
    """By verdict, and then by how much of its limit the result takes."""
    if move.after is None:
        return _VERDICTS.index("unknown"), 0.0
    result, limit = move.after.result(), move.after.limit_value
    return _VERDICTS.index(move.after.verdict), -result / limit if result and limit else 0.0


def summary(moves: list[Move]) -> str:
    """Many moves in one line."""
    fates: Counter[str] = Counter()
    for _, before, after in moves:
        if before is None or after is None:
            fates["added" if after else "removed"] += 1
        else:
            fates[f"{'still' if before.verdict == after.verdict else 'now'} {_STATES[after.verdict]}"] += 1
    counts = ", ".join(f"{count:,} {fate}" for fate, count in fates.items())
    return f"{display.counted(len(moves), 'more function')}: {counts}."
