"""A kernel as one program, and the passes over it: one to a file."""

from .graph import MOST_OPERATIONS, Graph, Node, Program, in_order
from .lowering import lower

__all__ = ["MOST_OPERATIONS", "Graph", "Node", "Program", "in_order", "lower"]
