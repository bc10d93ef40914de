"""A number as a book prints it, beside the value that Sphaerica computes."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, SupportsFloat

# What one unit of each mark is in radians. The marks of a number follow each other in this order.
_MARKS = (
    {"°": math.pi / 180, "′": math.pi / 10_800, "″": math.pi / 648_000},
    {"h": math.pi / 12, "m": math.pi / 720, "s": math.pi / 43_200},
    {"": 1.0},
)
_FIELD = re.compile(r"(\d+(?:\.\d+)?)([°′″hms]?)")
_CHARACTERISTIC = re.compile(r"(-\d+) \+ (?=0\.)")
_EXTRA_DIGITS = 1


@dataclass(frozen=True)
class Numeral:
    """`24827.6`, `-0°12′14.5″`, `57.80″`, `3h2m38.156s`, or a logarithm such as `-2 + 0.2355814`."""

    value: float  # in radians, if it has marks
    marks: str
    units: tuple[float, ...]
    decimals: int
    characteristic: int | None
    digits: str

    @staticmethod
    def of(text: str) -> "Numeral":
        whole = _CHARACTERISTIC.match(text)
        body = text[whole.end() :] if whole else text.lstrip("+-")
        fields = _FIELD.findall(body)
        marks = "".join(mark for _, mark in fields)
        scale = next((x for x in _MARKS if marks in "".join(x) and all(m in x for _, m in fields)), None)
        if not fields or scale is None or "".join(map("".join, fields)) != body:
            raise ValueError(f"{text!r} is not written as a printed number")
        units = tuple(scale[mark] for _, mark in fields)
        size = sum(float(number) * unit for (number, _), unit in zip(fields, units, strict=True))
        return Numeral(
            int(whole[1]) + size if whole else -size if text[0] == "-" else size,
            marks,
            units,
            len(fields[-1][0].partition(".")[2]),
            int(whole[1]) if whole else None,
            re.sub(r"\D", "", body[1:] if whole else body),
        )

    def like(self, value: float) -> str:
        """Another value in the same form, with a digit more."""
        if not math.isfinite(value):
            return str(value)
        decimals = self.decimals + _EXTRA_DIGITS
        if self.characteristic is not None:
            whole, part = divmod(round(value, decimals), 1)
            return f"{whole:.0f} + {part:.{decimals}f}"
        rest = round(abs(value) / self.units[-1], decimals)
        sign, fields = "-" if value < 0 and rest else "", []
        for mark, unit in zip(self.marks[:-1], self.units, strict=False):
            count, rest = divmod(rest, round(unit / self.units[-1]))
            fields.append(f"{count:.0f}{mark}")
        return f"{sign}{''.join(fields)}{rest:.{decimals}f}{self.marks[-1:]}"


@dataclass(frozen=True)
class Figure:
    """A number that a book prints, beside the computed one.

    `computed` is in radians where the number has marks of angle or time. `within` is the tolerance, in the
    unit of the last mark, and is by default one unit of the last digit. An erratum has in `correct` a value
    that was found independently. It is `carried` if it repeats, follows from or shares the fault of another.
    """

    line: int
    quantity: str
    printed: str
    computed: SupportsFloat
    within: float | None = None
    correct: str | None = None
    note: str = ""
    carried: bool = False

    def _distance(self, text: str) -> float:
        """How far the computed value is from a number, in the printed number's last unit."""
        return (float(self.computed) - Numeral.of(text).value) / Numeral.of(self.printed).units[-1]

    @property
    def tolerance(self) -> float:
        return 10.0 ** -Numeral.of(self.printed).decimals if self.within is None else self.within

    @property
    def difference(self) -> float:
        return self._distance(self.printed)

    @property
    def computed_text(self) -> str:
        return Numeral.of(self.printed).like(float(self.computed))

    @property
    def decimals(self) -> int:
        """How many decimals the computed value is shown with."""
        return Numeral.of(self.printed).decimals + _EXTRA_DIGITS

    @property
    def status(self) -> str:
        """`agrees`, `corrected`, or `differs`, which is a failure. So is a correction that is not needed."""
        agrees = abs(self.difference) <= self.tolerance
        if self.correct is None:
            return "agrees" if agrees else "differs"
        return (
            "corrected" if not agrees and abs(self._distance(self.correct)) <= self.tolerance else "differs"
        )

    @property
    def to_the_last_digit(self) -> bool:
        """Whether it agrees to one unit of its last digit, and so needs no wider tolerance."""
        return self.status == "agrees" and abs(self.difference) <= 10.0 ** -Numeral.of(self.printed).decimals

    @property
    def verdict(self) -> str:
        """The status in words, which tell a rough agreement and a carried error apart."""
        if self.status == "agrees":
            return "agrees" if self.to_the_last_digit else "agrees roughly"
        return "corrected, carried" if self.carried and self.status == "corrected" else self.status


def named(names: str, values: Iterable[Any]) -> Iterable[tuple[str, Any]]:
    return zip(names.split(", "), values, strict=True)
