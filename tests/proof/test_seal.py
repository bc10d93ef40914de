import ast
import dataclasses
import pickle

import pytest
from sympy import cos, sin

from sphaerica.codegen import GenerationError, generate
from sphaerica.derivations import Real, Setting, Verdict, check, equal, kernel, prove, reals, theorem
from sphaerica.derivations.checking import running
from sphaerica.derivations.language.functions import Shorthand
from sphaerica.derivations.proof import memory
from sphaerica.derivations.proof.verdict import reworded, sealed, trusted, worst

(x,) = reals("x")
TRUE, FALSE = equal(sin(x) ** 2 + cos(x) ** 2, 1), equal(sin(x), x)


def test_a_verdict_made_by_hand_compares_equal_and_is_not_trusted():
    assert prove(TRUE) == Verdict("proved")
    assert trusted(pickle.loads(pickle.dumps(prove(TRUE)))).proved
    forgeries = [Verdict("proved"), Verdict("refuted"), dataclasses.replace(prove(FALSE), status="proved")]
    for forged in forgeries:
        assert trusted(forged).status == reworded(forged, "so").status == "undecided"
        assert worst([prove(TRUE), forged]).status == "undecided"


def test_only_the_prover_can_seal():
    with pytest.raises(TypeError, match="only the prover"):
        sealed("proved")


def test_no_other_source_writes_a_decision(root):
    written = [
        f"{path.relative_to(root)}:{node.lineno}"
        for folder in ("derivations", "codegen", "sphaerica")
        for path in (root / folder).rglob("*.py")
        if "proof" not in path.relative_to(root).parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call)
        and getattr(node.func, "id", "") in ("Verdict", "sealed")
        and getattr(node.args[0], "value", None) != "undecided"
    ]
    assert written == []


def test_a_report_takes_no_verdict_without_the_seal(monkeypatch):
    monkeypatch.setattr(running, "decide", lambda *_: running.Judgement(Verdict("proved")))
    assert check("1 = 2").verdict == "undecided"


def test_the_generator_takes_no_verdict_without_the_seal(tmp_path):
    wrong = theorem()(lambda: FALSE)
    vars(wrong)["verdict"] = Verdict("proved")

    @kernel(follows=[wrong])
    def sine(x: Real) -> Real:
        return x

    with pytest.raises(GenerationError, match="did not come from the prover"):
        generate([sine], tmp_path / "out", target="numpy")


@pytest.mark.parametrize("damage", [b"", b"\xff\xfe", b"exactly", None], ids=str)
def test_a_damaged_entry_is_made_again(tmp_path, monkeypatch, damage):
    monkeypatch.setenv("SPHAERICA_CACHE", str(tmp_path))
    assert memory.remembered(TRUE, Setting()).proved
    (entry,) = tmp_path.iterdir()
    whole = entry.read_bytes()
    entry.write_bytes(whole + b"more" if damage is None else damage)
    assert trusted(memory.remembered(TRUE, Setting())) == Verdict("proved")
    assert entry.read_bytes() == whole


def test_an_entry_under_the_name_of_another_proves_nothing(tmp_path, monkeypatch):
    monkeypatch.setenv("SPHAERICA_CACHE", str(tmp_path))
    memory.remembered(TRUE, Setting())
    (entry,) = tmp_path.iterdir()
    entry.rename(tmp_path / memory._digest((memory._prover(), FALSE, Setting()), {}))
    assert memory.remembered(FALSE, Setting()).status == "refuted"


def test_the_key_covers_every_module_that_the_prover_imports(root):
    covered = {path.resolve() for path in memory.sources()}
    imported = set()
    for path in covered:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                base = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
                imported |= {base.with_suffix(".py"), *(base / f"{alias.name}.py" for alias in node.names)}
    assert (root / "derivations/language/functions.py").resolve() in imported
    assert {path for path in imported if path.exists()} <= covered


def test_the_key_covers_the_meaning_of_a_function_from_elsewhere(tmp_path, monkeypatch):
    monkeypatch.setenv("SPHAERICA_CACHE", str(tmp_path))
    for factor, status in ((2, "proved"), (3, "refuted")):
        meaning = {"meaning": lambda self, factor=factor: factor * self.args[0], "__module__": __name__}
        twice = type(Shorthand)("twice", (Shorthand,), meaning)
        assert memory.remembered(equal(twice(x), 2 * x), Setting()).status == status
