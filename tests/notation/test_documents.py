"""Finding formulas in documents, with their macros, and pointing back to what the author typed."""

import json

import pytest

from sphaerica.derivations import check_file
from sphaerica.derivations.checking.context import Context
from sphaerica.derivations.notation.documents import Document, load

TRUE = "$$\\sin^2 x + \\cos^2 x = 1$$\n\n"


def article(body, preamble=""):
    return f"\\documentclass{{article}}\n{preamble}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"


def readings(document):
    formulas = [piece.text for piece in document.pieces() if piece.kind in ("formula", "skipped")]
    return [link.read_as for text in formulas for link in Context().links(text)]


def problems(document):
    return " ".join(piece.problem for piece in document.pieces())


@pytest.fixture
def saved(tmp_path):
    def save(name, text):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return save


@pytest.mark.parametrize(
    ("preamble", "formula", "plain"),
    [
        (r"\newcommand{\sq}[1]{#1^2}", r"y = \sq{a+b}", "y = a + b^2"),
        (r"\newcommand*\pow[2][2]{(#2)^{#1}}", r"y = \pow{a} + \pow[3]{b}", "y = a^2 + b^3"),
        (r"\def\pair(#1,#2){#1 - #2}", r"y = \pair(a,b)", "y = a - b"),
        (r"\def\top{a+b}\let\up\top\def\top{c}", r"y = \frac\up\top", "y = (a+b)/c"),
        (r"\newcommand\k{a}\providecommand\k{b}", r"y = \k", "y = a"),
        (r"\DeclareMathOperator{\sn}{sinh}", r"y = \sn x", "y = sinh x"),
        (r"\usepackage{physics}", r"\dv[2]{y}{x} = \qty(a+b)\abs{c}", r"\frac{d^2y}{dx^2} = (a+b)|c|"),
        (r"\usepackage{bm}", r"\bm{a} = \vb{b}\cross\va{c}", r"\mathbf a = \mathbf b \times \mathbf c"),
        ("", r"y = \num{1.5e3}", r"y = 1.5\times10^{3}"),
        ("", r"y = \SI{2}{\kilo\metre\per\second}", r"y = 2\,\mathrm{km\,s^{-1}}"),
        ("", r"\lefteqn{a + b} \\ \shoveright{= c}", "a + b = c"),
        ("", r"\MoveEqLeft[2] \Aboxed{a \not= \splitfrac{b}{+c}} \eqno(3)", "a ≠ b + c"),
        ("", "a = b \\\\*\n c = d", "a = b, c = d"),
        ("", "a = b % - c\n + d", "a = b + d"),
    ],
)
def test_macros_and_packages(preamble, formula, plain):
    document = Document(article(f"\\[ {formula} \\]", preamble), ".tex")
    assert readings(document) == [link.read_as for link in Context().links(plain)]


@pytest.mark.parametrize(
    ("suffix", "text"),
    [
        (
            ".tex",
            article("% $a = 1$\n\\begin{verbatim}\n$b = 2$\n\\end{verbatim}\n\\verb|$c = 3$| \\[ y = 2x \\]"),
        ),
        (
            ".tex",
            article("\\iffalse $a = 1$ \\fi \\pic[width=3cm]{https://a.b/?c=d} \\[ y = 2x \\]") + "$b = 1$",
        ),
        (".tex", article(r"\be y = 2x \ee", r"\def\be{\begin{equation}}\def\ee{\end{equation}}")),
        (".tex", article("\\begin{shadedmath}\ny = 2x\n\\end{shadedmath}")),
        (
            ".md",
            "```python\na = 1\n```\n\nIt is $5 or $6. Set `steps = 20`, `<img>`.\n\n```math\ny = 2x\n```\n",
        ),
        (".md", "<!-- old:\n\n:::{math}\na = 1\n::: -->\n\n# Title\n\n:::{math}\n:label: one\ny = 2x\n:::\n"),
        (".md", "---\nmath:\n  '\\two': '2'\n---\n````{note}\n```{math}\ny = \\two x\n```\n````\n"),
        (".md", "> $$\n> y &amp;= 2x\n> $$\n"),
        (
            ".rst",
            ".. code:: python\n\n   a = 1\n\nSee:: \n\n   b = 2\n\n.. c = 3\n\n"
            ".. math::\n   :label: one\n\n   y = 2x\n",
        ),
    ],
)
def test_code_and_comments_are_not_mathematics(suffix, text):
    document = Document(text, suffix)
    assert (readings(document), problems(document).strip()) == (["y = 2*x"], "")


@pytest.mark.parametrize(
    ("name", "configuration"),
    [
        (
            "_config.yml",
            "sphinx:\n  config:\n    mathjax3_config:\n      tex:\n"
            "        macros:\n          tw: ['2 #1', 1]",
        ),
        ("myst.yml", "project:\n  math:\n    '\\tw': '2 #1'"),
        ("conf.py", "raise SystemExit\nmathjax3_config = {'tex': {'macros': {'tw': ['2 #1', 1]}}}"),
    ],
)
def test_the_macros_of_a_project(saved, name, configuration):
    saved(".git/HEAD", "")
    saved(name, configuration)
    assert readings(load(saved("part/page.md", r"$$y = \tw{x}$$"))) == ["y = 2*x"]


