"""The Minor Planet Center's designations, packed and written out, and when two names mean one body."""

import re
import unicodedata
from functools import lru_cache
from string import ascii_lowercase, ascii_uppercase, digits

BASE_62 = digits + ascii_uppercase + ascii_lowercase
_SECOND_LETTERS = ascii_uppercase.replace("I", "")
_SURVEYS = {"PLS": "P-L", "T1S": "T-1", "T2S": "T-2", "T3S": "T-3"}
_PLANETS = {"M": "Mars", "J": "Jupiter", "S": "Saturn", "U": "Uranus", "N": "Neptune", "P": "Pluto"}
_ROMAN = {"i": 1, "v": 5, "x": 10, "l": 50, "c": 100, "d": 500, "m": 1000}
_FIRST_NEW_STYLE_YEAR = 1925  # an earlier minor planet is written A903 AA
_FIRST_EXTENDED_CYCLE = 620

_PROVISIONAL = r"(?:[CPDXAI]/ ?-?\d{1,4}|\d{4}|A[89]\d\d) ?(?:[A-Y]\d+|[A-Y][A-Z]\d*)(?:-[A-Z]{1,2})?"
_DESIGNATION = re.compile(
    rf"(?:{_PROVISIONAL}|\d{{4}} ?(?:P-L|T-[123])|\d+[PDI](?:-[A-Z]{{1,2}})?"
    r"|\(\d+\)(?! \d+$)|\d+(?= [^\W\d]))"
    r"(?![\w-])"
)


def _base_62(text: str) -> int:
    return sum(BASE_62.index(letter) * 62**power for power, letter in enumerate(reversed(text)))


def permanent(packed: str) -> str | None:
    """The number of a minor planet, a comet or a satellite, from five columns. Blanks may stand for zeros."""
    if re.fullmatch(r"[0-9A-Za-z]\d{4}", packed := packed.strip().zfill(5)):
        return str(_base_62(packed[0]) * 10_000 + int(packed[1:])) if packed != "00000" else None
    if re.fullmatch(r"~[0-9A-Za-z]{4}", packed):
        return str(620_000 + _base_62(packed[1:]))
    if re.fullmatch(r"\d{4}[PDI]", packed) and int(packed[:4]):
        return packed.lstrip("0")
    if re.fullmatch(r"[MJSUNP]\d{3}S", packed):
        return f"{_PLANETS[packed[0]]} {int(packed[1:4])}"
    return None


def provisional(packed: str, kind: str = "") -> str | None:
    """From seven columns. `kind` is the letter before them: that of a comet's orbit, or S for a satellite."""
    prefix = f"{kind}/" * bool(kind)
    if packed[:3] in _SURVEYS and re.fullmatch(r"\d{4}", packed[3:]):
        return f"{packed[3:]} {_SURVEYS[packed[:3]]}"
    if re.fullmatch(r"_[0-9A-Za-z][A-HJ-Y][0-9A-Za-z]{4}", packed):
        cycle, letter = divmod(_base_62(packed[3:]), len(_SECOND_LETTERS))
        order = f"{_SECOND_LETTERS[letter]}{_FIRST_EXTENDED_CYCLE + cycle}"
        return f"{prefix}{2000 + _base_62(packed[1])} {packed[2]}{order}"
    if not (match := re.fullmatch(r"([0-9A-K/])(\d\d)([A-Y])([0-9A-Za-z])(\d)([0A-Za-z])", packed)):
        return None
    century, years, half_month, tens, units, last = match.groups()
    # Observers' own names often look like those of centuries in which only comets were found.
    if not kind and century not in "IJK":
        return None
    year = int(years) - 99 if century == "/" else 100 * _base_62(century) + int(years)
    count = _base_62(tens) * 10 + int(units)
    if kind == "S":
        return f"S/{year} {half_month} {count}"
    if not last.isupper():
        return f"{prefix}{year} {half_month}{count}{f'-{last.upper()}' * (last != '0')}"
    written = f"A{year % 1000}" if not kind and year < _FIRST_NEW_STYLE_YEAR else year
    return f"{prefix}{written} {half_month}{last}{count or ''}"


