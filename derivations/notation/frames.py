"""The unit vectors that belong to coordinates: Cartesian, polar, cylindrical and spherical."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from .building import ONE, ZERO, call, negative, symbol, times
from .letters import POSITION, in_bold, is_bold, letter
from .syntax import Node

_CARTESIAN = {key: k for keys in ("xyz", "ijk", "123") for k, key in enumerate(keys)}
_CURVED = ("r", "rho", "theta", "phi")


class Frame(NamedTuple):
    vectors: Mapping[str, tuple[Node, ...]]  # the Cartesian components of each
    note: str = ""
    is_curved: bool = False


def direction(name: str) -> str:
    """The coordinate that a unit vector is named for: the x of x̂ or of e_x."""
    parts = letter(name)
    hatted = parts.without("hat")
    if not is_bold(name) or parts.primes or parts.upper:
        return ""
    if parts.lower and (parts.stem == "\\mathbf{e}" or (hatted and parts.base in ("e", "u", "a"))):
        key = parts.lower if parts.lower not in "ijk" else ""
    else:
        key = parts.base if hatted and not parts.lower and hatted.stem == in_bold(parts.base) else ""
    return key if key in _CARTESIAN or key in _CURVED else ""


def frame_of(vectors: Collection[str], letters: Collection[str], *, has_matrices: bool) -> Frame:
    keys = {name: direction(name) for name in vectors if direction(name)}
    # A hat on a vector of the formula makes a unit vector of it, or among matrices an estimate.
    keys = {
        name: key
        for name, key in keys.items()
        if letter(name).lower or key == "r" or not (in_bold(key) in vectors or has_matrices)
    }
    bold = {in_bold(key): key for key in "ijk" if in_bold(key) in vectors}
    keys |= bold if len(bold) > 1 else {}
    axes: dict[str, tuple[Node, ...]] = {
        key: tuple(ONE if j == k else ZERO for j in range(3)) for key, k in _CARTESIAN.items()
    }
    curved, note = _curved(set(keys.values()), letters)
    found = {name: (axes | curved)[key] for name, key in keys.items() if key in axes | curved}
    if "r" in curved:
        found[POSITION] = tuple(times(symbol("r"), part) for part in curved["r"])
    return Frame(found, note or "the unit vectors are read as those of the axes" * bool(found), bool(curved))


def _curved(keys: set[str], letters: Collection[str]) -> tuple[dict[str, tuple[Node, Node, Node]], str]:
    angles = [angle for angle in ("theta", "phi") if angle in keys or angle in letters]
    if not keys & {"theta", "phi"}:
        return {}, ""
    cos, sin = (call(function, symbol(angles[-1])) for function in ("cos", "sin"))
    outward, along = (cos, sin, ZERO), (negative(sin), cos, ZERO)
    if len(angles) == 1:
        plane = {"rho" if "rho" in keys else "r": outward, angles[0]: along}
        return plane, f"the unit vectors are read as polar, with the angle {angles[0]}"
    up, out = (call(function, symbol("theta")) for function in ("cos", "sin"))
    radial, south = (times(out, cos), times(out, sin), up), (times(up, cos), times(up, sin), negative(out))
    spherical = {"r": radial, "theta": south, "phi": along, "rho": outward}
    return spherical, "the unit vectors are read as spherical, with theta from the pole"
