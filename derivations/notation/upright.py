"""What a word in upright type is: a function, a unit, the name of a quantity, or prose."""

import re
from collections.abc import Collection

from . import units
from . import vocabulary as words
from .syntax import Token

_BETWEEN = ("OPEN", "CLOSE", "FRAC", "TIMES", "SLASH", "POWER")
_OPERATORS = ("SIGN", "TIMES", "SLASH", "RELATION", "OPEN", "FRAC", "FUNCTION", "D", "NABLA", "POWER", "BIG")
_THEN_AN_OPERATOR = re.compile(
    r"[\s&]*(?:[-+*/=_^(\[<>≈}|]|:=|\\(?:times|cdot|left|approx|equiv|leq?|geq?)\b)"
)
_THEN_NO_OPERAND = re.compile(r"\s*(?:$|[-+=,.;)}&≈<>]|\\(?:\\|q?quad|approx|right|times|end|label|tag)\b)")
_NAME = re.compile(r"[^\W\d_][\w.-]*(?: [\w.-]+){0,3}")
_TYPED_UNIT = r"[A-Za-zµμ]{1,7}(?:\^-?[0-9]|[²³]|⁻[¹²³])?"
TYPED_UNITS = re.compile(rf"{_TYPED_UNIT}(?:[/·]{_TYPED_UNIT}| {_TYPED_UNIT}(?<=[0-9¹²³]))*(?![\w('])")
_SURELY_TYPED = re.compile(
    r"[0-9²³¹⁴-⁹⁰](?: |\\[,; ]|~)"
    r"(?:k[mg]|[cmnµμ]m|au|AU|[kMG]?pc|ly|[kMG]?(?:eV|Hz|yr)|arcsec|arcmin|m/s|rad/s)(?![\w('])"
)


def has_typed_units(text: str, names: Collection[str]) -> bool:
    """Whether the text has a unit with no markup that nobody would mean as a product, such as `3 km`."""
    found = _SURELY_TYPED.search(text)
    return bool(found and not set(re.findall("[A-Za-z]", found[0])) <= set(names))


def follows_a_number(tokens: list[Token]) -> bool:
    earlier = next((token for token in reversed(tokens) if token.kind not in _BETWEEN), None)
    return earlier is not None and earlier.kind in ("NUMBER", "UNIT")


def unit(content: str, tokens: list[Token], space: int, rest: str) -> str | None:
    """A single letter is a unit only after a number, and set off from it or from what follows."""
    last = tokens[-1].kind if tokens else ""
    if re.match(r"\s*_", rest) or last == "POWER":
        return None
    if len(letters := re.sub(r"\\[,;! ]|[\s~]", "", content)) == 1:
        among_units = any(token.kind == "UNIT" for token in tokens)
        ends = bool(_THEN_NO_OPERAND.match(rest))
        set_off = space or content != letters or ends or among_units or last == "OPEN"
        if not (follows_a_number(tokens) and set_off) or (letters == "d" and not (ends and last == "NUMBER")):
            return None
        if (
            last == "OPEN"
            and not among_units
            and [token.kind for token in tokens[-3:-1]] != ["NUMBER", "FRAC"]
        ):
            return None
    elif (
        not follows_a_number(tokens) and last not in ("SYMBOL", "CLOSE") and not re.search("[/^]", content)
    ) or last not in ("NUMBER", "UNIT", "CLOSE", "SYMBOL", "OPEN", "SLASH", "TIMES"):
        return None
    return units.spelling(content)


def is_a_name(content: str, tokens: list[Token], rest: str) -> bool:
    """Words that stand where a quantity would, as in \\text{area} = \\pi r^2."""
    content = content.strip()
    if not _NAME.fullmatch(content) or content.split()[0].lower() in words.CONNECTIVES:
        return False
    last = tokens[-1].kind if tokens else "BREAK"
    if last in _OPERATORS:
        return True
    glued = last in ("NUMBER", "SYMBOL", "CLOSE") and not re.match(r"\s*(?:[_^(\[}]|\\left)", rest)
    return not glued and bool(_THEN_AN_OPERATOR.match(rest))
