"""Functions of numbers, and the algebra of vectors and matrices, in mpmath."""

from collections.abc import Callable
from typing import Any

from .points import NoOpinion, mp

_LARGEST = 10**6  # of an argument that sets how long mpmath takes
_RENAMED = {"log": "ln", "lg": "log10", "ceiling": "ceil", "Re": "re", "Im": "im", "chebyshevt": "chebyt"}
_RENAMED |= {"chebyshevu": "chebyu", "elliptic_k": "ellipk", "elliptic_e": "ellipe", "elliptic_f": "ellipf"}
_OWN: dict[str, Callable[..., Any]] = {
    "abs": abs,
    "max": max,
    "min": min,
    "cbrt": lambda x: mp.sign(x) * mp.cbrt(abs(x)),
    "diag": lambda *entries: mp.diag(entries),
    "det": lambda x: x,
    "trace": lambda x: x,
}


def is_array(value: Any) -> bool:
    return isinstance(value, mp.matrix)


def is_vector(value: Any) -> bool:
    return is_array(value) and 1 in (value.rows, value.cols)


def entries(value: Any) -> list[Any]:
    return list(value) if is_array(value) else [value]


def function(name: str, arguments: list[Any]) -> Any:
    first = arguments[0]
    if is_array(first):
        if name == "abs" and is_vector(first):
            return mp.norm(first)
        if name in ("abs", "det"):
            return mp.det(first)
        if name == "trace":
            return mp.fsum(first[k, k] for k in range(first.rows))
        return first.apply(lambda x: function(name, [x]))
    if name not in ("sqrt", "abs", "ln", "log", "lg", "atan") and any(
        _LARGEST < abs(x) < mp.inf for x in arguments
    ):
        raise NoOpinion
    if name in ("floor", "ceiling", "sign") and 0 < abs(first - mp.nint(first)) < mp.sqrt(mp.eps):
        raise NoOpinion  # on a jump, for all that these digits can tell
    if name == "floor" and first == mp.nint(first):
        raise NoOpinion
    return (_OWN.get(name) or getattr(mp, _RENAMED.get(name, name)))(*arguments)


def power(base: Any, exponent: Any) -> Any:
    if is_vector(base):
        return mp.fdot(base, base)
    if is_array(base):
        return base ** int(exponent)
    if base and mp.isfinite(base) and abs(exponent * mp.log(base)) > _LARGEST:
        raise NoOpinion
    return mp.power(base, exponent)


def added(terms: list[Any]) -> Any:
    arrays = [term for term in terms if is_array(term)]
    if not arrays:
        return mp.fsum(terms)
    total = arrays[0]
    for array in arrays[1:]:
        total = total + (array if array.rows == total.rows else array.T)
    return total


def cross(a: Any, b: Any) -> Any:
    return mp.matrix([a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]])


def multiplied(factors: list[Any]) -> Any:
    """Of values with the signs · and × among them. A dot binds loosest."""
    for sign in "·×":
        places = [k for k, factor in enumerate(factors) if isinstance(factor, str) and factor == sign]
        if places:
            if len(places) > 1 and sum(map(is_array, factors)) > 2:
                raise NoOpinion
            left, right = multiplied(factors[: places[0]]), multiplied(factors[places[0] + 1 :])
            if is_vector(left) and is_vector(right):
                return mp.fdot(left, right) if sign == "·" else cross(left, right)
            return multiplied([left, right])
    total = factors[0]
    for factor in factors[1:]:
        total = total * factor
        total = total[0, 0] if is_array(total) and (total.rows, total.cols) == (1, 1) else total
    return total


def rotation(axis: int, angle: Any) -> Any:
    c, s = mp.cos(angle), mp.sin(angle)
    about = (
        [[1, 0, 0], [0, c, s], [0, -s, c]],
        [[c, 0, -s], [0, 1, 0], [s, 0, c]],
        [[c, s, 0], [-s, c, 0], [0, 0, 1]],
    )
    return mp.matrix(about[axis])
