"""What a release offered is still offered. Running this file prints the record of the installed release."""

import dataclasses
import importlib
import inspect
import json
import pkgutil
import typing
from pathlib import Path

import pytest
import typer

import sphaerica
import sphaerica.generated
from sphaerica.cli._application import application
from sphaerica.derivations import check

RECORD = Path(__file__).with_name("surface.json")
RELEASED = json.loads(RECORD.read_text(encoding="utf-8")) if __name__ != "__main__" else {}
PROTOCOLS = ("__len__", "__iter__", "__getitem__", "__call__", "__bool__", "_repr_html_")
# Where an old default gave wrong results in silence. The old value, when it is given, means what it did.
CORRECTED_DEFAULTS = {"perturbed keyword_only=False": "perturbed keyword_only=None"}
SETTINGS = (
    *("triangle", "right-triangle", "quadrantal-triangle", "ellipse", "parabola", "hyperbola"),
    *("pole-zenith-star", "pole-zenith-star-south", "ecliptic"),
)


def arguments(function):
    """Each as "name kind", with "=default" where it has one."""
    described = []
    for name, parameter in inspect.signature(function).parameters.items():
        plain = isinstance(parameter.default, bool | int | float | str | None)
        default = f"={parameter.default!r}" if plain else "" if parameter.default is parameter.empty else "=…"
        described.append(f"{name} {parameter.kind.name.lower()}{default}")
    return described


def members(cls):
    own = [base for base in cls.__mro__ if base.__module__.startswith("sphaerica")]
    names = {name for base in own for name in (*vars(base), *vars(base).get("__annotations__", ()))}
    return sorted(name for name in names if name[0] != "_" or name in PROTOCOLS)


def described(item):
    if inspect.isclass(item):
        fields = [field.name for field in dataclasses.fields(item)] if dataclasses.is_dataclass(item) else []
        methods = {
            name: arguments(method)
            for name in members(item)
            if inspect.isfunction(method := getattr(item, name, None)) or inspect.ismethod(method)
        }
        made = {} if issubclass(item, Exception) else {"arguments": arguments(item)}
        tuples = {"tuple": list(item._fields)} if hasattr(item, "_fields") else {}
        return {"members": sorted({*members(item), *fields}), "methods": methods} | made | tuples
    return {"arguments": arguments(item)} if inspect.isfunction(item) else {}


def results_of(item):
    """The classes of ours that a public name hands back, which a program uses without importing them."""
    if inspect.isclass(item):
        parts = [getattr(item, name, None) for name in members(item)]
        hinted = [item, *(getattr(x, "fget", getattr(x, "func", x)) for x in parts)]
    else:
        hinted = [item]
    pending = []
    for one in hinted:
        if inspect.isclass(one) or inspect.isfunction(one):
            try:
                hints = typing.get_type_hints(one)
            except NameError:
                continue
            pending += [
                v for k, v in hints.items() if k == "return" or (inspect.isclass(one) and k[0] != "_")
            ]
    while pending:
        hint = pending.pop()
        pending += typing.get_args(hint)
        if inspect.isclass(hint) and hint.__module__.startswith("sphaerica"):
            yield hint


def module_surface(name):
    module = importlib.import_module(name)
    items = {public: getattr(module, public) for public in module.__all__}
    returned = {f"-> {cls.__name__}": cls for item in items.values() for cls in results_of(item)}
    returned = {key: cls for key, cls in returned.items() if key[3:] not in items and key[3] != "_"}
    return {key: described(item) for key, item in sorted((items | returned).items())}


def flags(command, path="sphaerica"):
    own = [f"{x.param_type_name} {'|'.join((*x.opts, *x.secondary_opts))}" for x in command.params]
    found = {path: own}
    for name, inner in getattr(command, "commands", {}).items():
        found |= flags(inner, f"{path} {name}")
    return found


def keeps_arguments(old, new):
    """Every old call still binds, and means the same. A new argument has a default."""
    positional = [[x.split()[0] for x in side if " positional" in x] for side in (old, new)]
    now = {x.split()[0]: x for x in new}

    def kept(argument):
        head, _, default = argument.partition("=")
        later, _, later_default = now.get(argument.split()[0], "").partition("=")
        widened = later == f"{head.split()[0]} positional_or_keyword" and "var_" not in head
        return (later == head or widened) and default in ("", later_default)

    added = [x for name, x in now.items() if name not in {y.split()[0] for y in old}]
    return (
        positional[1][: len(positional[0])] == positional[0]
        and all(map(kept, old))
        and all("=" in x or "var_" in x for x in added)
    )


