"""A second opinion: the formula as it was written, in mpmath, with none of the prover's rewriting."""

from .weighing import objection

__all__ = ["objection"]
