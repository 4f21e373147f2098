"""What the commands share: the project's folder, and output that suits any console."""

import codecs
import io
import sys
from pathlib import Path

import click

FOLDER = click.Path(file_okay=False, path_type=Path)
project_option = click.option(
    "--project", "folder", type=FOLDER, help="The project's folder; by default the one that mkdocs.yml names."
)

_SPELT_OUT = {"λ": "lambda ", "β": "beta", "→": "->", "−": "-", "—": "-", "×": "x", "≥": ">=", "≤": "<="}


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(_SPELT_OUT.get(char, "?") for char in error.object[error.start : error.end]), error.end


def prepare_streams() -> None:
    """A Windows pipe is in a legacy code page that has no λ."""
    codecs.register_error("siltrace", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="siltrace")


def echo_document(text: str) -> None:
    """For what a program will read, and so must be UTF-8 whatever the console is."""
    click.echo(text.encode(errors="replace"))


def project_or_default(folder: Path | None) -> Path:
    from siltrace.reading.files.locate import default_project

    return folder or default_project()


class KindChoice(click.ParamType[str]):
    """A kind of entry. The kinds are looked up only when needed, since importing them would slow down every command."""

    name = "kind"

    def _choice(self) -> "click.Choice[str]":
        from siltrace.model.kind import KINDS

        return click.Choice(list(KINDS), case_sensitive=False)

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> str:
        return self._choice().convert(value, param, ctx)

    def get_metavar(self, param: click.Parameter, ctx: click.Context) -> str | None:
        return self._choice().get_metavar(param, ctx)
