"""What the cells of lists and matrices say: tags, votes, directions, actions and marks."""

import re
from functools import lru_cache
from typing import NamedTuple

from siltrace.model import quantities
from siltrace.model.fields import is_answer
from siltrace.model.findings import BadInput, quoted
from siltrace.model.quantities import normalised
from siltrace.model.trip_keys import ACTIONS


def _meanings(words: dict[str, str]) -> dict[str, str]:
    return {word: meaning for meaning, listed in words.items() for word in listed.split(";")}


_ACTIONS = _meanings(
    {
        "close": "close;closes;closed;shut;schließen;schliessen;schließt;zu;fermer;fermeture;cerrar;cierre;stenge",
        "open": "open;opens;opened;öffnen;öffnet;auf;ouvrir;ouverture;abrir;apertura;åpne",
        "stop": "stop;stops;stopped;stopp;stoppen;arrêt;arrêter;parar;paro",
        "start": "start;starts;starten;démarrer;marche;arrancar",
        "on": "on;switch on;ein;einschalten",
        "off": "off;switch off;aus;ausschalten;abschalten",
        "alarm": "alarm;alarme;alarma",
        # These say that the device acts, and not how.
        "": "safe state;trip;trips;shutdown;shut down;activate;de-energize;de-energise;energize;energise",
    }
)
_LETTERS = {"c": "close", "cl": "close", "o": "open", "op": "open"}
"""S may be stop or start, and A alarm or activate."""
_CROSSES = frozenset("x×✓✔✗✘●•■◼")
_TRIP_MODES = _meanings(
    {
        "de-energize": "dtt;det;dts;deenergize;deenergized;ne;normallyenergized;ruhestrom;ruhestromprinzip",
        "energize": "ett;ets;energize;energized;nde;normallydeenergized;arbeitsstrom;arbeitsstromprinzip",
    }
)
_DIRECTIONS = _meanings(
    {
        "high": "h;hh;hhh;hi;hihi;high;rising;increasing;above;max;maximum;hoch;haut;haute;alto;alta;høy;hoog;>;>=;≥;↑",
        "low": "l;ll;lll;lo;lolo;low;falling;decreasing;below;min;minimum;tief;niedrig;bas;basse;bajo;baja;lav;laag"
        ";<;<=;≤;↓",
        "state": "state;digital;discrete;binary;binär",
    }
)
_TIME_UNITS = _meanings(
    {
        "s": "sek;sekunden;secondes;segundos",
        "min": "minuten;minutos",
        "h": "std;stunden;heures;horas",
        "days": "tage;jours;días",
        "months": "monat;monate;mon;mois;meses;mnd;maanden",
        "years": "jahr;jahre;an;ans;año;años;år;jaar",
    }
)
_TAG = re.compile(
    r"(?<![\w+=./-])(?:[A-Z]{2,5} [0-9]{2,}|[+=]?(?:[0-9]+[A-Z]?[-_]?)?[A-Z][A-Za-z_.-]*[0-9])(?:[\w+=./-]*\w)?"
)
_BETWEEN_TAGS = re.compile(r"[,;\n→]|\s+(?:and|or|und|oder|[&+])\s+|\s+/\s+(?=\S\S)", re.IGNORECASE)
_VOTE = re.compile(r"(?<![\w/])([0-9]+) ?(?:oo|v|/|aus|von|sur|de|out of|of) ?([0-9]+)(d(?:-nt)?)?\b|\bany(?: of \d+)?")
_PER = re.compile(r"\s*\(?(?:per|each|in each|on each|je|pro|par|por)\b")
_DELAYED = re.compile(r"(.+?) ?(?:after |nach |[(,] ?)?([0-9][0-9.,]* ?(?:ms|s|sec|min|h))\)?")


class Mark(NamedTuple):
    action: str
    delay: str = ""
    is_credited: bool = True


def tags_in(text: str) -> list[str]:
    """The words of a text that are written like a tag."""
    return [tag for tag in _TAG.findall(text[:300]) if not re.match(r"(?i)sil ?[0-4]$|[0-9]+oo[0-9]", tag)]


@lru_cache(maxsize=1 << 14)
def starts_with_tag(text: str) -> bool:
    return any(text.startswith(tag) for tag in tags_in(text)[:1])


