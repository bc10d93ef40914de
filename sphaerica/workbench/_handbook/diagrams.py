"""A figure for each main setting, as SVG."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from markupsafe import Markup

_ROUND = np.linspace(0, 2 * np.pi, 121)


class _Figure:
    """Coordinates run from −1 to 1 upward, and as far sideways as `width` allows."""

    def __init__(self, title: str, width: float = 1.2) -> None:
        self._title, self._width = title, width
        self._parts: list[str] = []

    def line(self, points: Iterable[Any], style: str = "main") -> None:
        listed = " ".join(f"{100 * point[0]:.1f},{-100 * point[1]:.1f}" for point in points)
        self._parts.append(f'<polyline class="{style}" points="{listed}"/>')

    def ellipse(self, x: float, a: float, b: float, style: str = "faint") -> None:
        self.line(zip(x + a * np.cos(_ROUND), b * np.sin(_ROUND), strict=True), style)

    def label(self, text: str, point: Any, right: float = 0, up: float = 0, *, dot: bool = False) -> None:
        if dot:
            self._parts.append(f'<circle cx="{100 * point[0]:.1f}" cy="{-100 * point[1]:.1f}" r="2"/>')
        self._parts.append(
            f'<text x="{100 * (point[0] + right):.1f}" y="{-100 * (point[1] + up):.1f}">{text}</text>'
        )

    def svg(self) -> Markup:
        box = f"{-100 * self._width:.0f} -120 {200 * self._width:.0f} 240"
        drawing = f'<svg viewBox="{box}" role="img" aria-label="{self._title}">{"".join(self._parts)}</svg>'
        return Markup(f"<figure>{drawing}<figcaption>{self._title}</figcaption></figure>")


def _on_sphere(x: float, y: float) -> Any:
    return np.array([x, y, np.sqrt(max(0.0, 1 - x * x - y * y))])


def _triangle(figure: _Figure, corners: dict[str, Any], sides: list[str]) -> None:
    figure.ellipse(0, 1, 1)
    points = list(corners.values())
    centre = np.mean(points, axis=0)
    for k, (name, side) in enumerate(zip(corners, sides, strict=True)):
        arc = np.linspace(points[k - 2], points[k - 1], 41)
        arc /= np.linalg.norm(arc, axis=1, keepdims=True)
        figure.line(arc)
        for text, place, reach in ((name, points[k], 0.12), (side, arc[20], 0.06 + 0.03 * len(side))):
            outward = (place - centre)[:2] / np.linalg.norm((place - centre)[:2])
            figure.label(text, place, *reach * outward, dot=text is name)


def triangle() -> Markup:
    figure = _Figure("The spherical triangle")
    _triangle(
        figure,
        {"A": _on_sphere(0.05, 0.7), "B": _on_sphere(-0.65, -0.3), "C": _on_sphere(0.6, -0.4)},
        ["a", "b", "c"],
    )
    return figure.svg()


def sky() -> Markup:
    figure = _Figure("Pole, zenith and star: the angle at P is the hour angle", 1.4)
    figure.line([(-1, 0), (1, 0)], "faint")
    corners = {"Z": _on_sphere(0, 1), "P": _on_sphere(-0.72, 0.69), "star": _on_sphere(0.3, 0.25)}
    _triangle(figure, corners, ["", "", "90° − φ"])
    figure.label("90° − δ", (-0.35, 0.46))
    figure.label("90° − h", (0.5, 0.6))
    figure.label("N", (-1.1, 0))
    figure.label("S", (1.1, 0))
    figure.label("horizon", (0, -0.1))
    return figure.svg()


def ellipse() -> Markup:
    figure, e, E = _Figure("The ellipse: eccentric anomaly E and true anomaly v"), 0.6, 1.15
    b = np.sqrt(1 - e * e)
    above, body = (np.cos(E), np.sin(E)), (np.cos(E), b * np.sin(E))
    figure.ellipse(0, 1, 1)
    figure.ellipse(0, 1, b, "main")
    figure.line([(-1, 0), (1, 0)], "faint")
    figure.line([(0, 0), above, (above[0], 0)], "faint")
    figure.line([(e, 0), body])
    figure.label("E", (0, 0), 0.14, 0.09, dot=True)
    figure.label("v", (e, 0), 0.08, 0.09, dot=True)
    figure.label("", body, dot=True)
    for text, place in (("r", (0.59, 0.38)), ("ae", (0.3, -0.09)), ("a", (-0.5, -0.09)), ("q", (0.8, -0.09))):
        figure.label(text, place)
    return figure.svg()


def meridian() -> Markup:
    figure, b, u = _Figure("The meridian: geodetic latitude φ and geocentric latitude φ′"), 0.75, 0.8
    site, foot = (np.cos(u), b * np.sin(u)), ((1 - b * b) * np.cos(u), 0)
    figure.ellipse(0, 1, b, "main")
    figure.line([(-1, 0), (1, 0), (0, 0), (0, b)], "faint")
    figure.line([(0, 0), site, foot])
    figure.label("", site, dot=True)
    for text, place in (("φ′", (0.22, 0.07)), ("φ", (0.47, 0.08)), ("a", (-0.5, -0.09)), ("b", (-0.08, 0.4))):
        figure.label(text, place)
    return figure.svg()


def shadow() -> Markup:
    figure, sun, moon, radii = _Figure("The cones of the umbra and the penumbra", 2.2), -1.5, 0.6, (0.55, 0.2)
    for x, radius, name in zip((sun, moon), radii, ("Sun", "Moon"), strict=True):
        figure.ellipse(x, radius, radius, "main")
        figure.label(name, (x, -radius - 0.14))
    for crossing, end in ((1, None), (-1, 2.0)):
        sine = (radii[0] - crossing * radii[1]) / (moon - sun)
        vertex, slope = sun + radii[0] / sine, sine / np.sqrt(1 - sine**2)
        for side in (1, -1):
            ends = (sun + radii[0] * sine, end or vertex)
            figure.line([(x, side * slope * (vertex - x)) for x in ends], "faint" if end else "main")
    figure.label("umbra", (1.1, 0))
    figure.label("penumbra", (1.6, 0.3))
    return figure.svg()


def ray() -> Markup:
    figure = _Figure("A ray bends toward the denser air, and the star seems higher", 1.6)
    angles = np.linspace(-0.62, 0.62, 41)
    for radius in (2.0, 2.25, 2.5):
        figure.line(
            zip(radius * np.sin(angles), radius * np.cos(angles) - 2.4, strict=True),
            "main" if radius == 2 else "faint",
        )
    run = np.linspace(0, 1.3, 30)
    figure.line(zip(run - 0.0, -0.4 + 0.7 * run - 0.3 * (run - (1 - np.exp(-3 * run)) / 3), strict=True))
    figure.line([(0, 0.9), (0, -0.4), (1.3, 0.51)], "faint")
    for text, place in (
        ("zenith", (0, 1.0)),
        ("z", (0.09, -0.2)),
        ("seen", (1.3, 0.62)),
        ("true", (1.42, 0.12)),
    ):
        figure.label(text, place)
    return figure.svg()


BY_TOPIC: dict[str, Callable[[], Markup]] = {
    "sphere": triangle,
    "coordinates": sky,
    "observer": sky,
    "kepler": ellipse,
    "earth": meridian,
    "eclipses": shadow,
    "refraction": ray,
}
