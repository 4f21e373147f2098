"""What the commands share: the project's folder, and output that suits any console."""

import codecs
import io
import sys
from pathlib import Path

import click

KINDS = ("srs", "hazard", "layer", "function", "fmea", "sheet", "proof-test", "sat", "data")
"""As in `model.project`, which is too slow to import for `--help`."""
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
    from siltrace.reading.locate import default_project

    return folder or default_project()
