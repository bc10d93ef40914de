"""From proved kernels to numeric code: lower each to a straight-line program, then print it for a target."""

from .compiling import compile
from .errors import GenerationError, GenerationWarning
from .pipeline import generate

__all__ = ["GenerationError", "GenerationWarning", "compile", "generate"]
