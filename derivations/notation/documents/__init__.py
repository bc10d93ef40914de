"""Finding the formulas, the directives and the prose in LaTeX, Markdown, reStructuredText and notebooks."""

from .document import Document, load
from .pieces import Piece, Section
from .sources import Position

__all__ = ["Document", "Piece", "Position", "Section", "load"]
