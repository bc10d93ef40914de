"""Quantities with units: whether their dimensions agree, and to which digit a figure is meant."""

import re
from fractions import Fraction

from ..notation import units
from ..notation.building import ONE, over, symbol, times, whole_number
from ..notation.parsing import Link
from ..notation.syntax import Node

Dimension = frozenset[tuple[str, Fraction]]
_PURE: Dimension = frozenset()


class _Clash(Exception):
    pass


def has_units(node: Node) -> bool:
    return any(part.kind == "unit" for part in node.walk())


def _named(dimension: Dimension) -> str:
    return " ".join(base + f"^{power}" * (power != 1) for base, power in sorted(dimension)) or "pure numbers"


def _scaled(*factors: tuple[Dimension | None, Fraction | None]) -> Dimension | None:
    powers: dict[str, Fraction] = {}
    for dimension, exponent in factors:
        if dimension is None or (exponent is None and dimension):
            return None
        for base, power in dimension:
            powers[base] = powers.get(base, Fraction(0)) + power * (exponent or 0)
    return frozenset((base, power) for base, power in powers.items() if power)


def _common(nodes: tuple[Node, ...], complaint: str) -> Dimension | None:
    known = list(dict.fromkeys(x for x in map(_dimension, nodes) if x is not None))
    if len(known) > 1:
        raise _Clash(complaint.format(*map(_named, known)))
    return next(iter(known), None)


def _exponent(node: Node) -> Fraction | None:
    top, bottom = map(whole_number, node.parts if node.kind == "quotient" else (node, ONE))
    return Fraction(top, bottom) if top is not None and bottom else None


def _dimension(node: Node) -> Dimension | None:
    """None where it is not known, as that of a letter or of zero."""
    one = Fraction(1)
    if node.kind == "unit":
        return frozenset(units.size(node.text).bases)
    if node.kind in ("number", "constant"):
        return None if node.text in ("0", "∞") else _PURE
    if node.kind in ("sum", "signed") or (
        node.kind == "call" and node.text in ("abs", "max", "min", "hypot")
    ):
        return _common(node.parts, "a sum has one term in {} and another in {}")
    inner = [_dimension(part) for part in node.parts]
    if node.kind == "product":
        return _scaled(*((factor, one) for factor in inner))
    if node.kind == "quotient":
        return _scaled((inner[0], one), (inner[1], -one))
    if node.kind == "power":
        return _scaled((inner[0], _exponent(node.parts[1])))
    if node[:2] in (("call", "sqrt"), ("call", "cbrt")):
        return _scaled((inner[0], one / (2 if node.text == "sqrt" else 3)))
    return _PURE if node.kind == "call" and set(inner) == {_PURE} else None


def clash(link: Link) -> str:
    """Why the dimensions do not fit, if they do not."""
    try:
        _common((link.left, link.right), "the left side is in {} and the right in {}")
    except _Clash as found:
        return str(found)
    return ""


def turns_in_doubt(link: Link) -> str:
    """An angle is a pure number, but a hertz may count turns, and so may an hour."""
    written = " ".join(
        node.text for node in link.walk() if node.kind in ("unit", "number") or node.text == "°"
    )
    words = set(re.findall(r"[^\W\d]+|°", written))
    has_angles = words & {"rad", "radian", "deg", "degree", "°", "rev", "rpm", "arcsec", "arcmin"}
    if has_angles and any(word.endswith(("Hz", "hertz")) for word in words):
        return "a hertz is one radian a second by the SI, and one turn a second by custom"
    if has_angles and words - has_angles <= {"h", "min", "s"} and re.search(r"in s(?!\^)\b", clash(link)):
        return "an hour of angle is written 1^h; as a time, it is no angle"
    return ""


def with_free_units(link: Link) -> tuple[Link, list[str]]:
    """With a letter for the size of each base unit, on which no true equation depends. Also those letters."""
    changes, letters = {}, set()
    for node in link.walk():
        if node.kind == "unit":
            bases = [(f"\\mathrm{{{base}}}", str(power)) for base, power in units.size(node.text).bases]
            changes[node] = times(
                node, *(Node("power", "", (symbol(x), Node("number", n))) for x, n in bases)
            )
            letters |= {name for name, _ in bases}
    left, right = (side.replaced(changes) for side in (link.left, link.right))
    return link._replace(left=left, right=right, relation="="), sorted(letters)


def _is_scale(node: Node) -> bool:
    if node.kind == "power":
        return node.parts[0] == Node("number", "10") or _is_scale(node.parts[0])
    return node.kind == "unit" or (node.kind in ("product", "quotient") and all(map(_is_scale, node.parts)))


def _figure(side: Node) -> tuple[str, Node] | None:
    """The digits of a side such as 1.496×10⁸ km, and what they count."""
    if side.kind == "number":
        return side.text, ONE
    inner = _figure(side.parts[0]) if side.kind in ("signed", "product", "quotient") else None
    if not inner or side.text in ("±", "∓") or not all(map(_is_scale, side.parts[1:])):
        return None
    return inner[0], side._replace(parts=(inner[1], *side.parts[1:]))


def _significant(digits: str) -> int:
    return len(re.sub("[^0-9]", "", digits.partition("e")[0]).lstrip("0"))


def to_its_digits(link: Link) -> Link | None:
    """The same claim as `quantity / unit ≈ figure`, for the side that shows more digits.

    After =, a whole number of one or two digits is meant exactly.
    """
    sides = ((link.right, link.left), (link.left, link.right))
    figures = [(*found, other) for side, other in sides if (found := _figure(side))]
    if not figures or link.relation not in "=≈":
        return None
    digits, scale, other = max(figures, key=lambda figure: _significant(figure[0]))
    scaled = Node("number", "10") in scale.walk()
    if digits.isdigit() and link.relation == "=" and _significant(digits) < 3 and not scaled:
        return None
    if link.relation == "≈" and (round_number := re.fullmatch("([0-9]*[1-9])(0+)", digits)):
        digits = f"{round_number[1]}e{len(round_number[2])}"
    return link._replace(left=over(other, scale), relation="≈", right=Node("number", digits))


def as_a_label(link: Link) -> Link | None:
    """Without its unit, where one side is arithmetic on bare numbers and the unit only labels the result."""
    for side, other in ((link.right, link.left), (link.left, link.right)):
        if has_units(side) and _figure(side) and not has_units(other) and not _figure(other):
            # The radian is the number 1, and the figure still holds to its digits.
            bare = side.replaced({node: Node("unit", "rad") for node in side.walk() if node.kind == "unit"})
            return link._replace(left=other, right=bare) if side is link.right else link._replace(left=bare)
    return None
