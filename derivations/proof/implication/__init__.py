"""Whether some equations imply another, and under what conditions."""

from .deciding import Implication, implied
from .nearly import nearly_implied
from .substitution import Pair, substituted

__all__ = ["Implication", "Pair", "implied", "nearly_implied", "substituted"]
