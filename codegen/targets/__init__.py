"""The targets, by name."""

from . import c, fortran, jax, js, numba, numpy, rust, ufunc
from .protocol import Target

TARGETS: dict[str, Target] = {
    "ufunc": ufunc,
    "numpy": numpy,
    "c": c,
    "js": js,
    "numba": numba,
    "jax": jax,
    "fortran": fortran,
    "rust": rust,
}
