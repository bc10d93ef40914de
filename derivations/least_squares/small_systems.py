"""Normal equations in up to four unknowns, as kernels: adding observations, solving and inverting."""

import inspect
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from sympy import Add, Expr, ImmutableMatrix, Mul, Symbol, eye

from .. import NonNegative, Positive, Real, Rudzki, Setting, equal, grouped, kernel, provided, reals
from ..language.claims import Claim
from ..language.kernel import Kernel
from . import theorems
from .settings import COEFFICIENTS, UNKNOWNS, normal_system, observed, p, symmetric, upper


def _signed(function: Callable[..., Any], arguments: dict[str, Any], summary: str) -> Callable[..., Any]:
    """Gives a function of any number of arguments the signature that a kernel is read from."""
    plain = inspect.Parameter.POSITIONAL_OR_KEYWORD
    function.__signature__ = inspect.Signature([inspect.Parameter(name, plain) for name in arguments])  # type: ignore[attr-defined]
    function.__annotations__, function.__doc__ = arguments, summary
    return function


def _results(name: str, fields: Sequence[str], summary: str) -> Any:
    kind = NamedTuple(name, [(field, Expr) for field in fields])  # type: ignore[misc]
    kind.__doc__ = summary
    return kind


def _brackets(size: int) -> tuple[dict[str, Any], dict[str, Any]]:
    """The names and domains of the matrix's upper triangle, and of the right side."""
    letters = [str(letter) for letter in COEFFICIENTS[:size]]
    matrix = {a + b: Positive if a == b else Real for k, a in enumerate(letters) for b in letters[k:]}
    return matrix, {f"{a}l": Real for a in letters}


def _square(size: int, entries: Sequence[Expr]) -> ImmutableMatrix:
    pattern = symmetric(size, "N")
    return pattern.xreplace(dict(zip(upper(pattern), entries, strict=False)))


def _accumulation(size: int, count: int) -> Kernel:
    """Several observations go in at once: a call of a ufunc with many operands costs more than its sums."""
    unknowns, (matrix, right_side) = ImmutableMatrix(UNKNOWNS[:size]), _brackets(size)
    names = [*matrix, *right_side]
    before = [Symbol(name, real=True) for name in names]
    rows = [reals(" ".join(f"{x}{k + 1}" for x in (p, *COEFFICIENTS[:size], observed))) for k in range(count)]
    Brackets = _results(f"Brackets{size}", names, "The normal matrix's upper triangle, and the right side.")

    def add(*given: Expr) -> Any:
        totals = given[-len(names) :]
        for start in range(0, count * (size + 2), size + 2):
            weight, *coefficients, value = given[start : start + size + 2]
            weighted = [grouped(weight * a) for a in coefficients]
            terms = [pa * b for k, pa in enumerate(weighted) for b in coefficients[k:]]
            totals = tuple(map(Add, totals, terms + [pa * value for pa in weighted]))
        return Brackets(*totals)

    def claims(after: Sequence[Expr]) -> Iterator[Claim]:
        """What the normal equations gain is half the gradient of these observations' Σpv²."""
        squares = Add(*(weight * (value - unknowns.dot(row)) ** 2 for weight, *row, value in rows))
        gain = [new - old for new, old in zip(after, before, strict=True)]
        left = _square(size, gain) * unknowns - ImmutableMatrix(gain[-size:])
        yield from map(equal, left, squares.diff(unknowns) / 2)

    given, weights = [x for row in (*rows, before) for x in row], [row[0] for row in rows]
    arguments = {str(x): NonNegative if x in weights else Real for x in given}
    summary = f"The normal equations in {size} unknowns, with {count} more observations l of weight p."
    return kernel(
        Setting("more observations").free(*weights, low=0).covering(*given),
        given=given,
        finds=claims,
        follows=[theorems.normal_equations],
        cites=[Rudzki("III", "31")],
        name=f"add_observations_{size}",
    )(_signed(add, arguments, summary))


