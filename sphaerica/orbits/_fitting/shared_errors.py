"""Errors that observations share, and what they add to the covariance of an orbit.

Least squares takes each observation for a new witness. Those of one site in one night have the same
catalogue stars and the same clock, so that their errors do not average out. The size of each kind of shared
error is estimated from the residuals by the method of moments, with allowance for what the fit has absorbed.
"""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array
from scipy.special import fdtrc

from ..._arrays.checks import Array
from ...angles import ARCSECOND
from .._observations import Observations
from .adjustment import Adjustment, Errors

_Groups: TypeAlias = NDArray[np.intp]
_NIGHT = 0.4  # days: a longer pause at a site parts two nights
_SEASONS = 8  # parts of the arc, in which all sites may share the error of the model
_CHANCE = 0.002
_FEWEST_SPARE = 4


class SharedError(NamedTuple):
    cause: str
    added: Array  # to the covariance


class _Kind(NamedTuple):
    cause: str  # with a place for the size
    unit: float
    groups: _Groups
    effects: Array  # observations × 2 × sources: what one of each source adds to α cos δ and δ


def _numbered(*keys: NDArray[np.generic]) -> _Groups:
    found = np.zeros(len(keys[0]), np.intp)
    for key in keys:
        own = np.unique(key, return_inverse=True)[1]
        found = np.unique(found * (own.max() + 1) + own, return_inverse=True)[1]
    return found


def _nights(sites: _Groups, times: Array) -> _Groups:
    order = np.lexsort((times, sites))
    nights = np.empty(len(times), np.intp)
    nights[order] = np.cumsum(np.diff(times[order], prepend=times[order[0]]) > _NIGHT)
    return _numbered(
        sites, nights, (times - times[0]) // (2 * _NIGHT) * (np.bincount(sites).max() == len(sites))
    )


def _kinds(observations: Observations, motion: Array) -> Iterator[_Kind]:
    sites, times = _numbered(observations.site), observations.jd_tdb
    nights, offsets = _nights(sites, times), np.broadcast_to(np.eye(2), (len(times), 2, 2))
    seasons = _numbered(np.arange(len(times)) * _SEASONS // len(times))
    yield _Kind("those of one site in one night share an error of {:.2g}″", ARCSECOND, nights, offsets)
    yield _Kind("the sites' clocks differ by {:.2g} s", 1 / 86400, nights, motion[..., None])
    if sites.max() and nights.max() > sites.max():
        yield _Kind("those of one site share an error of {:.2g}″", ARCSECOND, sites, offsets)
    yield _Kind("neighbours in time share an error of {:.2g}″", ARCSECOND, seasons, offsets)


class _Component(NamedTuple):
    """One kind of error. It has a source or two in each group, whose effect on the equations is a column."""

    kind: _Kind
    columns: csc_array  # of length 1
    weights: Array  # the squares of their true lengths
    leaning: Array  # their products with the columns of an orthonormal design
    found: float  # the sum of the squares of the residuals along them

    @staticmethod
    def of(kind: _Kind, effects: Array, basis: Array, misfit: Array) -> "_Component":
        rows, sources = np.indices((len(basis), effects.shape[2]))
        columns = csc_array(
            (effects.ravel(), (rows.ravel(), (kind.groups[rows // 2] * effects.shape[2] + sources).ravel()))
        )
        weights = np.asarray((columns * columns).sum(axis=0))
        columns = csc_array(columns * (1 / np.sqrt(np.maximum(weights, 1e-300))))
        return _Component(kind, columns, weights, columns.T @ basis, float(np.sum((columns.T @ misfit) ** 2)))

    @property
    def free(self) -> Array:
        """The part of each column that the fit cannot absorb."""
        return np.asarray(1 - np.vecdot(self.leaning, self.leaning))

    def expected(self, other: "_Component") -> float:
        """What a unit variance of the other kind adds to `found`."""
        overlap = other.columns.T @ self.columns
        absorbed = other.leaning @ (self.leaning.T @ self.leaning) - 2 * (overlap @ self.leaning)
        return float(other.weights @ ((overlap * overlap).sum(axis=1) + np.vecdot(absorbed, other.leaning)))

    def is_evident(self, cost: float, spare: int) -> bool:
        """Fisher's test of the scatter between the groups against that within them."""
        between, within = float(self.free.sum()), cost - self.found
        if between < 0.5 or spare - between < _FEWEST_SPARE or not within > 0:
            return False
        return bool(
            fdtrc(between, spare - between, self.found / between * (spare - between) / within) < _CHANCE
        )


def _variances(components: list[_Component], cost: float, spare: int) -> list[tuple[_Component, float]]:
    """The kinds overlap, so they are estimated together. One that comes out negative is not there."""
    while components:
        system = [[x.free.sum(), *map(x.expected, components)] for x in components]
        system.append([spare, *(x.weights @ x.free for x in components)])
        scales = np.linalg.norm(system, axis=0)
        found = (np.linalg.lstsq(system / scales, [*(x.found for x in components), cost], 1e-6)[0])[1:]
        if found.min() > 0:
            return list(zip(components, (found / scales[1:]).tolist(), strict=True))
        components = [x for x, variance in zip(components, found, strict=True) if variance > found.min()]
    return []


def shared_errors(fit: Adjustment, observations: Observations) -> list[SharedError]:
    """Those that the residuals show beyond doubt, the weightiest first."""
    if fit.spare <= _FEWEST_SPARE:
        return []
    equations, used = fit.equations, fit.used
    errors = Errors(*(part[used] for part in equations.errors))
    basis, misfit = (
        equations.design[used].reshape(-1, len(fit.factor)) @ fit.factor,
        equations.misfit[used].ravel(),
    )
    kinds = _kinds(observations[used], equations.seen.motion[used])
    components = [_Component.of(kind, errors.whitened(kind.effects), basis, misfit) for kind in kinds]
    evident = [x for x in components if x.is_evident(fit.cost, fit.spare)]
    found = [
        (x.kind.cause.format(np.sqrt(variance) / x.kind.unit), variance * x.leaning.T * x.weights @ x.leaning)
        for x, variance in _variances(evident, fit.cost, fit.spare)
    ]
    found.sort(key=lambda entry: -np.trace(entry[1]))
    return [SharedError(cause, fit.factor @ added @ fit.factor.T) for cause, added in found]


def widened(fit: Adjustment, shared: list[SharedError]) -> Array:
    return np.asarray(fit.covariance + sum(error.added for error in shared))
