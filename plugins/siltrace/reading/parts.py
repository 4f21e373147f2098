"""Give each entry with `part_of` the revision and signatures of its document. All entries made here are copies."""

from dataclasses import replace

from siltrace import display
from siltrace.model.entry import SIGNED_KEYS, Entry
from siltrace.model.findings import BadInput, Finding, suggestion
from siltrace.model.srs import Srs
from siltrace.model.typical import Typical


def with_documents(entries: dict[str, Entry], settings: Srs, findings: list[Finding]) -> dict[str, Entry]:
    """The entries, each signed as its document is. `findings` gains the mistakes of `part_of`, each once."""
    documents = _Documents(entries, settings)
    signed = {key: documents.signed(entry) for key, entry in entries.items()}
    for mistake, parts in documents.mistakes.items():
        findings.append(replace(mistake, also_on=tuple(part for part in parts if part != mistake.entry)))
    return signed


def _stated(entry: Entry) -> list[str]:
    """The signed keys that stand in the entry's own file."""
    origin = entry.origin
    return [name for name in SIGNED_KEYS if name in origin.places and name not in origin.inherited]


def _is_passed_on(entry: Entry) -> bool:
    return "part_of" in entry.origin.inherited | entry.origin.from_typical


def _stands_alone(entry: Entry) -> bool:
    """Its own revision sets aside a `part_of` that it only inherits. A signed typical only passes that key on."""
    if isinstance(entry, Typical):
        return bool(_stated(entry))
    return _is_passed_on(entry) and "revision" in _stated(entry)


def _unknown(entry: Entry) -> Entry:
    """What a lost document would have given is unread, which is not the same as missing."""
    lost = set(SIGNED_KEYS) - entry.origin.typed.keys()
    return entry.model_copy(update={"origin": replace(entry.origin, unread=entry.origin.unread | lost)})


def _without_part_of(entry: Entry) -> Entry:
    own = entry.origin
    origin = replace(
        own,
        typed={name: value for name, value in own.typed.items() if name != "part_of"},
        inherited=own.inherited - {"part_of"},
        from_typical=own.from_typical - {"part_of"},
    )
    return entry.model_copy(update={"part_of": None, "origin": origin})


class _Documents:
    """Follows `part_of` from an entry to the document that is signed."""

    def __init__(self, entries: dict[str, Entry], settings: Srs) -> None:
        self._entries, self._settings = entries, settings
        self.mistakes: dict[Finding, list[str]] = {}
        """Each with the IDs of the entries that it leaves unsigned."""

    def signed(self, entry: Entry) -> Entry:
        if _stands_alone(entry):
            return entry if isinstance(entry, Typical) else _without_part_of(entry)
        if not entry.knows("part_of"):
            return entry if "revision" in _stated(entry) else _unknown(entry)
        if entry.part_of is None:
            if "part_of" not in entry.origin.places:
                return entry
            self._report(entry, entry, BadInput("`part_of` has no value.", "Name a document, or delete the line."))
            return _unknown(entry)
        self._refuse_own_signatures(entry)
        document = self._document_of(entry)
        return self._signed_as(entry, document) if document else _unknown(entry)

    def _report(self, part: Entry, entry: Entry, fault: BadInput) -> None:
        """A mistake in the `part_of` of `entry`, in the file where that is written."""
        writer = entry.id
        if _is_passed_on(entry):
            writer = entry.origin.typical if "part_of" in entry.origin.from_typical else self._settings.id
        self.mistakes.setdefault(fault.finding(writer, "part_of", entry.at("part_of")), []).append(part.id)

    def _refuse_own_signatures(self, entry: Entry) -> None:
        """Of two revisions, or two statuses, nobody could tell which one holds."""
        defaults = self._settings.defaults
        writer, names = entry.id, _stated(entry)
        if not names and defaults and "part_of" in entry.origin.inherited:
            writer, names = self._settings.id, [name for name in SIGNED_KEYS if name in entry.origin.inherited]
        if not names or entry.part_of is None:
            return
        keys = display.listed([f"`{name}`" for name in names])
        problem = f"{keys} cannot stand with `part_of`, which gives this entry those of {entry.part_of.text}."
        other_way = "give this entry a `revision` of its own" if _is_passed_on(entry) else "delete `part_of`"
        hint = f"Delete {keys}, or {other_way}." if writer == entry.id else "Keep one or the other under `defaults`."
        finding = BadInput(problem, hint).finding(writer, names[0], entry.at(names[0]))
        self.mistakes.setdefault(finding, []).append(entry.id)

    def _document_of(self, entry: Entry) -> Entry | None:
        """The end of the chain, since a document may itself be part of another."""
        chain = [entry]
        while (named := chain[-1].part_of) and not _stands_alone(chain[-1]):
            document = self._entries.get(named.key)
            if document is None:
                close = suggestion(named.text, [other.id for other in self._entries.values()])
                hint = f"{close}Name the entry that holds the signatures."
                self._report(entry, chain[-1], BadInput(f"No entry has the ID {named.text}.", hint, rule="broken-link"))
                return None
            if document in chain:
                self._report_ring(entry, chain[chain.index(document) :])
                return None
            chain.append(document)
        return chain[-1] if chain[-1].knows("part_of") or _stated(chain[-1]) else None

    def _report_ring(self, part: Entry, ring: list[Entry]) -> None:
        ring = sorted(ring, key=lambda entry: entry.key)
        problem = f"{display.listed([entry.id for entry in ring])} are part of each other, so none of them is signed."
        if len(ring) == 1:
            problem = f"{ring[0].id} is part of itself."
        self._report(part, ring[0], BadInput(problem, "Give the document its own `revision`, without `part_of`."))

    def _signed_as(self, entry: Entry, document: Entry) -> Entry:
        own, given = entry.origin, document.origin
        unread = (own.unread - set(SIGNED_KEYS)) | (given.unread & set(SIGNED_KEYS))
        if document.lacks("revision"):
            unread.add("revision")
            if "revision" not in document.required:
                problem = f"Other entries are part of {document.id}, but it has no `revision`."
                fault = BadInput(problem, "Give it one, like `revision: A`.", rule="missing-field")
                finding = fault.finding(document.id, "revision", document.at("revision", "id"))
                self.mistakes.setdefault(finding, []).append(entry.id)
        origin = replace(
            own,
            # They are not among its `typed` keys, so a mistake in them is found in the document alone.
            typed={name: value for name, value in own.typed.items() if name not in SIGNED_KEYS},
            places=own.places | dict.fromkeys(SIGNED_KEYS, entry.at("part_of")),
            unread=unread,
            inherited=own.inherited | set(SIGNED_KEYS),
            document=document.id,
        )
        return entry.model_copy(update={name: getattr(document, name) for name in SIGNED_KEYS} | {"origin": origin})
