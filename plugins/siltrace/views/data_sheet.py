"""A function in the printed SRS: a short data sheet, and its working for the appendix.

Both are cut from the page that the site shows, so nothing is calculated twice and no section can be left out.
"""

import re
from typing import NamedTuple

from siltrace.assessment import Assessment
from siltrace.model.function import Function
from siltrace.views import document as doc
from siltrace.views import html
from siltrace.views.pages.requirements import own_requirements
from siltrace.views.rendering import Rendered

WORKING = "appendix"
"""The anchor of a function's part of the appendix."""

_WORKING_SECTIONS = ("in-service", "rests-on", "uncertainty", "failure-rates", "calculation", "links")
"""By anchor. Every other section stands on the data sheet."""
_ORDER = ("requirements", "architecture", "budget", "ways-out", "trace", "text")
"""These follow the verdict and whatever qualifies it."""

# Users' text is escaped, so it cannot match either of these.
_SECTION_START = '<h2 id="'
_CAVEAT = re.compile(r'class="st-badge st-(?:bad|warn)"')


class Divided(NamedTuple):
    above: str
    """The data sheet, down to the author's notes."""
    below: str
    working: str


def _sections(markup: str) -> dict[str, str]:
    """By anchor. What stands before the first heading has an empty one."""
    opening, *sections = markup.split(_SECTION_START)
    return {"": opening} | {section[: section.index('"')]: _SECTION_START + section for section in sections}


def _is_working(anchor: str, section: str, function: Function) -> bool:
    """A section that marks something as missing or not met qualifies the verdict, and so stays beside it."""
    if anchor == "calculation":
        return True  # its marks are for cases that were tried, or repeat a finding
    if anchor == "in-service" and not function.in_service:
        return False  # it says that no test is ever due
    return anchor in _WORKING_SECTIONS and not _CAVEAT.search(section)


def divide(assessment: Assessment, function: Function, page: Rendered, *, has_general_requirements: bool) -> Divided:
    above, below = _sections(page.above), _sections(page.below)
    moved = [anchor for anchor, section in (*above.items(), *below.items()) if _is_working(anchor, section, function)]
    working = "".join((above if anchor in above else below).pop(anchor) for anchor in moved)
    if has_general_requirements and "requirements" in above:
        heading = doc.Heading("Requirements", "requirements")
        above["requirements"] = html.render([heading, *own_requirements(assessment, function)])
    if moved:
        titles = {anchor: title for title, anchor in (*page.contents_above, *page.contents_below)}
        links = doc.joined([doc.Link(titles[anchor], "", anchor) for anchor in moved], " · ")
        above["verdict" if "verdict" in above else ""] += html.render(
            [doc.note((doc.Link("In the appendix", "", WORKING), ": ", links))]
        )
    last = [above.pop(anchor) for anchor in _ORDER if anchor in above]
    return Divided("".join([*above.values(), *last]), "".join(below.values()), working)
