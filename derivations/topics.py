"""Finding theorems and kernels. A topic is a package here with a module `kernels` or `theorems`."""

import importlib
import inspect
import pkgutil
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from types import ModuleType

from .language.kernel import Kernel
from .language.theorem import Theorem


@dataclass(frozen=True)
class Topic:
    name: str
    summary: str
    theorems: tuple[Theorem, ...]  # the kernels' ties included
    kernels: tuple[Kernel, ...]

    @property
    def ties(self) -> tuple[Theorem, ...]:
        return tuple(kernel.tie for kernel in self.kernels if kernel.tie)

    @property
    def results(self) -> tuple[Theorem, ...]:
        """The theorems proper: those that are no kernel's tie."""
        ties = set(self.ties)
        return tuple(theorem for theorem in self.theorems if theorem not in ties)


def gather(name: str, summary: str, modules: Iterable[ModuleType], home: str) -> Topic:
    """The theorems and kernels that some modules hold, less those imported from outside `home`."""
    items = [
        item for module in modules for item in vars(module).values() if isinstance(item, Theorem | Kernel)
    ]
    own = [item for item in dict.fromkeys(items) if f"{item.module}.".startswith(f"{home}.")]
    kernels = tuple(item for item in own if isinstance(item, Kernel))
    theorems = tuple(item for item in own if isinstance(item, Theorem))
    return Topic(name, summary, theorems + tuple(kernel.tie for kernel in kernels if kernel.tie), kernels)


def topic_names() -> list[str]:
    folder = Path(__file__).parent
    return sorted(
        {path.parent.name for stem in ("kernels", "theorems") for path in folder.glob(f"*/{stem}.py")}
    )


@cache
def topic(name: str) -> Topic:
    package = importlib.import_module(f"{__package__}.{name}")
    found = [module.name for module in pkgutil.iter_modules(package.__path__)]
    parts = sorted(found, key=lambda part: (part != "theorems", part != "kernels", part))
    modules = [importlib.import_module(f"{package.__name__}.{part}") for part in parts]
    return gather(name, inspect.getdoc(package) or "", modules, package.__name__)


def all_topics() -> list[Topic]:
    return [topic(name) for name in topic_names()]
