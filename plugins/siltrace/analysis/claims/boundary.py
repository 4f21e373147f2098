"""Credit for what a function leaves out: a device that is in no channel adds nothing to its PFDavg."""

import re
from collections.abc import Iterator
from dataclasses import replace

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.claims.claim import Claim, unsupported
from siltrace.model.function import Function
from siltrace.model.identifiers import DEFAULT_TAG_PATTERN, Reference, tag_key
from siltrace.model.paste import mapping_lines
from siltrace.model.tags import bare, expanded, overlap

_TAG = re.compile(
    r"[+=]?(?:\b[A-Z]{1,4}V (?=[0-9]{2}))?(?:[A-Za-z0-9]{1,12}[-_.]){0,6}[A-Za-z0-9]{0,20}[0-9]"
    r"(?:[A-Za-z](?:/[A-Za-z])+\b|[A-Z](?![a-z]))?"
)
"""Up to its last digit and letter suffix, so that an ending or a compound word around it is left off."""
_MORE_NUMBERS = re.compile(r"(?:/| ?[,&+] ?-?| (?:and|und|og|och|en|et|y) -?)([0-9]+)\b(?![-.][A-Za-z0-9])")
_DASHES = str.maketrans(dict.fromkeys("−–—‐‑‒", "-"))
# By ISA 5.1 a valve's letters end in V (XV, SDV, 21-ESDV-104), though V alone is a vessel. By KKS they are AA.
_VALVE = re.compile(r"(?:.*[^A-Z])?(?:[A-Z]{1,4}V[ _-]?[0-9]{2}|[A-Z]{1,4}V[_-][0-9]|[0-9]AA[0-9]{3}).*", re.IGNORECASE)
_LETTERS = re.compile(r"([A-Z]{2,5})[_-]?[0-9].*", re.IGNORECASE)


def _tags_in(text: str) -> Iterator[str]:
    """`XV-101/102`, `XV-101 & 102` and `XV-101A/B` each name two devices."""
    text = text.translate(_DASHES)
    for found in _TAG.finditer(text):
        yield from expanded(found[0])
        stem, end = found[0].rstrip("0123456789"), found.end()
        while (more := _MORE_NUMBERS.match(text, end)) and len(stem + more[1]) == len(found[0]):
            yield stem + more[1]
            end = more.end()


def _letters(tag: str) -> str:
    """The letters that begin a tag, like `xv` of `XV-101`; empty if it is not of that form."""
    if found := _LETTERS.fullmatch(tag):
        return found[1].lower()
    return ""


def _letters_of_final_elements(function: Function) -> set[str]:
    letters = set()
    for group in function.subsystems:
        if group.role == "final":
            for tag in group.tags():
                letters.add(_letters(tag.text))
    return letters - {""}


def _bom_tags(analysis: Analysis) -> dict[str, str]:
    """By their letters and digits, with and without the location that some have in front."""
    tags = {}
    for first, *_ in analysis.plant.parts.values():
        text = first.tag.text
        if not text.isalpha():
            tags[bare(text)] = tags[bare(re.sub(r"^[+=][^-]*-", "", text))] = text
    return tags


def _named_in_safe_state(analysis: Analysis, function: Function) -> Iterator[str]:
    """The valves and BOM devices that it names. They are told by their tags, whatever the language around them."""
    if function.effects or not function.knows("effects"):
        return  # its effects say what it acts on, and the words are only a remark
    like_a_final_element = _letters_of_final_elements(function)
    on_boms = analysis.remembered(_bom_tags)
    for tag in _tags_in(function.safe_state):
        is_device = re.fullmatch(DEFAULT_TAG_PATTERN, tag) or _letters(tag) in like_a_final_element
        if is_device or _VALVE.fullmatch(tag) or (bare(tag) in on_boms and not tag.isdigit()):
            yield tag
    # A tag may also have no digit, like `ESD-INLET`. But a device called `Pump` is only a word in a sentence.
    for word in re.findall(r"[^\W\d_]+(?:[-_][^\W\d_]+)+\b(?![-_.]?[0-9])", function.safe_state):
        if tag_key(word) in analysis.plant.parts:
            yield word


def _excluded_with_dangerous_data(analysis: Analysis, function: Function) -> Iterator[str]:
    """The devices that an FMEA or a sheet excludes, though their own data says that they can fail dangerously."""
    plant = analysis.plant
    for part in plant.dangerous_parts.serving(function):
        key = part.tag.key
        is_counted = plant.has_in_channel(function, key) or key in analysis.inventories[function].modes
        if not is_counted and plant.why_excluded(function, key):
            yield part.tag.text


def _left_out(analysis: Analysis, function: Function) -> dict[str, str]:
    """Each device that is neither in the function nor declared outside, with the sign that it belongs there."""
    accounted = _accounted_for(analysis, function)
    signs = dict.fromkeys(_excluded_with_dangerous_data(analysis, function), "has dangerous rates in its failure data")
    signs |= dict.fromkeys(_named_in_safe_state(analysis, function), "is named in the safe state")
    left_out = {}
    for tag, sign in signs.items():
        if not any(overlap(tag, other.text) for other in accounted):
            left_out[tag] = sign
    return left_out


def _accounted_for(analysis: Analysis, function: Function) -> list[Reference]:
    """The devices that are in the function, declared outside it, or reported by another rule."""
    tags = list(function.left_outside.values())
    for spec in function.subsystems:
        tags += spec.tags()
    for group in analysis.verifications[function].groups:
        tags += group.second_shutoff
    # One that has dangerous rates and no excuse at all is the rule `unallocated-device`.
    for mode in analysis.unallocated(function):
        tags.append(mode.tag)
    for part in analysis.unallocated_parts(function):
        tags.append(part.tag)
    return tags


def boundary_claims(analysis: Analysis, function: Function) -> Iterator[Claim]:
    otherwise = "Its failures would add to the result."
    for tag in function.left_outside.values():
        yield Claim(f"{tag.text} is left out", function.outside[tag], function, tag.where, otherwise=otherwise)
    # Until the final elements have their tags, any device that is named may be one of them.
    finals = [group for group in function.subsystems if group.role == "final"]
    if not finals or not all(group.channels for group in finals) or not function.knows("outside", "subsystems"):
        return
    if not (left_out := _left_out(analysis, function)):
        return
    tags = display.listed(left_out)
    signs = " ".join(f"{tag} {sign}." for tag, sign in list(left_out.items())[:3])
    problem = f"No channel of {function.id} has {tags}, so the figures leave that out. {signs}"
    hint = "Add each to a channel, or say in the function why it is outside."
    where = function.at("outside", "safe_state")
    gap = unsupported(function, "outside", where, problem, hint, mapping_lines("outside", left_out, "TBD"))
    hint = "Add each to a channel, or say why it is outside: in each function, or under `defaults` in the SRS entry."
    problem = f"No channel has {tags}, so the figures leave that out. {signs}"
    srs = analysis.settings
    if srs.id:
        gap = replace(gap, cause=unsupported(srs, "outside", srs.at("defaults"), problem, hint, gap.paste))
    yield Claim(f"Leaving out {tags}", "", function, where, otherwise=otherwise, gap=gap)
