"""Everything that can be shown: the project's own pages, each kind's page, and the blocks that an author can place."""

import pkgutil
from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import NamedTuple

from siltrace.analysis.blocks import register_block
from siltrace.assessment import Assessment
from siltrace.model.entry import Entry
from siltrace.model.kind import KINDS
from siltrace.views import kinds
from siltrace.views.document import Block
from siltrace.views.layout import KindPage, titled
from siltrace.views.model_names import model_pages
from siltrace.views.pages import actions, alerts, checklists, dashboard, hazard, models, registers
from siltrace.views.standing import standing_of_plant
from siltrace.views.trips import lists, matrix_page

ProjectSection = Callable[[Assessment], list[Block]]
"""Draws something about the whole project."""


class ProjectPage(NamedTuple):
    title: str
    build: ProjectSection
    menu: str = ""
    """Where it stands in the strip above each page; empty for a link of its own."""


PROJECT_PAGES: dict[str, ProjectPage] = {}
"""By the name in their URL, in the order of the strip above each page."""
PROJECT_BLOCKS: dict[str, ProjectSection] = {}


def _add_block(name: str, section: ProjectSection) -> None:
    register_block(name, None)
    PROJECT_BLOCKS[name] = section


def _under_status(section: ProjectSection, assessment: Assessment) -> list[Block]:
    return [*alerts.status_banner(standing_of_plant(assessment)), *section(assessment)]


def _add_register(
    name: str, title: str, menu: str, section: ProjectSection, *, page: ProjectSection | None = None
) -> None:
    """A page of the site and a block of the same name. Give `page` if the page shows more than the block."""
    _add_block(name, section)
    PROJECT_PAGES[name] = ProjectPage(title, partial(_under_status, page or section), menu)


def _hazards_and_risk(assessment: Assessment) -> list[Block]:
    return [*hazard.hazard_register(assessment), *titled("Risk matrix", hazard.risk_matrix(assessment))]


# The dashboard has the status in its own banner.
PROJECT_PAGES["dashboard"] = ProjectPage("Dashboard", dashboard.dashboard)
_add_block("dashboard", dashboard.dashboard)
_add_register("findings", "Findings", "", dashboard.findings)
_add_register("functions", "Safety functions", "Functions", registers.functions)
_add_register("sif-list", "SIF list", "Functions", registers.sif_list)
_add_register("traceability", "Traceability matrix", "Functions", registers.traceability)
_add_register("cause-and-effect", "Cause and effect", "Functions", matrix_page.cause_and_effect)
_add_register("trip-list", "Trip list", "Functions", lists.trip_list)
_add_register("hazards", "Hazards and risk", "Risk", hazard.hazard_register, page=_hazards_and_risk)
_add_block("risk-matrix", hazard.risk_matrix)
_add_register("layers", "Protection layers", "Risk", hazard.layer_register)
_add_register("devices", "Device index", "Hardware", registers.devices)
_add_register("io-list", "I/O list", "Hardware", lists.io_list)
_add_register("models", "Device models", "Hardware", models.model_register)
_add_register("schedule", "Proof test schedule", "Operation", registers.schedule)
# The block `actions` is an FMEA's own.
PROJECT_PAGES["actions"] = ProjectPage("Actions", partial(_under_status, actions.action_register), "Operation")
_add_block("action-register", actions.action_register)
_add_register("documents", "All documents", "Documents", registers.documents)
_add_register("checklists", "Checklists", "Documents", checklists.checklists)


def generated_pages(assessment: Assessment) -> dict[str, ProjectPage]:
    """Every page that has no file of its own: the registers, and one for each device model."""
    pages = dict(PROJECT_PAGES)
    for key, name in model_pages(assessment.analysis).items():
        model = assessment.analysis.plant.models[key]
        pages[name] = ProjectPage(f"Model {model.name}", partial(models.model_page, model))
    return pages


def _load_kind_pages() -> dict[str, KindPage]:
    """The `PAGE` of each module in `views/kinds`, with its blocks registered."""
    pages: dict[str, KindPage] = {}
    for module in pkgutil.iter_modules(kinds.__path__):
        page: KindPage = import_module(f"{kinds.__name__}.{module.name}").PAGE
        pages[page.kind.about.name] = page
    for kind in KINDS:
        if kind not in pages:
            raise LookupError(f"The kind {kind} has no page. Add a module for it to siltrace/views/kinds.")
        for name in pages[kind].blocks:
            register_block(name, kind)
    return pages


KIND_PAGES = _load_kind_pages()


def page_of(entry: Entry) -> KindPage:
    return KIND_PAGES[entry.about.name]
