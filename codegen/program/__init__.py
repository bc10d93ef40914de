"""A kernel as one program, and the passes over it: one to a file."""

from .graph import Graph, Node, Program, in_order
from .lowering import lower

__all__ = ["Graph", "Node", "Program", "in_order", "lower"]