@lru_cache(maxsize=4096)
def of_columns(field: str) -> tuple[str, ...]:
    """What the twelve columns of a record call a body, the most lasting name first.

    An observer's own name for it is left out.
    """
    head, rest = field[:5].strip(), field[5:12].strip()
    number = permanent(head)
    if head and not number and not re.fullmatch(r"0*[CPDXAIS]?", head):
        return (field.strip(),)
    has_kind = head[-1:].isalpha() and not head.startswith("~")
    temporary = provisional(rest, head[-1] if has_kind else "")
    if number and number[-1] in "PDI" and (fragment := re.search(r"[a-z]{1,2}$", rest)):
        if temporary:
            number += f"-{rest[-1].upper()}"
        elif fragment[0] == rest:
            number += f"-{rest.upper()}"
    return tuple(filter(None, (number, temporary)))


def unpacked(text: str) -> str:
    """A designation in any packed form, written out. Any other text is returned as it is."""
    if len(text) == 5:
        return permanent(text) or text
    if len(text) == 7:
        return provisional(text) or text
    if len(text) == 8 and text[0] in "CPDXAIS":
        return provisional(text[1:], text[0]) or text
    return of_columns(text)[0] if len(text) == 12 and re.match(r"\d{4}[PDI][ I-K_]", text) else text


def _roman(numeral: str) -> int:
    worths = [_ROMAN[letter] for letter in numeral]
    return sum(-x if x < later else x for x, later in zip(worths, [*worths[1:], 0], strict=True))


@lru_cache(maxsize=4096)
def name_key(name: str) -> str:
    """The same for all ways of writing one designation. A comet's letter may change as its orbit improves."""
    text = unicodedata.normalize("NFKC", unpacked(name.strip())).casefold()
    text = re.sub(r"[‐‑–−]", "-", text)
    if moon := re.fullmatch(rf"({'|'.join(_PLANETS.values()).lower()}) ([ivxlcdm]+)", text):
        return f"{moon[1]}{_roman(moon[2])}"
    text = re.sub(r"^a(?=[89]\d\d [a-z]{2}$)", "1", re.sub(r"^\((\d+)\) (?=\d+$)", r"\1/", text))
    text = re.sub(r"^[cpdxai]/|[\s()_]|^0+(?=\d+[pdi]?$)", "", text)
    return re.sub(r"^(\d+)d(?=-|$)", r"\1p", text)


def parts(title: str) -> tuple[list[str], str]:
    """The designations in a full title, and the proper name: 323P-B/SOHO, or C/1995 O1 (Hale-Bopp)."""
    found: list[str] = []
    rest = unpacked(title.strip())
    while match := _DESIGNATION.match(rest):
        found.append(match[0])
        rest = rest[match.end() :].lstrip(" /=()")
    if not found:
        return [], rest
    if last := re.search(rf"\(({_PROVISIONAL})\)$", rest):
        found.append(last[1])
        rest = rest[: last.start()]
    rest = rest.strip(" )")
    # An older way puts the fragment after the name: 73P/Schwassmann-Wachmann 3-B.
    if (fragment := re.search(r"-[A-Z]{1,2}$", rest)) and re.fullmatch(r"\d+[PDI]", found[0]):
        found[0] += fragment[0]
    return found, rest


def answers_to(wanted: str, titles: list[str]) -> bool:
    """Whether a body with these titles is the one wanted. A designation counts before a proper name."""
    known = {name_key(x) for title in titles for x in (title, *parts(title)[0], parts(title)[1]) if x}
    return any(name_key(name) in known for name in (wanted, *parts(wanted)[0]))


def is_comet(name: str) -> bool:
    return bool(re.match(r"[CPDX]/|\d+[PD]\b|comet\b", name, re.IGNORECASE))
