"""References in running text, on entries and on the project's plain pages."""

from collections.abc import Iterator

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.mentions import live_value, mentions, placement
from siltrace.model.body import Body, local_target
from siltrace.model.entry import Entry
from siltrace.model.findings import BadInput, Finding, Location, suggestion
from siltrace.reading.tree import Tree


def broken_prose(analysis: Analysis) -> Iterator[Finding]:
    for entry in analysis.project.entries.values():
        yield from _broken(analysis, entry.file, entry.content.body, entry)
    for page in analysis.project.pages:
        yield from _broken(analysis, page.file, page.body, None)


def _broken(analysis: Analysis, file: str, body: Body, entry: Entry | None) -> Iterator[Finding]:
    owner = entry.id if entry else ""
    for mention in mentions(analysis, body):
        where = Location(file, body.first_line + mention.line)
        if mention.target is None:
            known = (other.id for other in analysis.project.entries.values())
            hint = (
                f"{suggestion(mention.text, known)}Correct it, or put it in `backticks` if it is not in this project."
            )
            yield Finding("broken-link", owner, mention.text, where, f"There is no entry {mention.text}.", hint)
        elif mention.path and mention.target.entry.knows("title"):
            try:
                live_value(analysis, mention.target.entry, mention.path)
            except BadInput as fault:
                yield fault.finding(owner, f"{mention.text}:{mention.path}", where)
    for block in body.placements:
        try:
            placement(analysis, block.request, entry)
        except BadInput as fault:
            yield fault.finding(owner, block.request.strip(), Location(file, body.first_line + block.start))
    for link in body.links:
        if (path := local_target(file, link.target)) and (hint := _why_missing(analysis.tree, path)):
            problem = f"The link to {link.target} leads to no file."
            yield Finding("broken-link", owner, link.target, Location(file, link.line), problem, hint)


def _why_missing(tree: Tree, path: str) -> str:
    if "\\" in path:
        return "Write / between folders, also on Windows."
    if path in tree.paths or (path.split("/")[0] == ".." and tree.exists_outside(path)):
        return ""
    return f"{suggestion(path, tree.files)}Name it from this page's folder; letter case counts."
