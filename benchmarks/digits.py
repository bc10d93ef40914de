"""The 28 formulas of Hamming's Numerical Methods for Scientists and Engineers that Herbie is measured on.

Each is compiled with accurate=True, and its C code is held against mpmath at points of this file's own.
"""

import math
import random
import resource
import sys
import warnings
from collections.abc import Callable
from typing import Any

import mpmath
import numpy as np
from sympy import Expr, Rational, atan, cos, exp, lambdify, log, sin, sqrt, symbols, tan

from sphaerica import codegen

BOUND, SECONDS, TARGET, POINTS, DECADES = 8, 10, 22, 400, 20
a, b, c, e, n, x = symbols("a b c e n x", real=True)
FORMULAS: dict[str, Expr] = {
    "example 3.1": sqrt(x + 1) - sqrt(x),
    "example 3.3": sin(x + e) - sin(x),
    "example 3.4": (1 - cos(x)) / sin(x),
    "example 3.5": atan(n + 1) - atan(n),
    "example 3.6": 1 / sqrt(x) - 1 / sqrt(x + 1),
    "problem 3.3.1": 1 / (x + 1) - 1 / x,
    "problem 3.3.2": tan(x + e) - tan(x),
    "problem 3.3.3": 1 / (x + 1) - 2 / x + 1 / (x - 1),
    "problem 3.3.4": (x + 1) ** Rational(1, 3) - x ** Rational(1, 3),
    "problem 3.3.5": cos(x + e) - cos(x),
    "problem 3.3.6": log(n + 1) - log(n),
    "problem 3.3.7": exp(x) - 2 + exp(-x),
    "page 42, +": (-b + sqrt(b**2 - 4 * a * c)) / (2 * a),
    "page 42, −": (-b - sqrt(b**2 - 4 * a * c)) / (2 * a),
    "problem 3.2.1, +": (-b + sqrt(b**2 - a * c)) / a,
    "problem 3.2.1, −": (-b - sqrt(b**2 - a * c)) / a,
    "example 3.7": exp(x) - 1,
    "example 3.8": (n + 1) * log(n + 1) - n * log(n) - 1,
    "example 3.9": 1 / x - 1 / tan(x),
    "example 3.10": log(1 - x) / log(1 + x),
    "problem 3.4.1": (1 - cos(x)) / x**2,
    "problem 3.4.2": e * (exp((a + b) * e) - 1) / ((exp(a * e) - 1) * (exp(b * e) - 1)),
    "problem 3.4.3": log((1 - e) / (1 + e)),
    "problem 3.4.4": sqrt((exp(2 * x) - 1) / (exp(x) - 1)),
    "problem 3.4.5": (x - sin(x)) / (x - tan(x)),
    "problem 3.4.6": (x + 1) ** (1 / n) - x ** (1 / n),
    "section 3.5": exp(a * x) - 1,
    "section 3.11": exp(x) / (exp(x) - 1),
}


def draw(chance: random.Random) -> float:
    return chance.choice((1, -1)) * 10 ** chance.uniform(*chance.choice(((-DECADES, DECADES), (-1.5, 1.5))))


def yardstick(formula: Expr) -> list[tuple[list[float], Any, Any]]:
    """Points at which the formula is a normal double, each with that value and one unit of error."""
    function = lambdify(sorted(formula.free_symbols, key=str), formula, "mpmath")
    chance, unit = random.Random(1973), mpmath.mpf(2) ** -53
    found: list[tuple[list[float], Any, Any]] = []
    while len(found) < POINTS:
        point = [draw(chance) for _ in formula.free_symbols]
        given = [mpmath.mpf(value) for value in point]
        exact = function(*given)
        if isinstance(exact, mpmath.mpf) and 1e-280 < abs(exact) < 1e300:
            moved = (function(*given[:k], y * (1 + unit), *given[k + 1 :]) for k, y in enumerate(given))
            found.append((point, exact, max(sum(abs(y - exact) for y in moved), abs(exact) * unit)))
    return found


def worst(function: Callable[..., Any], rows: list[tuple[list[float], Any, Any]]) -> float:
    values = function(*np.array([point for point, _, _ in rows]).T)
    return max(
        float(abs(value - exact) / unit) if math.isfinite(value) else math.inf
        for value, (_, exact, unit) in zip(values.tolist(), rows, strict=True)
    )


def processor_seconds() -> float:
    """The compiler's and the workers' too."""
    return sum(sum(resource.getrusage(who)[:2]) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))


def main() -> int:
    warnings.simplefilter("ignore", codegen.GenerationWarning)
    print(f"{'':18}{'as written':>12}{'accurate':>12}{'seconds':>9}   (units, over the condition)")
    before = within = 0
    for name, formula in FORMULAS.items():
        start = processor_seconds()
        function = codegen.compile(formula, accurate=True)
        seconds, plain = processor_seconds() - start, codegen.compile(formula, target="numpy")
        with mpmath.workdps(120):
            rows = yardstick(formula)
            errors = worst(plain, rows), worst(function, rows)
        before += errors[0] <= BOUND
        within += errors[1] <= BOUND and seconds < SECONDS
        print(f"{name:18}{errors[0]:12.3g}{errors[1]:12.3g}{seconds:9.1f}", flush=True)
    missed = "" if within >= TARGET else "  MISSED"
    print(f"{within} of {len(FORMULAS)} within {BOUND} units in {SECONDS} s; {before} as written{missed}")
    return bool(missed)


if __name__ == "__main__":
    sys.exit(main())
