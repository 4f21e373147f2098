"""The text of a new entry, as a person would write it."""

from dataclasses import dataclass, field

from siltrace.model.identifiers import follows_scheme, kind_of, slug
from siltrace.model.paste import yaml_text

SRS_ID = "SRS-Plant"


def line(key: str, value: str | list[str], comment: str = "") -> str:
    return with_comment(f"{yaml_text(key)}: {yaml_text(value)}", comment)


def with_comment(text: str, comment: str) -> str:
    return f"{text}  # {' '.join(comment.split())}" if comment else text


def under(key: str, lines: list[str]) -> list[str]:
    """Nothing, if there is nothing to put under the key."""
    return [f"{key}:", *(f"  {text}" for text in lines)] if lines else []


def item(lines: list[str]) -> list[str]:
    """Keys as one item of a list."""
    return [f"- {lines[0]}", *(f"  {text}" for text in lines[1:])]


@dataclass
class Draft:
    kind: str
    id: str
    title: str
    folder: str
    keys: list[str] = field(default_factory=list)
    body: str = ""

    @property
    def path(self) -> str:
        """In the project, without the ending."""
        return "index" if self.kind == "srs" else f"{self.folder}/{slug(self.id)}"

    def text(self) -> str:
        is_evident = kind_of(self.id) == self.kind and follows_scheme(self.id)
        kind = [] if is_evident else [line("kind", self.kind)]
        lines = ["---", line("id", self.id), *kind, line("title", " ".join(self.title.split())), *self.keys, "---"]
        return "\n".join(lines) + "\n" + (f"\n{self.body}\n" if self.body else "")
