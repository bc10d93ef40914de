"""Formulas are drawn as trees, printed in several notations, and their verdicts held against mpmath.

Set SPHAERICA_DRAWS to run it for longer.
"""

import os
import random

import mpmath
import pytest

from sphaerica.derivations.checking.claims import Precision
from sphaerica.derivations.checking.context import Context
from sphaerica.derivations.checking.deciding import decide
from sphaerica.derivations.notation import Unreadable

DRAWS = int(os.environ.get("SPHAERICA_DRAWS", "12"))
LETTERS = {"x": ("x", "x"), "y": ("y", "y"), "theta": ("\\theta ", "θ"), "a_1": ("a_{1}", "a₁")}
FUNCTIONS = {
    "sin": mpmath.sin, "cos": mpmath.cos, "tan": mpmath.tan, "sinh": mpmath.sinh, "exp": mpmath.exp,
    "ln": mpmath.ln, "arctan": mpmath.atan, "arcsin": mpmath.asin, "sqrt": mpmath.sqrt, "abs": abs,
}  # fmt: skip
NUMBERS = ["1", "2", "3", "12", "0.5", "1.25"]
BINDING = {"+": 0, "-": 0, "neg": 0, "*": 1, "/": 1, "^": 2}


def drawn(rng, depth):
    if depth == 0 or rng.random() < 0.15:
        return rng.choice([*LETTERS, *LETTERS, *NUMBERS, "pi"])
    kind = rng.choice(["+", "-", "*", "*", "/", "^", "neg", "call", "call", "rate"])
    if kind == "call":
        return (rng.choice(list(FUNCTIONS)), drawn(rng, depth - 1))
    if kind == "^":
        return (kind, drawn(rng, depth - 1), rng.choice(["2", "3", ("neg", "1"), ("/", "1", "2")]))
    if kind == "rate":
        return (kind, ("*", "x", drawn(rng, min(depth - 1, 1))))
    return (kind, *(drawn(rng, depth - 1) for _ in range(1 if kind == "neg" else 2)))


def rewritten(rng, tree):
    """By a rule that is true, or true only in part, or one of the slips that people make."""
    if isinstance(tree, str):
        return rng.choice([tree, tree, ("/", ("*", "2", tree), "2"), ("sqrt", ("^", tree, "2"))])
    kind, *parts = tree
    a, b = parts[0], parts[-1]
    rules = {
        "+": [("+", b, a), ("-", a, ("neg", b)), ("-", a, b)],
        "-": [("neg", ("-", b, a)), ("-", b, a)],
        "*": [("*", b, a), ("/", a, ("/", "1", b)), ("exp", ("+", ("ln", a), ("ln", b)))],
        "/": [("*", a, ("^", b, ("neg", "1"))), ("/", b, a)],
        "sin": [("neg", ("sin", ("neg", a))), ("cos", ("-", ("/", "pi", "2"), a)), ("cos", a)],
        "cos": [("-", "1", ("*", "2", ("^", ("sin", ("/", a, "2")), "2"))), ("neg", ("cos", ("neg", a)))],
        "tan": [("/", ("sin", a), ("cos", a))],
        "arctan": [("-", ("/", "pi", "2"), ("arctan", ("/", "1", a)))],
        "ln": [("/", ("ln", ("^", a, "2")), "2")],
        "abs": [("sqrt", ("^", a, "2")), a],
    }
    if kind in rules and rng.random() < 0.6:
        return rng.choice(rules[kind])
    return (kind, rewritten(rng, a), *parts[1:]) if kind != "rate" else tree


def value(tree, at):
    if isinstance(tree, str):
        return +mpmath.pi if tree == "pi" else mpmath.mpf(at.get(tree, 1) if tree in LETTERS else tree)
    kind, *parts = tree
    if kind == "rate":
        return mpmath.diff(lambda x: value(parts[0], at | {"x": x}), mpmath.mpf(at.get("x", 1)))
    a, b = value(parts[0], at), value(parts[-1], at) if len(parts) > 1 else None
    if abs(a) > 1e6 and kind in FUNCTIONS:
        raise ArithmeticError
    operations = {"+": lambda: a + b, "-": lambda: a - b, "*": lambda: a * b, "/": lambda: a / b}
    result = (operations | {"^": lambda: a**b, "neg": lambda: -a}).get(kind, lambda: FUNCTIONS[kind](a))()
    if not isinstance(result, mpmath.mpf) or not mpmath.isfinite(result):
        raise ArithmeticError
    return result


