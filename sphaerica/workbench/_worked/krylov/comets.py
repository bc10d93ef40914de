"""What Krylov's comets share: three observations, Newton's figure on them, and a parabola through two places.

His coordinates are ecliptic, and a distance ρ is that of the projection on the plane of his drawing.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import brentq

from .... import angles, calendar, kepler, orbits
from ....generated.orbits import coplanar_distance, newton_segment, parabolic_time
from ..vectors import Parabola, Vector, direction, length, lg, spherical

_NUDGE = 1e-5
_BARKERS_DAYS = 2**0.5 / kepler.GAUSS_K  # the unit of time of the mean anomaly when q is 1


class Trial(NamedTuple):
    """Newton's figure for a trial ρ₂, before the parallelogram of corrections. Arrays hold A, B and C."""

    rough_distances: Vector  # ρ′: the chord passes through B
    rough_places: Vector
    sagitta: float
    projected_sagitta: float
    distances: Vector  # the chord passes through E
    places: Vector
    chord: float
    projected_chord: float
    wanted_chord: float  # σ, at the distance r₂ + ⅔f


def flight(distance: float, days: float) -> tuple[float, float]:
    """At a distance from the Sun: the fall in half the time, and the way at parabolic speed in the whole."""
    bulge, way = newton_segment(2 * distance, 0.0, days, kepler.SUN_MU)
    return float(bulge * distance), float(way)


def lemma_chord(radii: float, days: float) -> float:
    """The chord from r₁ + r₃ and the time, by Newton's Lemmas X and XI."""
    bulge = chord = 0.0
    for _ in range(40):
        bulge, chord = newton_segment(radii, bulge, days, kepler.SUN_MU)
    return float(chord)


def euler_chord(radii: float, days: float) -> float:
    """The same by Euler's equation."""
    return radii * float(brentq(lambda part: parabolic_time(radii, part, kepler.SUN_MU) - days, 0, 1))


def log_barker(*anomalies: str) -> Any:
    """lg m of Barker's table, in the scale of the first talk: m is the days from perihelion when q is 1."""
    points = kepler.true_to_parabolic([angles.parse(text) for text in anomalies])
    return lg(kepler.parabolic_to_mean(points) * _BARKERS_DAYS)


