"""The settings that users can name."""

import importlib
from typing import NamedTuple

from sympy import Symbol

from ..language.setting import Setting


class Named(NamedTuple):
    home: str  # topic.name, in the topic's module `settings`
    letters: str  # each `letter` or `letter=symbol`
    summary: str
    telling: str = ""  # where its letters are common ones: those that suggest the setting


_TRIANGLE = "a b c A B C"
_SKY = "t delta phi h zeta z=zeta q"
_MOTION = "t x y z r_x=x r_y=y r_z=z r v_x v_y v_z v"
_ORBIT = (
    f"{_MOTION} mu a e i Omega omega varpi p r_p q=r_p nu f=nu theta=nu u gamma h h_x h_y h_z e_x e_y e_z "
    "v_r v_t v_theta=v_t v_perp=v_t epsilon \\mathcal{E}=epsilon xi=epsilon"
)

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
    "plane-triangle": Named(
        "textbook.plane_triangle",
        f"{_TRIANGLE} alpha=A beta=B gamma=C s K S=K Delta=K R r h_a h_b h_c m_a m_b m_c r_a r_b r_c",
        "half perimeter s, area K, circumradius R, inradius r",
        "A B C alpha beta gamma R s",
    ),
    "two-body": Named(
        "textbook.two_body",
        f"{_ORBIT} b r_a Q=r_a E M n T P=T tau t_p=tau",
        "an ellipse in space, with μ, the vectors r, v, h and e, the energy ε, and the six elements",
        "mu nu Omega omega e epsilon",
    ),
    "two-body-conic": Named(
        "textbook.two_body_conic", _ORBIT, "the same on any conic, without E and M", "mu"
    ),
    "three-body": Named(
        "textbook.three_body",
        f"{_MOTION} mu mu_1 mu_2=mu n r_1 r_2 r_1x r_1y r_1z r_2x r_2y r_2z Omega U=Omega C C_J=C "
        "xi eta zeta=z",
        "the circular restricted problem, in turning axes",
        "r_1 r_2 C_J",
    ),
    "ellipsoid": Named(
        "textbook.ellipsoid",
        "a b e e' f n phi beta u=beta psi phi'=psi theta=psi lambda h N nu=N M rho=M W p r x y z X Y Z",
        "geodetic, reduced and geocentric latitudes φ, β and ψ, and radii of curvature N and M",
        "phi N e'",
    ),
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


def fitting(used: set[str]) -> list[str]:
    """The settings that a formula in these letters may have been meant in."""
    return [
        name
        for name, setting in SETTINGS.items()
        if len(used) > 1 and used <= letters(name).keys() and used & set(setting.telling.split() or used)
    ]


def named(name: str) -> tuple[Setting, dict[str, Symbol]]:
    key = name.strip().lower().replace("_", "-").replace(" ", "-")
    if key not in SETTINGS:
        raise ValueError(f"there is no setting {name!r}; the settings are {', '.join(SETTINGS)}")
    setting = load(SETTINGS[key].home)
    return setting, {letter: setting.symbols[own] for letter, own in letters(key).items()}