def test_a_fault_is_shown_and_mended_in_the_author_s_own_file_and_macros(saved):
    preamble = r"\newcommand{\s}[1]{\sin #1}"
    main = saved("main.tex", article(r"\def\here{parts}\input{\here/one}", preamble))
    part = saved(
        "parts/one.tex",
        "Text.\n\\begin{align}\n  \\s{0} &= 0 \\\\\n  \\s{2x} &= 3\\s{x}\\cos x\n\\end{align}\n",
    )
    proved, refuted = check_file(main)
    assert (proved.verdict, refuted.verdict) == ("proved", "refuted")
    assert (refuted.file, refuted.line, refuted.column) == (str(part), 4, 3)
    assert "".join(refuted.suggestion.split()).replace("&", "") == r"\s{2x}=2\s{x}\cosx"


def test_a_chapter_borrows_the_macros_of_its_book(saved):
    saved(".git/HEAD", "")
    saved("abstract.tex", article("% \\include{parts/first}", r"\newcommand{\two}{3}"))
    saved("book.tex", article("\\include{parts/first}", r"\newcommand{\two}{2}"))
    saved("parts/first.tex", "\\input{parts/first/one}")
    assert readings(load(saved("parts/first/one.tex", r"\[ y = \two x \]"))) == ["y = 2*x"]


def test_a_notebook_counts_lines_within_cells(saved):
    cells = [
        {"cell_type": "markdown", "source": ["$\\newcommand{\\two}{2}$"]},
        {"cell_type": "code", "source": "raise SystemExit('$$1 = 2$$')"},
        {"cell_type": "markdown", "source": ["Text\n", "\n", "$$x + x = \\two x$$"]},
    ]
    (result,) = check_file(saved("page.ipynb", json.dumps({"cells": cells})))
    assert (result.verdict, result.cell, result.line) == ("proved", 2, 3)


@pytest.mark.parametrize(
    ("text", "cause"), [("", "empty"), ('{"cells": [', "damaged"), ("[1]", "no list of cells")]
)
def test_a_broken_notebook_is_named(saved, text, cause):
    with pytest.raises(ValueError, match=cause):
        load(saved("page.ipynb", text))


@pytest.mark.parametrize("name", ["../outside", "link", "{outside}"])
def test_nothing_is_included_from_outside_the_folder(saved, name):
    outside = saved("outside.tex", r"\[ y = 2x \]")
    main = saved("paper/main.tex", article(f"\\input{{{name.format(outside=outside)}}}"))
    (main.parent / "link.tex").symlink_to(outside)
    document = load(main)
    assert readings(document) == []
    assert "outside the document's repository or folder" in problems(document)


@pytest.mark.parametrize(
    ("preamble", "cause"),
    [
        (r"\def\a{\a}", "without end"),
        (r"\def\a{\b}\def\b{x\a}", "without end"),
        (r"\def\b#1{\b{#1#1}}\def\a{\b{x}}", "grows past"),
        (r"\def\a{\input{main}}", "includes itself"),
    ],
)
def test_a_runaway_is_refused_and_the_rest_is_read(saved, preamble, cause):
    document = load(saved("main.tex", article(r"\[ z = \a \] \[ y = 2x \]", preamble)))
    assert cause in problems(document)
    assert readings(document) == ["y = 2*x"]


@pytest.mark.parametrize(
    ("name", "form"),
    [
        ("page.md", TRUE + "| Name | Formula |\n|---|---|\n| Double | sin 2x = {} sin x cos x |\n"),
        ("page.md", TRUE + "Name | Formula\n--- | ---\nBound | $\\cosh t \\ge {} - 1$\n"),
        ("page.md", TRUE + "<table><tr><td>$x + x = {} x$</td></tr></table>\n"),
        ("page.md", TRUE + "It follows that $\\sqrt{{5}} > {}$.\n"),
        ("page.md", TRUE + '<script type="math/tex">x + x = {} x</script>'),
        ("page.md", TRUE + "```katex\nx + x = {} x\n```\n"),
        ("page.tex", r"\begin{{align}} 1 &= 1 \intertext{{so $1 + 1 = {}$}} 2 &= 2 \end{{align}}"),
        ("page.rst", ".. list-table::\n\n   * - :math:`x + x = {} x`\n"),
        ("page.tex", "\\[ 1 = 1 \\]\n\\begin{{dmath}}x + x = {} x\\end{{dmath}}"),
        ("page.tex", "\\[ 1 = 1 \\]\n\\begin{{tabular}}{{ll}}\nSum & $x + x = {} x$ \\\\\n\\end{{tabular}}"),
    ],
)
def test_no_formula_is_passed_over(saved, name, form):
    assert [check_file(saved(name, form.format(factor))).verdict for factor in (2, 3)] == [
        "proved",
        "refuted",
    ]


@pytest.mark.parametrize("rest", ["<math><mn>1</mn><mo>=</mo><mn>2</mn></math>", r"$2 \nless 3$", "$$ 1 = 1"])
def test_what_is_not_read_is_not_passed(saved, rest):
    assert check_file(saved("page.md", TRUE + rest)).verdict != "proved"


def test_what_a_sentence_may_only_suppose_is_not_checked_and_not_accused(saved, cli):
    run = cli("check", saved("page.md", TRUE + "The angle is small, and $\\sin x < 1/2$ there.\n"), "--json")
    assert run.status == 3
    assert run.json["results"][1]["reason"].startswith("not checked")
    assert cli("check", saved("page.md", TRUE + "This holds for $x > 0$, where $x = 3$.\n")).status == 0


def test_a_derivation_is_sent_to_review(saved):
    page = "$$F = m a$$\n\n$$m a + k x = 0$$\n\n$$F + k x = 0$$\n"
    assert "sphaerica review" in check_file(saved("page.md", page)).notes[-1]
    assert not any("review" in note for note in check_file(saved("page.md", TRUE * 3)).notes)
