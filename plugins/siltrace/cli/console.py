"""What the commands share: the project's folder, and output that suits any console."""

import codecs
import io
import os
import sys
from pathlib import Path

import click

FOLDER = click.Path(file_okay=False, path_type=Path)
project_option = click.option(
    "--project", "folder", type=FOLDER, help="The project's folder; by default the one that mkdocs.yml names."
)

_SPELT_OUT = {"λ": "lambda ", "β": "beta", "→": "->", "−": "-", "—": "-", "×": "x", "≥": ">=", "≤": "<="}
_RAISED = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-", strict=True))


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """Any other character is given by its number, so that two names never look alike."""
    assert isinstance(error, UnicodeEncodeError)
    char, before = error.object[error.start], error.object[: error.start][-1:]
    if char in _RAISED:
        return ("" if before in _RAISED else "^") + _RAISED[char], error.start + 1
    return _SPELT_OUT.get(char, ascii(char)[1:-1]), error.start + 1


def prepare_streams() -> None:
    """Windows gives a pipe or a file a legacy code page, which has no λ. They get UTF-8, unless the user chose."""
    codecs.register_error("siltrace", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            is_settled = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=stream.encoding if is_settled else "utf-8", errors="siltrace")


def discard_output() -> None:
    """Python would try a closed pipe again as it ends, and complain."""
    for stream in (sys.stdout, sys.stderr):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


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
