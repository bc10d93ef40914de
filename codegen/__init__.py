"""From proved kernels to numeric code: lower each to a straight-line program, then print it for a target."""

from .compiling import compile, low_level_callable
from .digits.report import Accuracy, accuracy
from .errors import GenerationError, GenerationWarning
from .pipeline import generate

__all__ = [
    "Accuracy",
    "GenerationError",
    "GenerationWarning",
    "accuracy",
    "compile",
    "generate",
    "low_level_callable",
]
