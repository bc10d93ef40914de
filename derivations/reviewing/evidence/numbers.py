"""Arithmetic that is wrong beyond the digits printed, and units that do not match."""

import math
import re
from collections.abc import Sequence

from ...notation.tokens import tokenize
from ...proof import Witness
from ..findings import Finding, Repair
from ..ledger import Ledger
from ..numeric.equations import Equation
from ..reading.figures import READINGS, Figure, bare_side, has_logarithm
from ..reading.lines import Line
from ..steps.arithmetic import Worked, result_of

_MARGIN = 1.5  # times all that rounding could explain
_PLAIN_UNIT = re.compile(r"(?!ms$)[kMGcmµn]?(?:[mgsNJWKVAC]|Pa|Hz|eV|pc|yr|rad|mol)|h|d|min|au|AU|\w{3,}")
_FRESH = 12  # lines within which a value is taken to be the one meant
_CONVERSIONS = (60, 3600, 24, 86400, 15, 365.25, 3.15576e7, 180 / math.pi, 648000 / math.pi, 10800 / math.pi)


def miscalculated(line: Line, workings: Sequence[Worked], ledger: Ledger) -> Finding | None:
    """None unless every reading and every route is plainly off."""
    assert line.link
    first = next((x for x in workings if x.reading == READINGS[0]), None)
    if (
        first is None
        or not _has_plain_units(line)
        or any(abs(x.gap.number) <= _MARGIN * x.gap.doubt for x in workings)
    ):
        return None
    name = result_of(first.figures)
    if name is None or has_logarithm(line.link):
        return None  # a table's logarithm may have had 10 added, or a negative characteristic
    figure, right = first.figures[name], _right_value(first, name)
    if right is None or len(figure.digits) < 2 or _may_be_converted(right / figure.value, first):
        return None
    written = _written_like(figure, right)
    is_slip = _is_one_slip(figure, right, first.gap.doubt / abs(_slope(first, name)))
    is_loose = line.is_inexact and abs(right / figure.value - 1) < 0.1
    if not is_slip and (is_loose or bare_side(line.link) != figure.side):
        return None
    if not _is_meant(line, first, figure, is_slip, ledger):
        return None
    left, other = first.equation.sides(first.point)
    letters = {x: value for x, value in first.point.items() if not x.startswith("#")}
    witness = Witness({}, letters, left, other, left - other)
    reason = f"the arithmetic gives {written}, not {figure.text}"
    sources = tuple(sorted(first.gap.sources))
    return Finding("suspect", reason, sources, repair=_repair(line, figure, written), witness=witness)


def _has_plain_units(line: Line) -> bool:
    """Units that are run together, such as Nm and ms, have a second reading."""
    units = (node.text for node in line.link.walk() if node.kind == "unit") if line.link else ()
    return all(_PLAIN_UNIT.fullmatch(word.partition("^")[0]) for unit in units for word in unit.split())


def _is_meant(line: Line, worked: Worked, figure: Figure, is_slip: bool, ledger: Ledger) -> bool:
    """Whether the number is offered as the result of this sum, and not as a new datum."""
    sources = [ledger.lines[k] for k in worked.gap.sources]
    if not sources:
        letters = any(not name.startswith("#") for name in worked.values)
        sides = len(worked.figures) > 1 or not (worked.equation.lhs.is_Atom and worked.equation.rhs.is_Atom)
        both_bare = (
            len(worked.figures) == 2 and worked.equation.lhs.is_Symbol and worked.equation.rhs.is_Symbol
        )
        return sides and not both_bare and (not letters or line.previous is not None or is_slip)
    offered = line.previous is not None or (line.is_concluded and not line.is_supposed)
    restated = all(x.is_value for x in sources) and len(line.letters) == 1 and len(sources) == 1
    if restated or len(figure.digits) < 3:
        return False
    if is_slip:
        return offered or (len(figure.digits) > 3 and not line.is_supposed)
    return offered and all(
        line.index - x.index <= _FRESH and x.piece.section == line.piece.section
        for x in sources
        if x.is_value
    )


def _slope(worked: Worked, name: str) -> float:
    found = worked.equation.at(worked.point)
    return found[2][worked.equation.names.index(name)] if found and name in worked.equation.names else 0.0


def _right_value(worked: Worked, name: str) -> float | None:
    """What the figure would have to be, if the link is linear in it."""
    if not (slope := _slope(worked, name)) or not worked.figures[name].value:
        return None
    right = worked.figures[name].value - worked.gap.number / slope
    return right if right and worked.equation.holds(worked.point | {name: right}) else None


