"""The Minor Planet Center's lines of elements: those of MPCORB.DAT, and those of CometEls.txt."""

import re

import numpy as np

from ... import calendar, kepler
from ...generated import kepler as two_body
from .._orbit import Orbit, OrbitalElements
from .designations import BASE_62, of_columns, unpacked

_PLANET = re.compile(r".{20}[I-L]\d\d[1-9A-C][1-9A-V] [ \d]{3}\.")
_COMET = re.compile(r"[ \d]{4}[CPDXAI].{7}  [ \d-]{4} \d\d [ \d]\d\.")
_PLANET_FIELDS = ((26, 35), (37, 46), (48, 57), (59, 68), (70, 79), (92, 103))
_COMET_FIELDS = ((14, 18), (19, 21), (22, 29), (30, 39), (41, 49), (51, 59), (61, 69), (71, 79))


def _aligned(line: str) -> str:
    """With the leading blanks of an unnumbered comet put back."""
    return "    " + line.lstrip() if re.match(r" {0,3}[CPDXAI][I-L]\d\d[A-Y]\w{3}  \d{4} ", line) else line


def names(line: str) -> list[str]:
    """What the object of a line is called, the fullest name first. Nothing if it is no line of elements."""
    line = _aligned(line)
    if _PLANET.match(line):
        found = [line[166:194].strip(), unpacked(line[:7].strip())]
    elif _COMET.match(line):
        found = [line[102:158].strip(), *of_columns(line[:12])]
    else:
        return []
    return [name for name in found if name]


def orbit(line: str) -> Orbit:
    """The elements osculate at their epoch, so the planets act on an orbit that has one."""
    line = _aligned(line)
    try:
        if _PLANET.match(line):
            century, month, day = (BASE_62.index(line[k]) for k in (20, 23, 24))
            epoch = float(calendar.julian_day(100 * century + int(line[21:23]), month, day))
            anomaly, argument, node, inclination, e, a = _numbers(line, _PLANET_FIELDS)
            q, motion, _ = two_body.ellipse_size(a, e, kepler.SUN_MU)
            passage, osculating = epoch - np.radians(anomaly) / motion, True
        else:
            *date, q, e, argument, node, inclination = _numbers(line, _COMET_FIELDS)
            epoch = passage = float(calendar.julian_day(date[0], date[1], date[2]))
            if osculating := bool(line[81:89].strip()):
                epoch = float(calendar.julian_day(int(line[81:85]), int(line[85:87]), int(line[87:89])))
        elements = OrbitalElements(
            q, e, np.radians(inclination), np.radians(node), np.radians(argument), passage
        )
        return Orbit.from_elements(elements, epoch, name=names(line)[0], perturbed=osculating)
    except ValueError as error:
        raise ValueError(f"damaged line of elements: {error}") from None


def _numbers(line: str, fields: tuple[tuple[int, int], ...]) -> list[float]:
    if len(line.rstrip()) < fields[-1][1]:
        raise ValueError(f"it ends before column {fields[-1][1]}")
    found = []
    for start, end in fields:
        # With a character lost or added, the columns would hold other numbers and look sound.
        if (line[start - 1] + line[end : end + 1]).strip():
            raise ValueError(f"the number in columns {start + 1}-{end} has slipped out of them")
        try:
            found.append(float(line[start:end]))
        except ValueError:
            raise ValueError(f"columns {start + 1}-{end} hold {line[start:end]!r}, not a number") from None
    return found
