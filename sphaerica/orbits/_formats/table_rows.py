"""The columns of a plain table of observations, and the values in one of its rows."""

import math
import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from typing import Any

from ... import angles, calendar
from . import fields
from .fields import cells, day_number, finite_number

_SPELLINGS = {
    "date": "date t utc ut ut1 datetime dateobs epoch day",
    "time": "time hour",
    "jd": "jd",
    "mjd": "mjd",
    "ra": "ra α alpha rightascension",
    "dec": "dec de decl δ delta declination",
    "lambda": "λ lambda lon long longitude elon",
    "beta": "β beta lat latitude elat",
    "sun": "sun ⊙ ☉",
    "earth": "earth l",
    "radius": "r",
    "log": "logr lgr",
    "site": "site stn code observatory",
    "sigma": "sigma σ rms error",
    "name": "object name",
}
_KINDS = {word: kind for kind, words in _SPELLINGS.items() for word in words.split()}
_ANGLES = ("ra", "ra hours", "ra degrees", "dec", "lambda", "beta", "sun", "earth")
_MOST_WORDS = dict.fromkeys(_ANGLES, 3) | {"date": 6, "time": 3, "name": 4}
_UNIT = r"\s*[(\[].*?[)\]]|_(?:deg|hours?|h|utc|au|arcsec|j2000)\b"
WITHOUT_HEADER = ["date", "ra", "dec"]


def _split(line: str) -> Iterator[list[str]]:
    for delimiter in "|\t;,":
        if delimiter in line:
            yield cells(line.strip().strip("|"), delimiter)
    yield re.split(r"\s{2,}", line.strip())


def columns(line: str) -> list[str] | None:
    """What each column holds, if the line is a header. A column that is not ours is an empty name."""
    line = line.lstrip("# ")
    if line[:4].isdecimal():
        return None
    glued = re.sub(r"\b(log|lg|right) (?=R\b|asc)|\s+(?=[(\[])", lambda m: m[1] or "", line, flags=re.I)
    for titles in (*_split(line), glued.split()):
        kinds = [_KINDS.get(re.sub(rf"{_UNIT}|[\s._-]", "", title.lower()), "") for title in titles]
        if "date" not in kinds and "time" in kinds:
            kinds[kinds.index("time")] = "date"
        if "beta" in kinds and "lambda" not in kinds and "dec" not in kinds and "ra" in kinds:
            kinds[kinds.index("ra")] = "lambda"  # Krylov's α
        if {"date", "jd", "mjd"} & {*kinds} and ({"ra", "dec"} <= {*kinds} or {"lambda", "beta"} <= {*kinds}):
            kinds = ["" if kind in kinds[:k] else kind for k, kind in enumerate(kinds)]
            if "ra" in kinds and (
                unit := re.search(r"[(\[_](?:(deg|°)|h)", titles[k := kinds.index("ra")].lower())
            ):
                kinds[k] = "ra degrees" if unit[1] else "ra hours"
            return kinds
    return None


def _date(text: str, **reckoning: Any) -> float:
    text = re.sub(r"(?<=\d),(?=\d+$)", ".", text)
    if re.fullmatch(r"[12]\d{6}\.\d+", text):
        return float(text)
    # The books count on past the end of a month, as in November 34.42.
    if (late := re.fullmatch(r"(\d{4}\W+\w+\W+)([2-5]\d\.\d+)", text)) and float(late[2]) >= 29:
        return calendar.parse_date(f"{late[1]}01.0", **reckoning) + float(late[2]) - 1
    return fields.date(text, **reckoning)


def _time_of_day(text: str) -> float:
    if not 0 <= (days := angles.parse(text, "hours") / math.tau) <= 1:
        raise ValueError(f"cannot read {text!r} as a time of day")
    return days


def parsers(**reckoning: Any) -> dict[str, Callable[[str], Any]]:
    return {
        "date": partial(_date, **reckoning),
        "time": _time_of_day,
        "ra": fields.right_ascension,
        "ra hours": partial(angles.parse, unit="hours"),
        **dict.fromkeys(("ra degrees", "lambda", "sun", "earth"), fields.longitude),
        **dict.fromkeys(("dec", "beta"), fields.declination),
        "jd": partial(day_number, what="the JD", modified=False),
        "mjd": partial(day_number, what="the MJD", modified=True),
        **dict.fromkeys(("radius", "log", "sigma"), finite_number),
    }


def _groupings(words: list[str], kinds: list[str], read: Callable[[str, str], Any]) -> Iterator[list[str]]:
    """Every way to deal the words out to the columns so that each column can read its own."""
    if not kinds:
        yield from [] if words else [[]]
        return
    for count in range(1, min(_MOST_WORDS.get(kinds[0], 1), len(words)) + 1):
        try:
            read(kinds[0], text := " ".join(words[:count]))
        except ValueError:
            continue
        yield from ([text, *rest] for rest in _groupings(words[count:], kinds[1:], read))


def _unevenness(texts: list[str], kinds: list[str]) -> int:
    counts = [len(text.split()) for text, kind in zip(texts, kinds, strict=True) if kind in _ANGLES]
    return sum(abs(one - other) for one, other in pairwise(counts))


def values(line: str, kinds: list[str], parse: dict[str, Callable[[str], Any]]) -> dict[str, Any]:
    """A row by its columns. Where single spaces part both columns and numbers, the row must read one way."""

    def read(kind: str, text: str) -> Any:
        return parse.get(kind, str)(text)

    def row(texts: list[str]) -> dict[str, Any]:
        optional = ("", "site", "sigma", "name")
        pairs = zip(kinds, texts, strict=True)
        return {kind.split(" ")[0]: read(kind, text) for kind, text in pairs if text or kind not in optional}

    failure = None
    for texts in _split(line):
        if len(texts) >= len(kinds) and not any(texts[len(kinds) :]):
            try:
                return row(texts[: len(kinds)])
            except ValueError as error:
                failure = failure or error
    ways = sorted(_groupings(line.split(), kinds, read), key=partial(_unevenness, kinds=kinds))
    if failure or not ways:
        raise failure or ValueError(f"it does not read as {', '.join(filter(None, kinds))}")
    if _unevenness(ways[0], kinds) > 1 or (
        ways[1:] and _unevenness(ways[1], kinds) == _unevenness(ways[0], kinds)
    ):
        raise ValueError("its columns cannot be told apart; part them with commas or with two spaces")
    return row(ways[0])
