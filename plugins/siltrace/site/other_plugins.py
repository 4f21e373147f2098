"""What siltrace does for particular plugins of other authors."""

from typing import TYPE_CHECKING

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import Files

if TYPE_CHECKING:
    from siltrace.site.pages import EntryPage


def has_print_site(config: MkDocsConfig) -> bool:
    plugin = config.plugins.get("print-site")
    return plugin is not None and bool(plugin.config.get("enabled", True))


def give_whole_page_to_print_site(page: "EntryPage") -> None:
    """It has kept the short form that is meant for search, which has no results."""
    if hasattr(page, "html"):
        page.html = page.for_printing()


def tell_redirects(config: MkDocsConfig, files: Files) -> None:
    """Listed before siltrace, it has noted the site's pages before the project's were among them."""
    targets = getattr(config.plugins.get("redirects"), "doc_pages", None)
    if targets is not None:
        targets.update({file.src_uri: file for file in files.documentation_pages()})


def clash_with_macros(config: MkDocsConfig) -> str:
    """A warning if both plugins would act on `[[ ]]`, and otherwise nothing."""
    macros = config.plugins.get("macros")
    for option, mark in macros.config.items() if macros else ():
        if option.endswith("_start_string") and str(mark).startswith("[["):
            return (
                f"`{option}` of the macros plugin is {mark}, which also starts siltrace's links and live values. "
                "Each would take the other's for its own. In mkdocs.yml give macros other marks, like <<< and >>>."
            )
    return ""
