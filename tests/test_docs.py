"""Every example in the manual runs, and prints what it shows. The blocks of a page share one folder."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
import typer

from sphaerica.cli._application import application

ROOT = Path(__file__).resolve().parent.parent
PAGES = {path.name: path for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
TEXTS = {page: path.read_text(encoding="utf-8") for page, path in PAGES.items()}
BLOCKS = {page: re.findall(r"(?ms)^```(\w*)\n(.*?)^```", text) for page, text in TEXTS.items()}
NOT_RUN = re.compile(r"(make|pip|pipx|uv)\b|python3? (-m (pip|venv|build) |benchmarks/)")


def commands(language, block):
    """Each command's words, with the output that the page shows, if it does."""
    block = block.replace("\\\n", "")
    pieces = re.split(r"(?m)^\$ ", block)[1:] if language == "console" else block.splitlines()
    for line, _, shown in (piece.partition("\n") for piece in pieces):
        if not NOT_RUN.match(line) and (words := shlex.split(line, comments=True)):
            yield words, shown


def matches(shown, printed):
    """Three dots stand for anything within a line, and alone on a line for any lines."""
    pattern = "".join(
        r"(?:.*\n)*?" if line.strip() == "..." else ".*".join(map(re.escape, line.split("..."))) + "\n"
        for line in shown.splitlines()
    )
    return bool(re.fullmatch(pattern, printed))


def run(cli, words, shown):
    program, *arguments = words[:-2] if words[-2:-1] == [">"] else words
    if program == "sphaerica":
        status, printed, complaint = cli(*arguments)
    else:
        assert program == "python", f"no test can run {program}"
        done = subprocess.run(
            [sys.executable, *arguments], capture_output=True, encoding="utf-8", check=False
        )
        status, printed, complaint = done.returncode, done.stdout, done.stderr
    assert status == ("refuted" in shown or ": suspect:" in shown), (
        f"{shlex.join(words)}\n{printed}{complaint}"
    )
    assert not shown or matches(shown, printed), f"{shlex.join(words)}\n{printed}"
    if ">" in words:
        Path(words[-1]).write_text(printed, encoding="utf-8")


@pytest.mark.parametrize("page", [page for page, blocks in BLOCKS.items() if blocks])
def test_the_examples_run(page, cli, capsys, request, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    if "jup365.bsp" in TEXTS[page]:
        (tmp_path / "jup365.bsp").symlink_to(request.getfixturevalue("io_file"))
    namespace = {"__name__": "__main__"}
    for language, block in BLOCKS[page]:
        assert language in ("python", "sh", "console", "markdown", "text", "yaml"), (
            f"name the language of\n{block}"
        )
        if language == "python":
            exec(compile(block, page, "exec"), namespace)
            capsys.readouterr()
        elif language == "markdown":
            Path("page.md").write_text(block, encoding="utf-8")
            if "sphaerica review page.md" not in TEXTS[page]:
                run(cli, ["sphaerica", "check", "page.md"], "")
        elif language not in ("text", "yaml"):
            for words, shown in commands(language, block):
                run(cli, words, shown)


@pytest.mark.parametrize(
    ("shown", "agrees"),
    [
        ("a 1\nb\n", True),
        ("a ...\n...\n", True),
        ("...\nb\n", True),
        ("a 2\n...\n", False),
        ("a...\n", False),
    ],
)
def test_shown_output_is_really_compared(shown, agrees):
    assert matches(shown, "a 1\nb\n") == agrees


def test_the_options_that_the_manual_names_exist():
    def options(command):
        own = {name for x in command.params for name in (*x.opts, *x.secondary_opts)}
        return own.union(*map(options, getattr(command, "commands", {}).values()))

    named = {name for text in TEXTS.values() for name in re.findall(r"`(--[a-z-]+)", text)}
    assert named - options(typer.main.get_command(application())) - {"--help"} == set()


@pytest.mark.parametrize("page", PAGES)
def test_the_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([\w./-]*)(?:#([\w-]+))?\)", TEXTS[page]):
        path = PAGES[page].parent / target if target else PAGES[page]
        assert path.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", path.read_text(encoding="utf-8").lower())
            assert anchor in [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings]
