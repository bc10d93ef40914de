"""Every public name, and the kernels that its code calls."""

import dis
import importlib
import inspect
import pkgutil
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from types import CodeType, ModuleType

from ... import __path__ as package_path
from ...derivations.language.kernel import Kernel
from ...derivations.topics import Topic

_WITHOUT_KERNELS = ("codegen", "derivations", "workbench")


@dataclass(frozen=True, eq=False)
class PublicName:
    module: str  # without "sphaerica."
    name: str
    item: object
    kernels: tuple[Kernel, ...]

    @property
    def title(self) -> str:
        return f"{self.module}.{self.name}".removeprefix(".")

    @property
    def kind(self) -> str:
        if inspect.isclass(self.item):
            return "class"
        return "function" if inspect.isroutine(self.item) else "value"

    @property
    def is_generated(self) -> bool:
        return self.module.startswith("generated")

    @property
    def file(self) -> str:
        """Some file systems do not tell `Errata` from `errata`."""
        return f"reference/{self.title}{'' if self.kind == 'function' else '-' + self.kind}.html"


def public_modules(topics: Sequence[Topic]) -> dict[str, ModuleType]:
    found = {module.name for module in pkgutil.iter_modules(package_path)} | {*_WITHOUT_KERNELS, "generated"}
    names = ["", *sorted(name for name in found - {"cli"} if name[0] != "_")]
    names += [f"generated.{topic.name}" for topic in topics if topic.kernels]
    return {name: importlib.import_module(f"sphaerica.{name}".rstrip(".")) for name in names}


def public_names(topics: Sequence[Topic]) -> list[PublicName]:
    modules = public_modules(topics)
    kernels = {
        id(getattr(modules[f"generated.{topic.name}"], kernel.name)): kernel
        for topic in topics
        for kernel in topic.kernels
    }
    items = [
        (home, name, getattr(module, name)) for home, module in modules.items() for name in module.__all__
    ]
    public = {id(item) for *_, item in items if callable(item)}
    return [
        PublicName(home, name, item, () if home in _WITHOUT_KERNELS else _called(item, kernels, public))
        for home, name, item in items
        if not inspect.ismodule(item)
    ]


def _called(start: object, kernels: Mapping[int, Kernel], public: set[int]) -> tuple[Kernel, ...]:
    """Through private code. Other public names have their own pages, and count only if nothing else does."""
    for barrier in (public - {id(start)}, set()):
        found: list[Kernel] = []
        pending, met = [start], {id(start)}
        for item in pending:
            if id(item) in kernels:
                found.append(kernels[id(item)])
            elif id(item) not in barrier or item is start:
                new = {id(part): part for part in _parts(item) if id(part) not in met}
                met |= set(new)
                pending += new.values()
        if found:
            break
    return tuple(found)


def _parts(item: object) -> Iterator[object]:
    """What a function, a class or a table of ours refers to."""
    if isinstance(item, tuple | list | dict):
        yield from item.values() if isinstance(item, dict) else item
    elif isinstance(item, property | staticmethod | classmethod) or hasattr(type(item), "func"):
        yield from (getattr(item, name, None) for name in ("fget", "__func__", "func"))
    elif not str(getattr(item, "__module__", "")).startswith("sphaerica"):
        return
    elif inspect.isclass(item):
        yield from vars(item).values()
    elif hasattr(item, "__wrapped__"):
        yield item.__wrapped__
    elif inspect.isfunction(item):
        yield from _globals_used(item.__code__, item.__globals__)
        yield from inspect.getclosurevars(item).nonlocals.values()


def _globals_used(code: CodeType, scope: Mapping[str, object]) -> Iterator[object]:
    loaded: object = None
    for step in dis.get_instructions(code):
        if step.opname == "LOAD_GLOBAL":
            loaded = scope.get(step.argval)
        elif step.opname in ("LOAD_ATTR", "LOAD_METHOD") and inspect.ismodule(loaded):
            loaded = vars(loaded).get(step.argval)
        else:
            loaded = None
        yield loaded
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _globals_used(inner, scope)
