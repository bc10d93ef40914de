"""A kernel from a formula that is typed or written in LaTeX."""

import re
import warnings
from collections.abc import Sequence

from sympy import Expr, MatrixSymbol, Symbol

from ..._files.text import tidy
from ...derivations.language.kernel import Kernel
from ...derivations.notation import Unreadable
from ...derivations.notation.documents import Document
from ...derivations.notation.documents.found import RELATION
from ...derivations.notation.letters import in_plain_type, is_bold
from ...derivations.notation.syntax import Node
from ..errors import GenerationError, GenerationWarning
from .definitions import Definitions, Formula, identifier
from .equations import cases_in, equations_in, one_side
from .expressions import UNNAMED, in_order, kernel_with

_JOINING = ("and", "where", "with")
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
    for note in dict.fromkeys(note for x in formulas for note in x.definition.notes):
        if re.match(r"[A-Za-z]{3,} is read as \w·", note):
            warnings.warn(f"{note}; to make it one symbol, name it in `arguments`", GenerationWarning, 4)

    last = formulas[-1]
    used = set().union(*(formula.value.free_symbols for formula in formulas))
    # A vector may be named in plain type.
    named = {in_plain_type(x.name): x for x in used} | {x.name: x for x in used}
    own = [
        named.get(name, Symbol(name, real=True)) for name in definitions.given or last.definition.variables
    ]
    symbols = own if arguments else own + in_order(used - set(own))
    if len(formulas) == 1:
        return kernel_of_formula(identifier(last.definition.letter), last, symbols)
    results = {identifier(x.definition.letter): _renamed(x.value, symbols) for x in formulas}
    summary = "\n".join(formula.definition.read_as for formula in formulas)
    return kernel_with(UNNAMED, results, [_plain(x, symbols) for x in symbols] or None, summary)


def kernel_of_formula(name: str, formula: Formula, symbols: Sequence[Symbol], place: str = "") -> Kernel:
    summary = "\n\n".join(filter(None, (formula.summary, place)))
    names = [_plain(symbol, symbols) for symbol in symbols]
    return kernel_with(name, _renamed(formula.value, symbols), names or None, summary)


def _renamed(value: Expr, symbols: Sequence[Symbol]) -> Expr:
    return value.xreplace({symbol: _plain(symbol, symbols) for symbol in symbols})


def _plain(symbol: Symbol, among: Sequence[Symbol]) -> Symbol:
    """With a name that Python takes, unless two letters would then be one."""
    name = identifier(symbol.name)
    if sum(identifier(x.name) == name for x in among) > 1:
        name = f"{name}_vector" if is_bold(symbol.name) else symbol.name
    return MatrixSymbol(name, *symbol.shape) if symbol.is_Matrix else Symbol(name, real=True)


def _formulas(text: str, definitions: Definitions) -> list[Formula]:
    (piece,) = Document.of_formula(tidy(text)).pieces()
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
