import ast
import re
import subprocess
import sys

import pytest

from sphaerica.codegen import output, routines
from sphaerica.codegen.manifest import recall_standings
from sphaerica.codegen.targets import TARGETS
from sphaerica.derivations.topics import all_topics

FOLDERS = ("codegen", "derivations", "generated")


def imports(path, root):
    """The absolute name of everything that a file imports, and whether it does so at the top level."""
    parts = path.relative_to(root).parts[:-1]
    package = parts if parts[0] == "sphaerica" else ("sphaerica", *parts)
    tree = ast.parse(path.read_text(encoding="utf-8"))
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from ((alias.name, node in tree.body) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = [*package[: len(package) + 1 - node.level]] if node.level else []
            for alias in node.names:
                yield ".".join(filter(None, [*base, node.module, alias.name])), node in tree.body


def layer(name):
    if name.split(".")[0] != "sphaerica":
        return name.split(".")[0]
    if name.startswith("sphaerica._files.text"):
        return "text"
    return second if (second := name.split(".")[1]) in (*FOLDERS, "cli", "workbench") else "runtime"


@pytest.mark.parametrize(
    ("folder", "barred"),
    [
        ("derivations", {"codegen", "generated", "runtime", "workbench", "cli"}),
        ("codegen", {"generated", "runtime", "workbench", "cli"}),
        ("generated", {"codegen", "derivations", "runtime", "workbench", "cli", "text", "sympy"}),
        ("sphaerica", {"codegen", "derivations", "workbench", "sympy", "mpmath", "flint"}),
    ],
)
def test_imports_run_one_way(root, folder, barred):
    files = [
        path
        for path in sorted((root / folder).rglob("*.py"))
        if "workbench" not in path.relative_to(root).parts
    ]
    crossings = [
        f"{path.relative_to(root)}: {name}"
        for path in files
        for name, at_top in imports(path, root)
        if layer(name) in barred and (at_top or path.parent != root / "sphaerica" / "cli")
    ]
    assert files
    assert crossings == []


def test_the_runtime_loads_no_sympy(root):
    modules = [
        path.stem
        for path in (root / "sphaerica").iterdir()
        if path.name[0] != "_" and path.suffix != ".typed"
    ]
    script = "".join(f"import sphaerica.{module}\n" for module in modules) + "import sys; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout.split()
    assert "sphaerica.generated.sphere" in loaded
    assert not {"sympy", "mpmath", "flint", "jinja2"} & set(loaded)


def test_the_runtime_holds_no_trigonometry(root):
    call = re.compile(r"\b(np|numpy|math)\.(arc|a)?(sin|cos|tan)[2h]?\b")
    sources = (path for path in (root / "sphaerica").rglob("*.py") if path.name != "diagrams.py")
    assert [path.name for path in sources if call.search(path.read_text(encoding="utf-8"))] == []


def test_the_generated_files_are_current(root, monkeypatch):
    # test_theorems.py does the proofs, which need not be done twice.
    monkeypatch.setattr(routines, "require_proofs", lambda kernels: None)
    # And test_standing.py finds the standings again.
    recall_standings([kernel for topic in all_topics() for kernel in topic.kernels])
    assert output.stale(TARGETS["ufunc"].files(routines.modules_of(all_topics())), root / "generated") == []