def breaches(old, new):
    if new is None:
        return ["it is gone"]
    found = [f"{name} is gone" for name in old.get("members", ()) if name not in new.get("members", ())]
    if old.get("tuple") not in (None, new.get("tuple")):
        found.append("it no longer unpacks as it did")
    calls = [("the call", old["arguments"], new.get("arguments", []))] if "arguments" in old else []
    calls += [(k, v, new.get("methods", {}).get(k, [])) for k, v in old.get("methods", {}).items()]
    return found + [
        f"{what} took {was}, and takes {now}" for what, was, now in calls if not keeps_arguments(was, now)
    ]


@pytest.mark.parametrize("module", RELEASED.get("modules", ()))
def test_every_public_name_is_kept(module):
    now = module_surface(module)
    if module == "sphaerica.orbits":
        was = RELEASED["modules"][module]["determine"]["arguments"]
        was[:] = [CORRECTED_DEFAULTS.get(argument, argument) for argument in was]
    found = {name: breaches(old, now.get(name)) for name, old in RELEASED["modules"][module].items()}
    assert {name: faults for name, faults in found.items() if faults} == {}


@pytest.mark.parametrize(
    ("new", "kept"),
    [
        (lambda a, b=1, *, c=None, d=0: 0, True),
        (lambda a, b=1, c=None: 0, True),
        (lambda a, b=2, *, c=None: 0, False),
        (lambda a, *, b=1, c=None: 0, False),
        (lambda x, b=1, *, c=None: 0, False),
        (lambda a, b=1, *, c=None, d: 0, False),
        (lambda a, z=0, b=1, *, c=None: 0, False),
    ],
)
def test_a_broken_call_is_noticed(new, kept):
    assert keeps_arguments(arguments(lambda a, b=1, *, c=None: 0), arguments(new)) == kept


def test_every_flag_is_kept():
    now = flags(typer.main.get_command(application()))
    for command, released in RELEASED["commands"].items():
        spellings = [
            {name for x in side if x.startswith("option") for name in x.split()[1].split("|")}
            for side in (released, now[command])
        ]
        assert spellings[0] <= spellings[1], command
        assert sum(x.startswith("argument") for x in released) <= sum(
            x.startswith("argument") for x in now[command]
        )


@pytest.mark.parametrize("setting", SETTINGS)
def test_a_setting_keeps_its_name_and_letters(setting):
    letters = RELEASED["settings"][setting]
    # Renaming to a letter that the setting lacks is an error.
    assert check("1 = 1", setting, rename=[f"w_{k}={letter}" for k, letter in enumerate(letters)])


def test_the_settings_that_the_books_name_are_kept():
    for home in RELEASED["topic settings"]:
        topic, name = home.split(".")
        assert getattr(importlib.import_module(f"sphaerica.derivations.{topic}.settings"), name).parameters


def record():
    import re

    from sphaerica.derivations import books
    from sphaerica.derivations.checking.settings import letters

    packages = ((sphaerica, ""), (sphaerica.generated, ".generated"))
    names = {"sphaerica", "sphaerica.codegen", "sphaerica.derivations", "sphaerica.generated"} | {
        f"sphaerica{infix}.{found.name}"
        for package, infix in packages
        for found in pkgutil.iter_modules(package.__path__)
        if found.name[0] != "_"
    }
    sheets = "\n".join(path.read_text(encoding="utf-8") for path in books.worksheets().values())
    return {
        "modules": {name: module_surface(name) for name in sorted(names)},
        "commands": flags(typer.main.get_command(application())),
        "settings": {name: list(letters(name)) for name in SETTINGS},
        "topic settings": sorted(set(re.findall(r"(?m)^@setting (\w+\.\w+)", sheets))),
    }


def one_line_each(value, depth):
    if not depth or not isinstance(value, dict):
        return json.dumps(value, ensure_ascii=False)
    return (
        "{\n"
        + ",\n".join(f"{json.dumps(k)}: {one_line_each(v, depth - 1)}" for k, v in value.items())
        + "\n}"
    )


if __name__ == "__main__":
    print(one_line_each(record(), 3))
