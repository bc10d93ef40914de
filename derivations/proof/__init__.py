"""The prover, which alone can make a verdict "proved" or "refuted". See docs/proofs.md."""

from .prover import prove
from .verdict import Verdict, Witness

__all__ = ["Verdict", "Witness", "prove"]
