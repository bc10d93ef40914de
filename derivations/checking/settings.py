"""The settings that users can name."""

import importlib
from typing import NamedTuple

from sympy import Symbol

from ..language.setting import Setting


class Named(NamedTuple):
    home: str  # topic.name, in the topic's module `settings`
    letters: str  # each `letter` or `letter=symbol`
    summary: str


_TRIANGLE = "a b c A B C"
_SKY = "t delta phi h zeta z=zeta q"

SETTINGS = {
    "triangle": Named("sphere.triangle", f"{_TRIANGLE} p", "sides a, b, c, angles A, B, C, half perimeter p"),
    "right-triangle": Named("sphere.right_triangle", _TRIANGLE, "the same, with A = 90°"),
    "quadrantal-triangle": Named("sphere.quadrantal_triangle", f"{_TRIANGLE} p", "the same, with a = 90°"),
    "ellipse": Named("kepler.ellipse", "a b e p q r v E M n t phi", "e = sin φ, and M = nt"),
    "parabola": Named("kepler.parabola", "e p q r v D M n t", "D = tan(v/2), and M = nt = D + D³/3"),
    "hyperbola": Named("kepler.hyperbola", "a b e p q r v H F M n t", "a > 0, tan F = sinh H, and M = nt"),
    "pole-zenith-star": Named("coordinates.sky", f"{_SKY} A=azimuth", "azimuth A from north through east"),
    "pole-zenith-star-south": Named("coordinates.sky", f"{_SKY} A", "azimuth A from south through west"),
    "ecliptic": Named("coordinates.ecliptic", "alpha delta epsilon lambda beta", "one star in both frames"),
}


def load(home: str) -> Setting:
    topic, _, name = home.partition(".")
    try:
        setting = getattr(importlib.import_module(f"..{topic}.settings", __package__), name, None)
    except ImportError:
        setting = None
    if not isinstance(setting, Setting):
        raise ValueError(f"there is no setting {home}")
    return setting


def letters(name: str) -> dict[str, str]:
    """The setting's own name for each letter."""
    return {entry.partition("=")[0]: entry.rpartition("=")[2] for entry in SETTINGS[name].letters.split()}


def named(name: str) -> tuple[Setting, dict[str, Symbol]]:
    key = name.strip().lower().replace("_", "-").replace(" ", "-")
    if key not in SETTINGS:
        raise ValueError(f"there is no setting {name!r}; the settings are {', '.join(SETTINGS)}")
    setting = load(SETTINGS[key].home)
    return setting, {letter: setting.symbols[own] for letter, own in letters(key).items()}
