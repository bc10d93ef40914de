"""How much of each kernel is proved. See docs/own-kernels.md."""

from .finding import settle
from .record import Standing

__all__ = ["Standing", "settle"]