def _may_be_converted(ratio: float, worked: Worked) -> bool:
    """Whether a change of units that was not written would explain it."""
    one, size = worked.equation, abs(ratio)
    if any(abs(size * factor**power - 1) < 0.01 for factor in _CONVERSIONS for power in (1, -1)):
        return True
    left, right = _dimension(one, worked, 0), _dimension(one, worked, 1)
    is_decimal = abs(math.log10(size) - round(math.log10(size))) < 0.01 and not 0.5 < size < 2
    unsure = left != right or bool(worked.gap.sources)
    return unsure and (is_decimal or not 0.2 < size < 5)


def _dimension(one: Equation, worked: Worked, side: int) -> dict[str, float]:
    """The powers of the base units in a side, from what it becomes when each is doubled."""
    value = one.sides(worked.point)[side]
    bases = [name for name in one.names if re.fullmatch(r"#\D+", name)] if value else []
    powers = {x[1:]: math.log2(abs(one.sides(worked.point | {x: 2.0})[side] / value) or 1) for x in bases}
    return {base: round(power, 6) for base, power in powers.items() if abs(power) > 1e-6}


def mismatched_units(line: Line, worked: Worked) -> Finding | None:
    """For a link with no letters, in which each figure has a unit."""
    assert line.link
    nodes = [*line.link.left.walk(), *line.link.right.walk()]
    count = sum(node.kind == "unit" for node in nodes)
    if (
        worked.reading != READINGS[0]
        or line.link.symbols()
        or count < max(2, len(worked.figures))
        or not _has_plain_units(line)
    ):
        return None
    left, right = (_dimension(worked.equation, worked, side) for side in (0, 1))
    if left == right or not left or not right or "A" in left.keys() ^ right.keys():
        return None  # Gaussian units have no ampere
    if any(2 * power != round(2 * power) for power in (*left.values(), *right.values())):
        return Finding("suspect", "it adds quantities of different dimensions")
    said = [" ".join(base + f"^{power:g}" * (power != 1) for base, power in x.items()) for x in (left, right)]
    return Finding("suspect", f"the left side is in {said[0]}, and the right in {said[1]}")


def _written_like(figure: Figure, value: float) -> str:
    """To the same last place, and in the same parts."""
    parts = re.findall(r"([0-9.]+)([^0-9.]*)", figure.text.partition("e")[0])
    decimals = len(parts[-1][0].partition(".")[2])
    last = figure.value / (sum(float(x) * 60**k for k, (x, _) in enumerate(reversed(parts))) or 1)
    rest, text = round(abs(value) / last, decimals), ""
    for k, (_, mark) in enumerate(parts[:-1]):
        whole, rest = divmod(rest, 60 ** (len(parts) - 1 - k))
        text += f"{whole:.0f}{mark}"
    exponent = "".join(figure.text.partition("e")[1:])
    return f"{'-' * (value < 0)}{text}{rest:.{decimals}f}{parts[-1][1]}{exponent}"


def _is_one_slip(figure: Figure, value: float, doubt: float) -> bool:
    """Whether one digit other than the last is wrong, or two have changed places."""
    old = re.sub(r"\D", "", figure.text)
    steps = range(-1, 2) if doubt > 1.2 * figure.place else (0,)
    for new in (re.sub(r"\D", "", _written_like(figure, value + k * figure.place)) for k in steps):
        if len(new) == len(old) and len(figure.digits) > 2 and value > 0:
            at = [k for k in range(len(old)) if old[k] != new[k]]
            swapped = len(at) == 2 and at[1] == at[0] + 1 and sorted(old) == sorted(new)
            if swapped or (len(at) == 1 and at[0] < len(old) - 1):
                return True
    return False


def _repair(line: Line, figure: Figure, written: str) -> Repair | None:
    side = line.sides[figure.side].text
    token = next((x for x in reversed(tokenize(side)) if x.kind == "NUMBER" and x.value == figure.text), None)
    if token is None or written.startswith("-"):
        return None
    old, digits = side[token.start : token.end], iter(re.findall("[0-9]+", written))
    same = len(re.findall("[0-9]+", old)) == len(re.findall("[0-9]+", written))
    new = re.sub("[0-9]+", lambda _: next(digits), old) if same else written
    sides = [x.text for x in line.sides]
    sides[figure.side] = side[: token.start] + new + side[token.end :]
    return Repair((sides[0], sides[1]), f"{old} becomes {new}", "number")
