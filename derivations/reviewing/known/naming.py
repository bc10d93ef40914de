"""The ways in which a line's letters can be named after a setting's quantities so that it holds."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
import sympy

from ...checking import settings
from ...language.setting import Setting
from ...notation.letters import letter
from ...proof.model import model
from ...proof.prover import written_out
from ..numeric.compiled import FAILURES, vectorised
from ..numeric.equations import Equation, Point

# The quantities that may go by any letter: the angles, and then the others.
_RENAMEABLE = {
    "triangle": ("a b c A B C p", ""),
    "right-triangle": ("a b c B C", ""),
    "plane-triangle": ("A B C", "a b c s K R"),
    "pole-zenith-star": ("t delta phi h zeta A q", ""),
    "pole-zenith-star-south": ("t delta phi h zeta A q", ""),
    "ecliptic": ("alpha delta epsilon lambda beta", ""),
    "ellipse": ("v E M phi", "a b e p q r"),
    "hyperbola": ("v H F M", "a b e p q r"),
    "parabola": ("v", "p q r"),
}
_ALSO_WRITTEN = {"pole-zenith-star": "H=t a=A", "pole-zenith-star-south": "H=t a=A", "triangle": "s=p"}
_SPECIAL_CASES = {"right-triangle": "triangle", "quadrantal-triangle": "triangle"}
_TELLING = 11  # the size from which a likeness in other letters is no accident
_MOST_NAMINGS = 50_000
_CIRCULAR = (
    sympy.sin,
    sympy.cos,
    sympy.tan,
    sympy.cot,
    sympy.sec,
    sympy.csc,
    sympy.sinh,
    sympy.cosh,
    sympy.tanh,
)


class Known:
    """A setting that users can name, with a few of its instances."""

    def __init__(self, name: str) -> None:
        self.name = name
        also = dict(entry.split("=") for entry in _ALSO_WRITTEN.get(name, "").split())
        own = settings.letters(name)
        self.usual = own | {letter: own[other] for letter, other in also.items()}
        self.angles, self.lengths = (
            [own[x] for x in kind.split()] for kind in _RENAMEABLE.get(name, ("", ""))
        )

    @cached_property
    def setting(self) -> Setting:
        whole = settings.named(self.name)[0]
        return written_out(whole.for_only(*(whole.symbols[name] for name in self.usual.values())))

    @cached_property
    def values(self) -> list[Point]:
        general = (x for x in model(self.setting).instances(7) if not x.special)
        names = set(self.usual.values())
        return [{name: float(x.ball(self.setting.symbols[name]).mid()) for name in names} for x in general][
            :3
        ]


@cache
def every_setting() -> list[Known]:
    return [Known(name) for name in settings.SETTINGS]


class Naming(NamedTuple):
    known: Known
    pairs: tuple[tuple[str, str], ...]  # a letter of the text, and the quantity

    @property
    def is_usual(self) -> bool:
        return all(_usual(self.known, name) == quantity for name, quantity in self.pairs)

    def points(self) -> list[Point]:
        return [{name: values[quantity] for name, quantity in self.pairs} for values in self.known.values]

    def fits(self, one: Equation) -> bool:
        return all(map(one.holds, self.points()))

    def joined(self, other: "Naming") -> "Naming | None":
        """Both at once, unless a letter would have two meanings or a quantity two letters."""
        pairs = set(self.pairs) | set(other.pairs)
        is_one_to_one = len({x for x, _ in pairs}) == len(pairs) == len({y for _, y in pairs})
        return (
            Naming(self.known, tuple(sorted(pairs))) if is_one_to_one and self.known is other.known else None
        )

    def completed(self, one: Equation) -> Iterator["Naming"]:
        """With the letters of a line that it lacks named as usual, or one of them in any way."""
        missing = [name for name in one.names if name not in dict(self.pairs)]
        usual = usual_naming(self.known, missing)
        if usual and (both := self.joined(usual)):
            yield both
        elif len(missing) == 1 and len(one.names) > 3:
            others = (
                Naming(self.known, ((missing[0], x),)) for x in (*self.known.angles, *self.known.lengths)
            )
            yield from filter(None, map(self.joined, others))


def _usual(known: Known, name: str) -> str | None:
    return known.usual.get(name) or known.usual.get(letter(name).stem)


def usual_naming(known: Known, names: Sequence[str]) -> Naming | None:
    """The setting's own letters, of which some may share one index or prime."""
    pairs = tuple((name, quantity) for name in names if (quantity := _usual(known, name)))
    marks = {letter(name)[1:] for name in names if name not in known.usual}
    return Naming(known, pairs) if len({x for _, x in pairs}) == len(names) and len(marks) < 2 else None


@lru_cache(maxsize=512)
def namings(one: Equation, size: int) -> list[Naming]:
    """Those under which it holds, the usual letters first."""
    if not 3 <= len(one.names) <= 8 or not one.is_numeric or one.is_identity or set(one.names) != one.bound:
        return []
    found: dict[str, list[Naming]] = {}
    for known in every_setting():
        if found.get(_SPECIAL_CASES.get(known.name, "")):
            continue
        usual = usual_naming(known, one.names)
        if usual and not _is_suggested(known, one.names):
            usual = None
        others = _in_any_letters(known, one, size) if size >= _TELLING - 4 else []
        found[known.name] = [x for x in dict.fromkeys([*filter(None, [usual]), *others]) if x.fits(one)]
    return sorted((x for each in found.values() for x in each), key=lambda naming: not naming.is_usual)


def _is_suggested(known: Known, names: Sequence[str]) -> bool:
    telling = settings.SETTINGS[known.name].telling.split()
    return not telling or any(name in telling or letter(name).stem in telling for name in names)


def _in_any_letters(known: Known, one: Equation, size: int) -> list[Naming]:
    calls = one.lhs.atoms(*_CIRCULAR) | one.rhs.atoms(*_CIRCULAR)
    turning = {x.name for call in calls for x in call.free_symbols}
    # Only on the sphere is a formula as short as the sine rule unlike any law of physics.
    if not turning or (size < _TELLING and len(turning) < len(one.names)):
        return []
    angles, others = ([x for x in one.names if (x in turning) == kind] for kind in (True, False))
    count = math.perm(len(known.angles), len(angles)) * math.perm(len(known.lengths), len(others))
    if not 0 < count <= _MOST_NAMINGS:
        return []
    quantities = [*known.angles, *known.lengths]
    table = _arrangements(len(known.angles), len(angles), len(known.lengths), len(others))
    values = np.array([known.values[0][name] for name in quantities])[table]
    gaps = _gaps(one, dict(zip([*angles, *others], values.T, strict=True)))
    rows = table[np.nonzero(gaps < 1e-9)[0][:48]]
    pairs = (zip([*angles, *others], (quantities[k] for k in row), strict=True) for row in rows)
    return [Naming(known, tuple(sorted(each))) for each in pairs]


@cache
def _arrangements(angles: int, of_them: int, lengths: int, of_those: int) -> Any:
    first = itertools.permutations(range(angles), of_them)
    second = itertools.permutations(range(angles, angles + lengths), of_those)
    return np.array([x + y for x, y in itertools.product(first, second)], dtype=np.int8)


def _gaps(one: Equation, values: Mapping[str, object]) -> Any:
    try:
        with np.errstate(all="ignore"):
            return np.abs(vectorised(one.lhs - one.rhs, one.symbols)(*(values[x] for x in one.names)))
    except FAILURES:
        return np.array([])
