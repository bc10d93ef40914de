"""Which quantities an approximation takes to be small."""

from ..proof.approximations import candidates
from ..proof.orders import agreement, written_order

__all__ = ["agreement", "candidates", "written_order"]