def _eliminated(matrix: ImmutableMatrix, right_sides: ImmutableMatrix) -> tuple[list[list[Expr]], list[Expr]]:
    """Gauss's elimination and back substitution: the solution for each right side, and the pivots."""
    size, rows = matrix.rows, matrix.row_join(right_sides).tolist()
    factors = {}
    for k in range(size):
        for i in range(k + 1, size):
            factors[k, i] = grouped(rows[k][i] / rows[k][k])
            rows[i][i:] = [
                grouped(x - factors[k, i] * y) if y != 0 else x
                for x, y in zip(rows[i][i:], rows[k][i:], strict=True)
            ]
    solutions = []
    for column in range(size, size + right_sides.cols):
        found: dict[int, Expr] = {}
        for k in reversed(range(size)):
            found[k] = grouped(
                rows[k][column] / rows[k][k] - sum(factors[k, i] * x for i, x in found.items())
            )
        solutions.append([found[k] for k in range(size)])
    return solutions, [rows[k][k] for k in range(size)]


def _if_definite(value: Expr, pivots: Sequence[Expr]) -> Expr:
    return provided(value, *(pivot > 0 for pivot in pivots[1:])) if pivots[1:] else value


def _solver(size: int) -> Kernel:
    setting, matrix, solution, right_side = normal_system(size)
    Solution = _results(
        f"Solution{size}",
        [*map(str, solution), "independence"],
        "The unknowns, and the determinant over the product of the diagonal: 1 for orthogonal columns.",
    )

    def solve(*brackets: Expr) -> Any:
        normal = _square(size, brackets)
        (unknowns,), pivots = _eliminated(normal, ImmutableMatrix(brackets[-size:]))
        independence = Mul(*(grouped(pivot / normal[k, k]) for k, pivot in enumerate(pivots) if k))
        return Solution(*(_if_definite(value, pivots) for value in (*unknowns, independence)))

    summary = f"The solution of {size} normal equations. NaN unless their matrix is positive definite."
    return kernel(
        setting,
        given=(*upper(matrix), *right_side),
        finds=(*solution, matrix.det(method="laplace") / Mul(*matrix.diagonal())),
        follows=[theorems.normal_equations],
        cites=[Rudzki("III", "39")],
        name=f"solve_normal_{size}",
        instance=lambda *x: dict(zip(solution, solve(*x), strict=False)),
    )(_signed(solve, _brackets(size)[0] | _brackets(size)[1], summary))


def _inverter(size: int) -> Kernel:
    setting, matrix, _, _ = normal_system(size)
    names = [str(symbol).replace("_", "") for symbol in upper(symmetric(size, "q"))]
    Cofactors = _results(f"Cofactors{size}", names, "The upper triangle of the inverse of the normal matrix.")

    def invert(*brackets: Expr) -> Any:
        columns, pivots = _eliminated(_square(size, brackets), eye(size).as_immutable())
        return Cofactors(*(_if_definite(value, pivots) for value in upper(ImmutableMatrix(columns).T)))

    summary = f"The cofactors Q of {size} unknowns. Their covariance is m² Q, and their weights are 1/Qᵢᵢ."
    return kernel(
        setting,
        given=upper(matrix),
        finds=upper(matrix.adjugate(method="laplace") / matrix.det(method="laplace")),
        follows=[theorems.weights_of_the_unknowns],
        cites=[Rudzki("III", "48")],
        name=f"invert_normal_{size}",
    )(_signed(invert, _brackets(size)[0], summary))


add_observations_1, add_observations_2, add_observations_3 = (_accumulation(size, 5) for size in (1, 2, 3))
add_observations_4 = _accumulation(4, 2)
solve_normal_1, solve_normal_2, solve_normal_3, solve_normal_4 = map(_solver, (1, 2, 3, 4))
invert_normal_1, invert_normal_2, invert_normal_3, invert_normal_4 = map(_inverter, (1, 2, 3, 4))
