"""An orbit about the Sun: a state at an epoch, and its elements."""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from .. import kepler
from .._arrays import whole
from .._arrays.checks import Array
from ..ephemeris import Source
from . import _frames
from ._motion.forces import Forces
from ._motion.integration import Course, motion_from
from ._non_gravitational import Jets, NonGravitational

_NUDGE = 1e-7


class OrbitalElements(NamedTuple):
    """Osculating, about the Sun, referred to an ecliptic. The time of perihelion is a Julian day of TDB."""

    perihelion_distance: float  # au
    eccentricity: float
    inclination: float  # radians, from 0 to π
    node: float  # the longitude of the ascending node
    argument_of_perihelion: float
    perihelion_time: float


@whole()
@dataclass(frozen=True, eq=False, kw_only=True)
class Orbit:
    """A position and a velocity from the Sun, on the ICRF axes, at an epoch.

    The units are au and au/day, and the epoch is a Julian day of TDB. `determine` and `read_orbit` make one.
    """

    epoch: float
    position: Array
    velocity: Array
    name: str = ""
    covariance: Array | None = field(default=None, repr=False)  # of the position and the velocity
    perturbed: bool = False  # whether the planets act on it
    parabolic: bool = False  # whether e is held at 1
    equinox: str = _frames.J2000  # that of its elements
    non_gravitational: NonGravitational | None = None

    def __post_init__(self) -> None:
        for name, shape in (("position", (3,)), ("velocity", (3,)), ("covariance", (6, 6))):
            if (given := getattr(self, name)) is not None and given.shape != shape:
                raise ValueError(f"an orbit's {name} has the shape {shape}, not {given.shape}")

    @classmethod
    @whole()
    def from_elements(
        cls,
        elements: OrbitalElements,
        epoch: float,
        *,
        name: str = "",
        perturbed: bool = False,
        equinox: str = _frames.J2000,
        non_gravitational: NonGravitational | None = None,
    ) -> "Orbit":
        """The orbit that has these elements at an epoch, which is a Julian day of TDB.

        `equinox` is that of their ecliptic: J2000, or a year such as "B1950". With `perturbed` the planets
        act from the epoch on. Raises ValueError unless q > 0 and e ≥ 0, or if just one of the two times is
        a modified Julian day.
        """
        q, e, inclination, node, argument, passage = elements
        if not (q > 0 and e >= 0 and np.isfinite([*elements, epoch]).all()):
            raise ValueError(
                f"the elements must be finite, with q > 0 and e ≥ 0, but q is {q:g} and e is {e:g}"
            )
        _frames.require_one_count({"the epoch": epoch, "the time of perihelion": passage})
        equinox = _frames.equinox_named(equinox)
        state = kepler.elements_to_state(q, e, inclination, node, argument, epoch - passage)
        r, v = state @ _frames.to_ecliptic(equinox)
        return cls(
            epoch=epoch,
            position=r,
            velocity=v,
            name=name,
            perturbed=perturbed,
            parabolic=e == 1,
            equinox=equinox,
            non_gravitational=non_gravitational,
        )

    @property
    def _state(self) -> Array:
        return np.concatenate([self.position, self.velocity], dtype=float)

    @property
    def _forces(self) -> Forces:
        terms = self.non_gravitational
        return Forces(self.perturbed, Jets(terms.law) if terms else None, self.name)

    @property
    def _parameters(self) -> Array:
        return np.append(self._state, self.non_gravitational._terms if self.non_gravitational else [])

    @property
    def _covariance(self) -> Array | None:
        """That of all the parameters."""
        if self.covariance is None or self.non_gravitational is None:
            return self.covariance
        rows = self.non_gravitational.covariance
        rows = np.zeros((3, 9)) if rows is None else rows
        return np.block([[self.covariance, rows[:, :6].T], [rows]])

    def _with(
        self, parameters: Array, covariance: Array | None, jets: Jets | None, **changes: Any
    ) -> "Orbit":
        """With other parameters, of which `jets` tells those after the sixth."""
        terms = None
        if jets:
            spread = np.eye(9)[:, [*range(6), *(6 + k for k in jets.terms)]]
            rows = None if covariance is None else (spread @ covariance @ spread.T)[6:]
            a1, a2, a3 = jets.all_three(parameters).tolist()
            terms = NonGravitational(a1, a2, a3, jets.law, rows)
        return replace(
            self,
            position=parameters[:3],
            velocity=parameters[3:6],
            covariance=None if covariance is None else covariance[:6, :6],
            non_gravitational=terms,
            **changes,
        )

    def _course(self, jd_tdb: Array, ephemeris: Source, *, strict: bool = False) -> Course:
        """NaN after an impact, unless `strict`."""
        if jd_tdb.size:
            _frames.require_one_count(
                {"the orbit's epoch": self.epoch, "the time": jd_tdb.min(), "the last time": jd_tdb.max()}
            )
        return motion_from(self.epoch, self._forces, ephemeris).follow(
            self._parameters, jd_tdb, strict=strict
        )

    def _heliocentric(self, jd_tdb: Array, ephemeris: Source) -> Array:
        return self._course(jd_tdb, ephemeris).states

    def _elements_of(self, states: Array) -> Array:
        axes = _frames.to_ecliptic(self.equinox).T
        return np.array(kepler.state_to_elements(states[..., :3] @ axes, states[..., 3:] @ axes)).T

    @property
    def elements(self) -> OrbitalElements:
        """The elements at the epoch. On an ellipse the perihelion is the nearest one."""
        q, e, inclination, node, argument, since = self._elements_of(self._state).tolist()
        return OrbitalElements(
            q, 1.0 if self.parabolic else e, inclination, node, argument, self.epoch - since
        )

    @property
    def element_errors(self) -> OrbitalElements | None:
        """The standard errors of the elements, if there is a covariance."""
        if self.covariance is None:
            return None
        steps = _NUDGE * np.repeat([np.linalg.norm(self.position), np.linalg.norm(self.velocity)], 3)
        centre = self._elements_of(self._state)
        up, down = (way * (self._elements_of(self._state + way * np.diag(steps)) - centre) for way in (1, -1))
        # On one side an angle may jump by a turn, or the perihelion by a period.
        rates = np.where(abs(up) < abs(down), up, down) / steps[:, None]
        errors = np.sqrt(abs(np.diag(rates.T @ self.covariance @ rates)))
        errors[1] *= not self.parabolic
        return OrbitalElements(*errors.tolist())

    @whole()
    def at(self, epoch: float, *, ephemeris: Source = None) -> "Orbit":
        """The same orbit, with its covariance, at another epoch: a Julian day of TDB.

        Raises ValueError if it has hit a planet by then.
        """
        if not np.isfinite(epoch):
            raise ValueError(f"the epoch must be a Julian day, not {epoch}")
        if epoch == self.epoch:
            return self
        (state,), (transition,) = self._course(np.array([epoch], float), ephemeris, strict=True)
        parameters, covariance = np.append(state, self._parameters[6:]), self._covariance
        transition = np.vstack([transition, np.eye(len(parameters))[6:]])
        return self._with(
            parameters,
            None if covariance is None else transition @ covariance @ transition.T,
            self._forces.jets,
            epoch=float(epoch),
            parabolic=self.parabolic and not (self.perturbed or self.non_gravitational),
        )