def printed(tree, notation, binding=0):
    """With no more brackets than the rules of precedence ask for."""
    latex, glyphs = notation == "latex", notation == "unicode"
    if isinstance(tree, str):
        spellings = LETTERS.get(tree) or (("\\pi ", "π") if tree == "pi" else (tree, tree))
        return spellings[0] if latex else spellings[1] if glyphs else tree
    kind, *parts = tree

    def part(k, needs=0):
        return printed(parts[k], notation, needs)

    own = 3 if latex and kind == "/" and binding < 3 else BINDING.get(kind, 0 if kind == "rate" else 2)
    minus, times = "−" if glyphs else "-", " \\cdot " if latex else "·" if glyphs else "*"
    if kind in "+-":
        text = f"{part(0)} {minus if kind == '-' else '+'} {part(1, 1)}"
    elif kind == "neg":
        text = minus + part(0, 1)
    elif kind == "*":
        side_by_side = latex and parts[1] in LETTERS and isinstance(parts[0], str)
        text = part(0, 1) + (" " if side_by_side else times) + part(1, 2)
    elif kind == "/":
        text = f"\\frac{{{part(0)}}}{{{part(1)}}}" if latex else f"{part(0, 1)}/{part(1, 2)}"
    elif kind == "^":
        raised = {"2": "²", "3": "³"}.get(parts[1]) if glyphs else None
        text = part(0, 3) + (
            raised or (f"^{{{part(1)}}}" if latex else f"{'^' if glyphs else '**'}{part(1, 3)}")
        )
    elif kind == "rate":
        text = f"\\frac{{\\partial}}{{\\partial x}}\\left[{part(0)}\\right]" if latex else f"∂({part(0)})/∂x"
    elif latex:
        forms = {"sqrt": "\\sqrt{%s}", "abs": "\\left|%s\\right|"}
        text = forms.get(kind, f"\\{kind}\\left(%s\\right)") % part(0)
    else:
        text = f"{'√' if glyphs and kind == 'sqrt' else kind}({part(0)})"
    return text if own >= binding else f"\\left({text}\\right)" if latex else f"({text})"


def sides(left, right, at):
    try:
        return value(left, at), value(right, at)
    except ArithmeticError:
        return None


@pytest.mark.parametrize("notation", ["latex", "typed", "unicode"])
def test_a_verdict_agrees_with_mpmath(notation):
    decided, faults = 0, []
    for seed in range(DRAWS):
        rng = random.Random(f"{notation} {seed}")
        left = drawn(rng, 3)
        right = rewritten(rng, rewritten(rng, left))
        text = f"{printed(left, notation)} = {printed(right, notation)}"
        try:
            (link,) = Context().links(text)
            verdict = decide(link, Context(), Precision(), 2).verdict
        except Unreadable as error:
            if not any(cause in error.reason for cause in ("divides by zero", "no real value")):
                faults.append(f"{text}: {error}")
            continue
        decided += verdict.status != "undecided"
        with mpmath.workdps(60):
            if "fault" in verdict.reason:
                faults.append(f"{text}: {verdict}")
            elif verdict.proved:
                points = ({name: rng.uniform(-4, 4) for name in LETTERS} for _ in range(12))
                pairs = filter(None, (sides(left, right, at) for at in points))
                faults += [f"{text}: proved"] * any(abs(x - y) > 1e-15 * (1 + abs(x)) for x, y in pairs)
            elif witness := verdict.witness:
                at = {name: mpmath.mpf(x.numerator) / x.denominator for name, x in witness.parameters.items()}
                # A letter that cancels is not in the witness, and may be missed by the value tried for it.
                pair = sides(left, right, at)
                if pair and abs(pair[0] - pair[1] - witness.difference) > 1e-9 * abs(witness.difference):
                    faults.append(f"{text}: {verdict}, but mpmath has {mpmath.nstr(pair, 10)}")
    assert faults == []
    assert decided > DRAWS / 2
