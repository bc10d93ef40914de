"""From proved kernels to numeric code: lower each to a straight-line program, then print it for a target."""

from .compiling import compile, low_level_callable
from .errors import GenerationError, GenerationWarning
from .pipeline import generate

__all__ = ["GenerationError", "GenerationWarning", "compile", "generate", "low_level_callable"]
