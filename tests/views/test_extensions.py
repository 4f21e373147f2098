"""Text that belongs to other MkDocs extensions, on the site and in documents."""

import pytest

from support import FMEA, FUNCTION, PROOF_TEST
from support.exchange import export
from support.programs import run_program

ROW = "| K201.1.9 | +200-K201.1 | Stuck | 100 | D | None | 0% |"


def appended(plant, name, text):
    return plant.write(name, f"{plant.read(name)}\n{text}\n")


def test_the_real_extensions_get_their_text_whole(plant):
    text = r"""Note[^SF-PRES-001] and[^b], $x_{SF-PRES-001}$, \(PT-201\), ++ctrl+"PT-201"++, *it*{title="a PT-201"}.

See [SAT-201] and ESD. It costs $5 for HA-PRES-001 and $6.

$$
|a - b| \le |c| + PT-201 + [[SF-PRES-001:pfd_avg]]
$$

--8<-- "PT-201 note.txt"

[^SF-PRES-001]: As in FMEA 201.1.

[^b]: [[SF-PRES-001:pfd_avg]]

*[ESD]: Shutdown by SF-PRES-001
[SAT-201]: https://plant.invalid/PT-201"""
    appended(plant.configure(), PROOF_TEST, text)
    (plant.root / "PT-201 note.txt").write_text("Included words")
    config = plant.root / "mkdocs.yml"
    more = "footnotes, abbr, attr_list, pymdownx.keys, pymdownx.snippets, {pymdownx.arithmatex: {generic: true}}"
    config.write_text(config.read_text().replace("[admonition", f"[{more}, admonition"))
    run = run_program(plant.root, "mkdocs", "build")
    assert run.returncode == 0, run.stderr
    page = (plant.root / "site/project/tests/PT-201/index.html").read_text(encoding="utf-8")
    expected = [
        'id="fn:SF-PRES-001"',
        r"\(x_{SF-PRES-001}\)",
        r"\(PT-201\)",
        "<kbd>PT-201</kbd>",
        '<em title="a PT-201">',
        '<a href="https://plant.invalid/PT-201">SAT-201</a>',
        '<abbr title="Shutdown by SF-PRES-001">',
        "HA-PRES-001</a> and $6",
        r"|a - b| \le |c| + PT-201 + 2.87E-04",
        "Included words",
        "FMEA 201.1</a>.&#160;",
        "<p>2.87E-04&#160;",
    ]
    assert [part for part in expected if part not in page] == []


@pytest.mark.parametrize(
    "text",
    [
        pytest.param("$$\n|x| + |y| = 1\n$$", id="display formula"),
        pytest.param("$$ P(A|B) = P(B|A) |x| $$", id="on one line"),
        pytest.param("Both $|x|$ and $|y|$ are small.", id="inline formulas"),
        pytest.param("\\[\n|x| < 1\n\\]", id="brackets"),
        pytest.param("\\begin{array}{|c|c|c|}\na & b\n\\end{array}", id="environment"),
        pytest.param("{{ a | b | c | d | e }}", id="macro filters"),
        pytest.param("{{ link('SF-XX-999') }} {% set a = 'SF-XX-999' %}", id="ID in a macro"),
        pytest.param("--8<--\nSF-XX-999\n--8<--", id="ID in a block of snippets"),
    ],
)
def test_it_is_no_table_and_no_link(plant, text):
    assert appended(plant, FMEA, text).findings() == []


@pytest.mark.parametrize(
    "text",
    [
        pytest.param(f"$$\n{ROW}\n$$", id="display formula"),
        pytest.param(f"$${ROW.replace(' ', '')}$$", id="on one line, without spaces"),
        pytest.param(f"$$\n{ROW}", id="never closed"),
        pytest.param("$$\n| Apply pressure | p > 5 bar |\n$$", id="words only"),
        pytest.param(f"{{# {ROW} #}}", id="macro comment"),
        pytest.param(f"{{% if a %}}\n{ROW}\n{{% endif %}}", id="condition"),
        pytest.param(f"[^a]: {ROW}", id="footnote"),
        pytest.param(f"*[A]: {ROW}", id="abbreviation"),
    ],
)
def test_a_row_hidden_there_is_refused(plant, text):
    assert [finding.rule for finding in appended(plant, FMEA, text).errors()] == ["invalid-table"]


@pytest.mark.parametrize(
    ("text", "marks"),
    [
        pytest.param('--8<-- "note.txt"', "8<", id="snippet"),
        pytest.param('```\n--8<-- "note.txt"\n```', "8<", id="snippet in a code block"),
        pytest.param("Set to\n{{ setpoint }}.", "{{", id="macro"),
        pytest.param("<div>\n{% include 'a.md' %}\n</div>", "{%", id="macro in HTML"),
    ],
)
def test_a_pdf_that_would_lack_text_is_refused(plant, text, marks):
    run = export(appended(plant, FUNCTION, text), "pdf", "srs.pdf")
    assert run.exit_code == 2
    assert f"{FUNCTION}:{plant.line_of(FUNCTION, marks)}:" in run.stderr
    assert not (plant.root / "srs.pdf").exists()


def test_code_and_formulas_are_no_macros(plant):
    appended(plant, FUNCTION, '`{{ a }}` $\\frac{{a}}{b}$\n\n```\n{{ b }}\n```\n\n<!-- {{ c }} -->\n\n;--8<-- "a"')
    run = export(plant, "markdown", "out")
    assert (run.exit_code, run.stderr) == (0, "")


def test_the_print_view_and_the_markdown_export_say_what_is_missing(plant):
    appended(plant.configure(), PROOF_TEST, '--8<-- "note.txt"')
    place = f"{PROOF_TEST}:{plant.line_of(PROOF_TEST, '8<')}:"
    assert place in export(plant, "markdown", "out").stderr
    assert run_program(plant.root, "mkdocs", "build").returncode == 0
    pages = [path.read_text(encoding="utf-8") for path in (plant.root / "site").rglob("*.html")]
    (page,) = (page for page in pages if "Not for issue: text is missing" in page)
    assert place in page
