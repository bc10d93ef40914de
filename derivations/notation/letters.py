"""The parts of a symbol's name: its accents, its bold type, its index and its primes."""

import re
from functools import lru_cache
from typing import NamedTuple

AXES = "xyz"
POSITION = "\\mathbf{r}"

_PARTS = re.compile(r"(.+?)(?:_(\{[^{}]*\}|[^\W_]+))?(\^\{[^{}]*\})?('*)", re.DOTALL)
_BOLD = re.compile(r"\\mathbf\{([^{}]*)\}")
_DOTTED = re.compile(r"\\(d{1,3})ot\{(.*)\}")


class Letter(NamedTuple):
    stem: str  # with its accents, as in \dot{\mathbf{r}}
    lower: str = ""
    upper: str = ""
    primes: int = 0

    @property
    def name(self) -> str:
        index = f"_{self.lower}" if self.lower.isalnum() else f"_{{{self.lower}}}" if self.lower else ""
        return self.stem + index + self.upper + "'" * self.primes

    @property
    def base(self) -> str:
        """The bare letter."""
        return re.sub(r"\\[a-z]+\{|\}", "", self.stem)

    def without(self, accent: str) -> "Letter | None":
        """The same letter less its outermost accent, if that is the one named."""
        opening = f"\\{accent}{{"
        return self._replace(stem=self.stem[len(opening) : -1]) if self.stem.startswith(opening) else None


@lru_cache(maxsize=8192)
def letter(name: str) -> Letter:
    found = _PARTS.fullmatch(name)
    if not found:
        return Letter(name)
    return Letter(found[1], (found[2] or "").strip("{}"), found[3] or "", len(found[4]))


def is_bold(name: str) -> bool:
    """Bold type and an arrow are one mark."""
    return "\\mathbf{" in name


def is_capital(name: str) -> bool:
    return letter(name).base.removeprefix("Delta ")[:1].isupper()


def in_bold(name: str) -> str:
    """The mark goes innermost, so that its order among the accents does not matter."""
    parts = letter(name)
    if is_bold(name):
        return name
    return parts._replace(stem=re.sub(r"([^{} ]+)(\}*)$", r"\\mathbf{\1}\2", parts.stem, count=1)).name


def in_plain_type(name: str) -> str:
    return _BOLD.sub(r"\1", name)


def undotted(name: str) -> tuple[str, int]:
    """The letter under the dots, and how many there are."""
    parts, count = letter(name), 0
    while found := _DOTTED.fullmatch(parts.stem):
        parts, count = parts._replace(stem=found[2]), count + len(found[1])
    return parts.name, count


def entry(name: str, place: str) -> str:
    """The name of a component or an element: a_x, n_{1y}, A_{23}."""
    parts = letter(in_plain_type(name))
    return parts._replace(lower=parts.lower + place).name
