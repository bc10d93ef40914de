"""The numbers, angles and units of siunitx, as plain LaTeX."""

import re

from .macros import Handler, Parts
from .sources import Refused
from .stream import Stream
from .traced import Traced

NUMBER_AND_UNIT = re.compile(
    r"\s*(?:\[[^\]]*\]\s*)?\{(?:[-+0-9.,eEdD()\s]|\\(?:pm|pi|times|,)|\^\{?-?\d+\}?)+\}\s*\{"
)

_PREFIXES = {
    "yocto": "y", "zepto": "z", "atto": "a", "femto": "f", "pico": "p", "nano": "n", "micro": "µ",
    "milli": "m", "centi": "c", "deci": "d", "deca": "da", "deka": "da", "hecto": "h", "kilo": "k",
    "mega": "M", "giga": "G", "tera": "T", "peta": "P", "exa": "E", "zetta": "Z", "yotta": "Y",
}  # fmt: skip
_UNITS = {
    "metre": "m", "meter": "m", "second": "s", "gram": "g", "kilogram": "kg", "ampere": "A", "kelvin": "K",
    "mole": "mol", "candela": "cd", "becquerel": "Bq", "coulomb": "C", "farad": "F", "gray": "Gy",
    "hertz": "Hz", "henry": "H", "joule": "J", "lumen": "lm", "katal": "kat", "lux": "lx", "newton": "N",
    "ohm": "Ω", "pascal": "Pa", "radian": "rad", "siemens": "S", "sievert": "Sv", "steradian": "sr",
    "tesla": "T", "volt": "V", "watt": "W", "weber": "Wb", "astronomicalunit": "au", "dalton": "Da",
    "day": "d", "decibel": "dB", "degree": "deg", "electronvolt": "eV", "hectare": "ha", "hour": "h",
    "litre": "L", "liter": "L", "arcminute": "arcmin", "minute": "min", "arcsecond": "arcsec", "tonne": "t",
    "angstrom": "Å", "atomicmassunit": "u", "parsec": "pc", "lightyear": "ly", "year": "yr", "gauss": "G",
    "degreeCelsius": "°C", "celsius": "°C", "percent": "\\%", "%": "\\%", "mu": "µ", "um": "µm", "us": "µs",
}  # fmt: skip
_SIGNS = {"deg": r"^\circ", "arcmin": "′", "arcsec": "″", "\\%": "\\%"}
_BEFORE = {"square": "2", "cubic": "3"}
_AFTER = {"squared": "2", "cubed": "3"}
_UNIT_PART = re.compile(
    r"\\(?P<raising>tothe|raiseto)\s*\{(?P<by>[^{}]*)\}|\^\s*(?:\{(?P<power>[^{}]*)\}|(?P<digit>-?[0-9]))"
    r"|\\(?:mathrm|text|textrm|rm)(?![A-Za-z])|\\[,;! ]|\\cdot|[\s.~{}]"
    r"|\\(?P<command>[A-Za-z]+|%)|(?P<word>[^\W\d_]+|°C?)|(?P<other>.)"
)
_NUMBER = re.compile(
    r"(?P<sign>[-+]?)(?P<whole>[0-9]*)(?:[.,](?P<part>[0-9]*))?(?P<error>\([0-9.]+\))?"
    r"(?:[eEdD](?P<power>[-+]?[0-9]+))?"
)


def _number(written: Traced) -> Parts:
    if re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", written.text):
        return [written]
    bare = re.sub(r"\s|\\,", "", written.text)
    found = _NUMBER.fullmatch(bare)
    if not found:
        doubt = re.fullmatch(r"(.+)(?:\+-|\\pm)(.+?)(?:[eE]([-+]?[0-9]+))?", bare)
        if not doubt:
            return [written]
        return [rf"({doubt[1]} \pm {doubt[2]})" + (rf"\times 10^{{{int(doubt[3])}}}" if doubt[3] else "")]
    # 1.23(4) is 1.23 with an uncertainty. Left in, the bracket would be a factor.
    digits = f"{found['whole'] or 0}.{found['part']}" if found["part"] else found["whole"]
    power = f"10^{{{int(found['power'])}}}" if found["power"] else ""
    return [found["sign"] + r"\times ".join(filter(None, (digits, power)))]


def _unit(written: str, *, sticky: bool = False) -> str:
    factors: list[tuple[str, str, bool]] = []  # the symbol, its power, and whether it divides
    prefix, power, per = "", "1", False
    for found in _UNIT_PART.finditer(written):
        name = found["command"]
        after = _AFTER.get(name) or found["power"] or found["digit"]
        if found["other"]:  # typed with a stroke or brackets, and printed as it is typed
            spelled = re.sub(r"\\([A-Za-z]+)\s*", lambda x: (_PREFIXES | _UNITS).get(x[1], x[0]), written)
            return re.sub(r"[.~](?![0-9])", r"\\,", spelled)
        if name in _PREFIXES:
            prefix = _PREFIXES[name]
        elif name == "per":
            per = True
        elif name in _BEFORE or found["raising"] == "raiseto":
            power = _BEFORE.get(name) or found["by"]
        elif after or found["raising"]:
            if not factors:
                raise Refused("a power stands before any unit")
            factors[-1] = (factors[-1][0], after or found["by"], factors[-1][2])
        elif name == "mu":
            prefix = "µ"
        elif name or found["word"]:
            factors.append((prefix + (found["word"] or _UNITS.get(name, name)), power, per))
            prefix, power, per = "", "1", per and sticky
    powers = [(x, (n[1:] if n[0] == "-" else f"-{n}") if divides else n) for x, n, divides in factors]
    return r"\,".join(x if n == "1" else f"{x}^{{{n}}}" for x, n in powers)


def _options(stream: Stream) -> str:
    given = stream.bracketed("[")
    return given.text if given else ""


def quantity(stream: Stream) -> Parts:
    sticky, number = "sticky-per" in _options(stream), _number(stream.argument())
    _options(stream)
    unit = _unit(stream.argument().text, sticky=sticky)
    return [*number, _SIGNS.get(unit, rf"\,\mathrm{{{unit}}}" if unit else "")]


def _unit_alone(stream: Stream) -> Parts:
    sticky = "sticky-per" in _options(stream)
    return [rf"\mathrm{{{_unit(stream.argument().text, sticky=sticky)}}}"]


def _number_alone(stream: Stream) -> Parts:
    _options(stream)
    return _number(stream.argument())


def _angle(stream: Stream) -> Parts:
    _options(stream)
    fields = stream.argument().text.replace(",", ".").split(";")
    if len(fields) > 3:
        raise Refused("an angle has degrees, minutes and seconds, and no more")
    return ["".join(x.strip() + sign for x, sign in zip(fields, "°′″", strict=False) if x.strip())]


HANDLERS: dict[str, Handler] = {
    "SI": quantity,
    "si": _unit_alone,
    "unit": _unit_alone,
    "num": _number_alone,
    "ang": _angle,
}