def listed_tags(text: str, *, may_be_words: bool = False) -> list[str]:
    """`XV-100-1 Close XV-100-2 Close` names two valves. A logic solver may have a name of several words."""
    if enclosed := re.fullmatch(r"\(([^()]*)\)", text):
        text = enclosed[1]
    parts = [part.strip() for part in _BETWEEN_TAGS.split(text) if part.strip() and is_answer(part)]
    parts = [part for part in parts if not part.endswith("(design)")]  # as exported, a channel without a device yet
    if may_be_words:
        return parts
    tags: list[str] = []
    for part in parts:
        if tags and re.fullmatch("[A-Z]", part) and re.search("[0-9][A-Z](/[A-Z])*$", tags[-1]):
            tags[-1] += f"/{part}"  # PT-1A, B, C
        else:
            tags += _tags_among_words(part)
    return tags


def _tags_among_words(part: str) -> list[str]:
    if tags_in(part) == [part]:
        return [part]
    return [word for word in part.split() if re.fullmatch(r"[^()]*[^\W\d][^()]*[0-9][^()]*", word)] or [part]


def action_of(text: str) -> str | None:
    """None if the text is no action, and empty if it only says that the device acts."""
    return _ACTIONS.get(normalised(text).strip(" .:()-"))


def actions_in(text: str) -> set[str]:
    """The actions among other words, as in `Close inlet valve`. `on` and `off` are too common to tell."""
    words = [word for word in re.findall(r"[^\W\d]+", normalised(text)) if len(word) > 3]
    return {action for word in words if (action := _ACTIONS.get(word))}


def is_cross(text: str) -> bool:
    return text.lower().strip("()") in _CROSSES


def mark_of(text: str) -> Mark:
    """`X`, `(X)`, `C`, `Close`, or one of those with a delay. Raises `BadInput`."""
    word, delay = normalised(text), ""
    if delayed := _DELAYED.fullmatch(word):
        word, delay = delayed[1].strip(), f"{quantities.duration(delayed[2]) * 3600:.12g} s"
    action = "" if is_cross(word) else _LETTERS.get(word.strip("()"), action_of(word))
    if action is None:
        hint = f"A mark is X, or one of: {', '.join(ACTIONS)}. It may have a delay, like `close after 5 s`."
        raise BadInput(f"{quoted(text)} is not a known mark or action.", hint)
    return Mark(action, delay, is_credited=not word.startswith("("))


def is_mark(text: str) -> bool:
    try:
        mark_of(text)
    except BadInput:
        return False
    return True


def trip_mode_of(text: str) -> str | None:
    word = re.sub(r"\W|to.?trip|to.?safe", "", normalised(text).partition("(")[0])
    return _TRIP_MODES.get(word.replace("ise", "ize"))


def direction_of(text: str) -> str | None:
    """`HH`, `High-high` and `Low level`. A text with both directions has none."""
    words = re.findall(r"[^\W\d]+|[<>]=?|[≥≤↑↓]", normalised(text))
    words = [re.sub(r"^[a-z][asz]{1,2}(hh?|ll?)$", r"\1", word) if text.isupper() else word for word in words]
    found = {_DIRECTIONS[word] for word in words if word in _DIRECTIONS and (len(words) == 1 or word not in "hl")}
    return found.pop() if len(found) == 1 else None


def time_unit(text: str) -> str:
    """The unit as siltrace spells it. Empty if it is no unit of time."""
    word = normalised(text).removeprefix("in ").rstrip(".")
    return word if quantities.hours_in(word) else _TIME_UNITS.get(word, "")


def votes_of(text: str) -> tuple[str, str]:
    """The vote, and the vote within each of its members if there is one. Raises `BadInput`."""
    words = normalised(text)
    found = list(_VOTE.finditer(words))
    votes = [f"{one[1]}oo{one[2]}{(one[3] or '').upper()}" if one[1] else "any" for one in found]
    for vote in votes:
        quantities.voting(vote)
    inner = [
        n for n, one in enumerate(found) if _PER.match(words, one.end()) or re.search("[x×] ?$", words[: one.start()])
    ]
    if len(votes) == 1 and inner:
        return "any", votes[0]
    if len(votes) == 1 and re.fullmatch(r"( voting| of rows [0-9., ]+)?", words.replace(found[0][0], "", 1)):
        return votes[0], ""
    if len(votes) == 2 and len(inner) == 1:
        return votes[1 - inner[0]], votes[inner[0]]
    if len(votes) == 2 and re.fullmatch(r" ?(\(|of )", words[found[0].end() : found[1].start()]):
        return votes[0], votes[1]
    raise BadInput(f"{quoted(text)} is not a voting.", "Write it like 2oo3, or like 1oo2 per pass, any of 4.")


def is_vote(text: str) -> bool:
    return bool(re.match(r"[0-9]+ ?(?:oo|v|aus) ?[0-9]", normalised(text)))
