"""A kernel from a formula that is typed or written in LaTeX."""

import re
import warnings
from collections.abc import Sequence
from itertools import zip_longest

from sympy import MatrixSymbol, Symbol

from ..._files.text import tidy
from ...derivations.language.kernel import Kernel
from ...derivations.notation import Unreadable
from ...derivations.notation.documents import Document
from ...derivations.notation.documents.found import RELATION
from ...derivations.notation.letters import in_plain_type, is_bold
from ...derivations.notation.syntax import Node
from ..errors import GenerationError, GenerationWarning
from ..names import Scope
from .definitions import Definitions, Formula, identifier
from .equations import cases_in, equations_in, one_side
from .expressions import UNNAMED, in_order, kernel_with

_JOINING = ("and", "where", "with")
_AS_IN_SYMPY = re.compile(r"(?<![\w\\])(?:Abs|Max|Min)(?=\()")
_LIMITS = re.compile(r"_\{[^{}]*\}")


def kernel_of_text(text: str, arguments: Sequence[str] | None) -> Kernel:
    """An expression, or definitions. Several give a named result for each."""
    try:
        definitions = Definitions(arguments or ())
        formulas = _formulas(text, definitions)
    except RecursionError:
        raise GenerationError("the formula is nested too deeply to be compiled") from None
    except ValueError as error:
        reason = error.reason if isinstance(error, Unreadable) else error
        raise GenerationError(f"{' '.join(text.split())[:80]!r} cannot be compiled: {reason}") from None
    for doubt in dict.fromkeys(doubt for x in formulas for doubt in x.definition.doubts):
        warnings.warn(doubt, GenerationWarning, stacklevel=4)

    last = formulas[-1]
    used = set().union(*(formula.value.free_symbols for formula in formulas))
    # A vector may be named in plain type.
    named = {in_plain_type(x.name): x for x in used} | {x.name: x for x in used}
    own = [
        named.get(name, Symbol(name, real=True)) for name in definitions.given or last.definition.variables
    ]
    symbols = own if arguments else own + in_order(used - set(own), identifier)
    plain = _plain(symbols, [name if name.isidentifier() else "" for name in arguments or ()])
    if len(formulas) == 1:
        name = identifier(last.definition.letter)
        return kernel_with(name, last.value.xreplace(plain), list(plain.values()) or None, last.summary)
    scope = Scope()
    results = {scope.claim(identifier(x.definition.letter)): x.value.xreplace(plain) for x in formulas}
    summary = "\n".join(formula.definition.read_as for formula in formulas)
    return kernel_with(UNNAMED, results, list(plain.values()) or None, summary)


def kernel_of_formula(name: str, formula: Formula, place: str) -> Kernel:
    plain = _plain(formula.arguments)
    return kernel_with(
        name, formula.value.xreplace(plain), list(plain.values()), f"{formula.summary}\n\n{place}"
    )


def _plain(symbols: Sequence[Symbol], wishes: Sequence[str] = ()) -> dict[Symbol, Symbol]:
    """Each under a name that Python takes."""
    names = [wish or identifier(symbol.name) for symbol, wish in zip_longest(symbols, wishes)]
    scope, found = Scope(), {}
    for symbol, name in zip(symbols, names, strict=True):
        if symbol in found:
            raise GenerationError(f"the argument {name} is named twice")
        own = scope.claim(f"{name}_vector" if names.count(name) > 1 and is_bold(symbol.name) else name)
        found[symbol] = MatrixSymbol(own, *symbol.shape) if symbol.is_Matrix else Symbol(own, real=True)
    return found


def _formulas(text: str, definitions: Definitions) -> list[Formula]:
    (piece,) = Document.of_formula(_AS_IN_SYMPY.sub(lambda name: name[0].lower(), tidy(text))).pieces()
    if piece.problem:
        raise ValueError(piece.problem)
    if not (body := piece.text.strip().strip("$")):
        raise ValueError("it is empty")
    if not RELATION.search(_LIMITS.sub("", body)):
        link = one_side(body, definitions.names)
        return [definitions.formula_of([link._replace(left=Node("symbol", UNNAMED))])]
    formulas = []
    for line in _lines(body):
        if cases := cases_in(line, definitions.names):
            formulas.append(definitions.formula_of_cases(cases))
            definitions.add(formulas[-1])
            continue
        found = equations_in(line, definitions.names)
        if rest := [*found.conditions, *(x for x in found.unread if x.strip(" ,") not in _JOINING)]:
            raise ValueError(f"{rest[0].strip()!r} is no definition")
        for chain in found.chains:
            formulas.append(definitions.formula_of(chain))
            definitions.add(formulas[-1])
    letters = [formula.definition.letter for formula in formulas]
    if twice := [letter for letter in letters if letters.count(letter) > 1]:
        raise ValueError(f"{twice[0]} is defined twice")
    if not formulas:
        raise ValueError("it defines nothing")
    # Those that came first may use those that came later, as in "r = p/(1 + e cos v), p = a(1 - e²)".
    worked = [definitions.worked(formula.definition) for formula in formulas]
    called = {x.letter for formula in worked for x in formula.used if x.variables}
    return [
        formula for formula in worked if formula.definition.letter not in {*called, *definitions.given}
    ] or worked


def _lines(text: str) -> list[str]:
    """Typed definitions may stand one to a line, or be parted by semicolons."""
    lines = re.split(r"\n|(?<!\\);(?![^()]*\))", text)
    is_whole = "\\begin" not in text and all(re.match(r"\s*[^\s=&][^=]*=|\s*$", line) for line in lines)
    return [line for line in lines if line.strip()] if is_whole else [text]
