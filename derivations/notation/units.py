"""Units, which Pint defines: each is an exact multiple of powers of the SI base units."""

import re
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

# Pint knows these words as units, but in a formula they are words.
_PROSE = frozenset(
    [
        "a",
        "an",
        "am",
        "are",
        "as",
        "at",
        "by",
        "for",
        "if",
        "in",
        "is",
        "it",
        "of",
        "on",
        "or",
        "so",
        "the",
        "to",
        "us",
        "and",
        "all",
        "odd",
        "even",
        "const",
        "constant",
        "case",
        "unit",
        "units",
        "point",
        "points",
        "count",
        "cycle",
        "turn",
        "line",
        "link",
        "hand",
        "force",
        "point",
        "pi",
        "e",
        "i",
        "c",
        "k",
        "R",
        "S",
        "per",
        "last",
        "slug",
        "dot",
    ]
)
_OWN_SPELLINGS = {
    "AU": "au",
    "lyr": "ly",
    "rev": "revolution",
    "yrs": "yr",
    "hrs": "hr",
    "mins": "min",
    "%": "percent",
    "Å": "angstrom",
    "AA": "angstrom",
    "Omega": "ohm",
}
_LAYOUT = re.compile(r"\\[,;:! ]|~|\\cdot(?![A-Za-z])|[·⋅.*]|\\(?:mathrm|text|rm)(?![A-Za-z])")
_FACTOR = re.compile(r"\s*(?:([/()])|\\?([^\W\d_]+|%)(?:\^\s*(?:\{\s*([-+]?[0-9]+)\s*\}|([-+]?[0-9]+)))?)\s*")
# Pint would take Nm for a count of yarn, and the ms of ms⁻¹ for a millisecond.
_RUN_TOGETHER = re.compile(r"\b(?:(k?[NJW]|kg|g)(c?m|s|kg)|([kc]?m)(s)(?=\^\{?-))\b")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_BASES = {
    "meter": "m",
    "kilogram": "kg",
    "second": "s",
    "ampere": "A",
    "kelvin": "K",
    "mole": "mol",
    "candela": "cd",
}


class Size(NamedTuple):
    """`factor` times π to `turns`, times each base unit to its power."""

    factor: Fraction
    turns: int
    bases: tuple[tuple[str, Fraction], ...]


def spelling(text: str) -> str | None:
    """`km\\,s^{-1}` or `km/s` as `km s^-1`. None if the text is not a unit."""
    text = re.sub(r"[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda raised: "^" + raised[0].translate(_RAISED), text)
    text = re.sub(r"\{?\\mu\}?\s*(?:\{\})?", "µ", _LAYOUT.sub(" ", text))
    text = re.sub(r"(?<!\^)\{([^{}]*)\}", r"\1", text).replace("\\%", "%").strip()
    text = _RUN_TOGETHER.sub(lambda run: " ".join(filter(None, run.groups())), text)
    factors, at, below = [], 0, False
    while at < len(text):
        if not (found := _FACTOR.match(text, at)) or found[2] in _PROSE:
            return None
        at, below = found.end(), below or found[1] == "/"
        if found[2]:
            factors.append((found[2], int(found[3] or found[4] or 1) * (-1 if below else 1)))
    if not factors or any(abs(power) > 24 or _size_of(word) is None for word, power in factors):
        return None
    return " ".join(word if power == 1 else f"{word}^{power}" for word, power in factors)


def size(unit: str) -> Size:
    """Of a unit as `spelling` gives it."""
    factor, turns = Fraction(1), 0
    bases: dict[str, Fraction] = {}
    for word, _, exponent in (part.partition("^") for part in unit.split()):
        one, power = _size_of(word), int(exponent or 1)
        assert one is not None
        factor, turns = factor * one.factor**power, turns + one.turns * power
        for base, times in one.bases:
            bases[base] = bases.get(base, Fraction(0)) + times * power
    return Size(factor, turns, tuple((base, power) for base, power in sorted(bases.items()) if power))


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry(non_int_type=Fraction, on_redefinition="ignore")
    registry.define("jansky = 1e-26 * watt / meter ** 2 / hertz = Jy")
    return registry


@cache
def _size_of(word: str) -> Size | None:
    import pint

    registry = _registry()
    try:
        name = registry.get_name(_OWN_SPELLINGS.get(word, word))
        if name.endswith("parsec"):  # the IAU's exact definition of 2015
            au = Fraction(registry.get_base_units(name.replace("parsec", "astronomical_unit"))[0])
            return Size(648000 * au, -1, (("m", Fraction(1)),))
        if name.startswith("degree_") or "decibel" in name:  # no multiples of anything
            return None
        factor, base = registry.get_base_units(name)
    except (pint.PintError, ValueError, TypeError):
        return None
    powers: dict[str, Any] = dict(pint.util.to_units_container(base))
    powers = {unit: power for unit, power in powers.items() if unit not in ("radian", "count")}
    if isinstance(factor, float) or not powers.keys() <= _BASES.keys():
        return None
    # Pint holds π to fifty digits. Taking that number out again makes 180 deg exactly π.
    factor, pi, turns = Fraction(factor), Fraction(registry.get_base_units("pi")[0]), 0
    while factor.numerator % pi.numerator == 0:
        factor, turns = factor / pi, turns + 1
    while factor.denominator % pi.numerator == 0:
        factor, turns = factor * pi, turns - 1
    return Size(factor, turns, tuple((_BASES[unit], Fraction(power)) for unit, power in powers.items()))
