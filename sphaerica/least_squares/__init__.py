"""The adjustment of observations by least squares, and the law of errors (Rudzki III)."""

from ..generated.least_squares import (
    error_density,
    mean_error,
    precision_modulus,
    probability_within,
    probable_error,
)
from ._adjustment import (
    Fit,
    NormalEquations,
    RankDeficiencyError,
    WeightedMean,
    fit,
    normal_equations,
    propagate,
    weighted_mean,
)
from ._gauss_newton import ConvergenceError, fit_nonlinear
from ._many_fits import ManyFits, fit_many, solve_many

__all__ = [
    "ConvergenceError",
    "Fit",
    "ManyFits",
    "NormalEquations",
    "RankDeficiencyError",
    "WeightedMean",
    "error_density",
    "fit",
    "fit_many",
    "fit_nonlinear",
    "mean_error",
    "normal_equations",
    "precision_modulus",
    "probability_within",
    "probable_error",
    "propagate",
    "solve_many",
    "weighted_mean",
]
