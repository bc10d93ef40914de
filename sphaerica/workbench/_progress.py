"""How a long job tells how far it has come."""

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

# Called with the name of a stage, the number of its tasks that are done, and the number of all.
Progress: TypeAlias = Callable[[str, int, int], None]


def stage(progress: Progress | None, name: str) -> Callable[[int, int], None]:
    return partial(progress, name) if progress else lambda done, total: None
