"""The targets, by name."""

from . import c, js, numpy, ufunc
from .protocol import Target

TARGETS: dict[str, Target] = {
    "ufunc": ufunc,
    "numpy": numpy,
    "c": c,
    "js": js,
}