@dataclass(frozen=True)
class Comet:
    """A row is the day of the month, α, β, L and lg R."""

    month: str
    rows: tuple[tuple[float, str, str, str, float], ...]
    calendar: str = "gregorian"
    upright: bool = False  # the drawing is on the vertical plane of the middle longitude, not on the ecliptic

    @cached_property
    def days(self) -> Vector:
        return np.array([row[0] for row in self.rows])

    @cached_property
    def intervals(self) -> Vector:
        """The first, the second, and the whole."""
        return np.array([*np.diff(self.days), self.days[2] - self.days[0]])

    @cached_property
    def directions(self) -> Vector:
        """α, β and L, each for the three moments."""
        return np.array([[angles.parse(text) for text in row[1:4]] for row in self.rows]).T

    @cached_property
    def origin(self) -> float:
        """The longitude of the first axis."""
        return float(self.directions[0, 1]) if self.upright else 0.0

    @cached_property
    def pole(self) -> Vector:
        return np.array([0.0, 1.0, 0.0] if self.upright else [0.0, 0.0, 1.0])

    @cached_property
    def earth(self) -> Vector:
        radii = np.array([[10 ** row[4]] for row in self.rows])
        return np.asarray(radii * direction(self.directions[2] - self.origin))

    @cached_property
    def sights(self) -> Vector:
        """From the Earth to the comet, for ρ = 1."""
        units = direction(self.directions[0] - self.origin, self.directions[1])
        return np.asarray(units / self.projected(units)[:, None])

    def projected(self, vectors: Vector) -> Any:
        return length(vectors * (1 - self.pole))

    def places(self, distances: Any) -> Vector:
        return np.asarray(self.earth + np.reshape(distances, (-1, 1)) * self.sights)

    def outer_distances(self, point: Vector) -> Vector:
        """ρ₁ and ρ₃ of the chord that a point divides as the times, in the drawing."""
        weights = {0: self.intervals[1] / self.intervals[2], 2: self.intervals[0] / self.intervals[2]}
        found = []
        for own, other in ((0, 2), (2, 0)):
            vectors = np.array([point, self.earth[other], self.earth[own], self.sights[own]])
            a, b, c, d = vectors @ np.cross(self.sights[other], self.pole)
            found.append(coplanar_distance(a, b, c, d, weights[other], weights[own]))
        return np.array(found)

    def meeting_distances(self) -> Vector:
        """l₁ and l₃, at which the outer lines of sight meet in the drawing."""
        found = []
        for own, other in ((0, 2), (2, 0)):
            vectors = np.array([self.earth[other], self.earth[own], self.sights[own]])
            a, c, d = vectors @ np.cross(self.sights[other], self.pole)
            found.append(coplanar_distance(a, 0.0, c, d, 0.0, 1.0))
        return np.array(found)

    def trial(self, middle: float, *, improved: bool = False) -> Trial:
        """The sagitta is that of (7), or if `improved` of (7′)."""
        place = self.places(middle)[1]
        radius, days = length(place), self.intervals[2]
        sagitta = flight(radius, days)[0]
        sagitta = flight(radius + sagitta / 3, days)[0] if improved else sagitta
        fall = place * sagitta / radius
        rough, distances = (np.insert(self.outer_distances(x), 1, middle) for x in (place, place - fall))
        places = self.places(distances)
        chord, wanted = places[2] - places[0], flight(radius + 2 * sagitta / 3, days)[1]
        return Trial(
            rough,
            self.places(rough),
            sagitta,
            self.projected(fall),
            distances,
            places,
            length(chord),
            self.projected(chord),
            wanted,
        )

    def rates(self, middle: float) -> dict[str, float]:
        """The derivatives of the figure by ρ₂."""

        def parts(trial: Trial) -> dict[str, float]:
            start, place, end = trial.places
            return {
                "d₂": self.projected(place),
                "γ₂": self.bearing(place),
                "z₂": place[2],
                "r₂": length(place),
                "f": trial.sagitta,
                "h": trial.projected_sagitta,
                "ρ₁": trial.distances[0],
                "ρ₃": trial.distances[2],
                "c₁": trial.projected_chord,
                "(z₃ − z₁)": end[2] - start[2],
                "c": trial.chord,
                "σ": trial.wanted_chord,
                "(c − σ)": trial.chord - trial.wanted_chord,
            }

        low, high = (parts(self.trial(middle + step)) for step in (-_NUDGE, _NUDGE))
        return {name: (high[name] - low[name]) / (2 * _NUDGE) for name in low}

    def bearing(self, vector: Vector) -> float:
        """The direction of a vector in the drawing."""
        return spherical([*vector[self.pole == 0], 0.0])[0]

    def through(self, start: Any, end: Any) -> Parabola:
        """The parabola through the outer places. Each gives a time of perihelion, and the mean is taken."""
        radii = length(start) + length(end)
        days = parabolic_time(radii, length(np.subtract(end, start)) / radii, kepler.SUN_MU)
        q, _, inclination, node, argument, since = map(
            float, kepler.state_to_elements(start, kepler.lambert(start, end, days).v1)
        )
        passage = (self.days[0] + self.days[2] - days) / 2 - since
        return Parabola((node + self.origin) % (2 * np.pi), inclination, argument, lg(q), passage)

    def seen(self, orbit: Parabola, moment: int = 1) -> tuple[float, float, float]:
        """α, β and the distance."""
        earth = 10 ** self.rows[moment][4] * direction(self.directions[2, moment])
        return spherical(orbit.place(self.days[moment]) - earth)

    def residuals(self, orbit: Parabola, moment: int = 1) -> Vector:
        """Computed less observed."""
        return np.asarray(self.seen(orbit, moment)[:2] - self.directions[:2, moment])

    def distances(self, orbit: Parabola) -> Vector:
        return np.array([self.projected(direction(a - self.origin, b) * d) for a, b, d in self._path(orbit)])

    def _path(self, orbit: Parabola) -> list[tuple[float, float, float]]:
        return [self.seen(orbit, moment) for moment in range(3)]

    @cached_property
    def observations(self) -> orbits.Observations:
        """Like the book, they leave light time out."""
        lines = ["# light time: removed", f"# equinox: {self.month.split()[0]}.0", "jd, λ, β, L, lg R"]
        lines += [f"{self._day_zero + day:.9f}, {a}, {b}, {c}, {log:.7f}" for day, a, b, c, log in self.rows]
        return orbits.parse_observations("\n".join(lines))

    @cached_property
    def _day_zero(self) -> float:
        kind: Any = self.calendar
        return float(calendar.parse_date(f"{self.month} 1", calendar=kind, astronomical=True)) - 1

    def _in_days(self, orbit: orbits.Orbit) -> Parabola:
        q, _, inclination, node, argument, passage = orbit.elements
        day = passage - self.observations.jd_tdb[1] + self.days[1]
        return Parabola(node, inclination, argument, lg(q), day)

    def by_newton(self) -> Parabola:
        (orbit,) = orbits.newton(self.observations)
        return self._in_days(orbit)

    def by_olbers(self) -> Parabola:
        """At the first hypothesis, where the books stop."""
        (orbit,) = orbits.olbers(self.observations, refine=False)
        return self._in_days(orbit)
