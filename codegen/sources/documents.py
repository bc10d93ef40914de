"""Kernels from a document: one for each formula that defines a quantity."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ...derivations.checking.context import names_in
from ...derivations.language.kernel import Kernel
from ...derivations.notation.documents import Document, Piece, Section, load
from ...derivations.topics import Topic
from ..errors import GenerationError
from .definitions import Definitions, Formula, identifier
from .equations import NoDefinition, cases_in, equations_in, head_of
from .formulas import kernel_of_formula

SUFFIXES = (".tex", ".latex", ".ltx", ".md", ".markdown", ".myst", ".qmd", ".rmd", ".rst", ".txt", ".ipynb")
_SPECIAL_CASE = re.compile(
    r"\b(?:if|when|whenever|for|at|unless|case|suppose|assuming|setting|limit)\b(?:\s+\w+){0,2}[\s:,(]*\Z",
    re.IGNORECASE,
)
_GOES_ON = re.compile(r"(?:\s|&|\\begin\{\w+\*?\})*(?:=|≈|\\approx)")


def topic_in_document(path: Path, tell: Callable[[str], object]) -> Topic:
    document = load(path)
    reader = _Reader(document)
    for piece, text in _joined(document.pieces()):
        reader.read(piece, text)
    kernels = tuple(reader.kernels())
    remarks = [*document.notes, *reader.remarks]
    if reader.others:
        remarks.append(
            f"{path}: equations with more than one quantity on the left are not solved: {reader.others}"
        )
    if not kernels:
        nothing = (
            f"{path} has no formula that gives one quantity in terms of others, as in r = a(1 - e cos E)"
        )
        raise GenerationError("\n".join([nothing, *remarks[:20]]))
    for remark in remarks:
        tell(remark)
    return Topic(path.stem, f"The quantities that {path.name} defines.", (), kernels)


def _joined(pieces: list[Piece]) -> Iterator[tuple[Piece, str]]:
    """A display that opens with = goes on from the one before."""
    groups: list[list[Piece]] = []
    for piece in pieces:
        if groups and groups[-1][0].kind == piece.kind == "formula" and _GOES_ON.match(piece.text):
            groups[-1].append(piece)
        else:
            groups.append([piece])
    return ((group[0], " ".join(piece.text for piece in group)) for group in groups)


def _reused(document: Document) -> set[str]:
    """The letters that several sections define. What one section means by them, the next may not."""
    sections: dict[str, set[Section]] = defaultdict(set)
    for piece in document.pieces():
        with suppress(ValueError, RecursionError):
            for chain in equations_in(piece.text, ()).chains if piece.display else ():
                with suppress(NoDefinition):
                    sections[head_of(chain[0])[0]].add(piece.section)
    return {letter for letter, found in sections.items() if len(found) > 1}


class _Reader:
    def __init__(self, document: Document) -> None:
        self.remarks: list[str] = []
        self.others = 0  # how many displayed equations have more than one quantity on the left
        self._document, self._definitions = document, Definitions()
        self._formulas: list[tuple[Formula, int]] = []
        self._section, self._reused = Section(), _reused(document)

    def read(self, piece: Piece, text: str) -> None:
        if piece.section != self._section:
            self._section = piece.section
            self._definitions.forget(self._reused)
        if piece.kind == "unreadable":
            self._pass_over(piece.offset, piece.problem)
        elif piece.kind == "directive":
            self._directive(piece)
        elif piece.display or not _SPECIAL_CASE.search(piece.before[-60:]):
            self._formula(piece, text, piece.offset)

    def _directive(self, piece: Piece) -> None:
        name, argument = re.split(r"[\s:]+|$", piece.text, maxsplit=1)
        if name == "let":
            self._formula(piece, argument, piece.offset + len(piece.text) - len(argument))
        elif name == "forget":
            try:
                self._definitions.forget(names_in(argument))
            except ValueError as error:
                self._pass_over(piece.offset, str(error))
        elif name == "setting":
            self._definitions = Definitions()

    def _formula(self, piece: Piece, text: str, offset: int) -> None:
        definitions, last = self._definitions, len(piece.text) - 1
        with self._trying(piece, offset):
            if cases := cases_in(text, definitions.names):
                self._take(definitions.formula_of_cases(cases), piece, offset)
                return
            found = equations_in(text, definitions.names)
            for chain in found.chains:
                with self._trying(piece, at := offset + min(chain[0].offset, last)):
                    self._take(definitions.formula_of(chain, found.conditions), piece, at)

    def _take(self, formula: Formula, piece: Piece, offset: int) -> None:
        """A number in a sentence is as often an example as a constant, so its letter stays an argument."""
        if formula.definition.value.free_symbols or piece.display:
            self._definitions.add(formula)
            self._formulas.append((formula, offset))

    @contextmanager
    def _trying(self, piece: Piece, offset: int) -> Iterator[None]:
        try:
            yield
        except NoDefinition:
            self.others += piece.display
        except RecursionError:
            self._pass_over(offset, "it is nested too deeply")
        except ValueError as error:
            if piece.display:
                self._pass_over(offset, getattr(error, "reason", str(error)))

    def kernels(self) -> Iterator[Kernel]:
        formulas = [(formula, at) for formula, at in self._formulas if formula.arguments]
        letters = {identifier(formula.definition.letter) for formula, _ in formulas}
        made: dict[str, Formula] = {}
        for formula, at in formulas:
            name = stem = identifier(formula.definition.letter)
            if any(
                x.definition.letter == formula.definition.letter and x.value == formula.value
                for x in made.values()
            ):
                continue
            count = 1
            while name in made or (count > 1 and name in letters):
                name = f"{stem}_{(count := count + 1)}"
            if count > 1:
                self.remarks.append(
                    f"{self._place(at)}: {stem} is defined again, and this function is {name}"
                )
            made[name] = formula
            file, cell, line, _ = self._document.position(at)
            place = f"From {Path(file or '').name}, {'' if cell is None else f'cell {cell}, '}line {line}."
            self.remarks += [f"{self._place(at)}: {doubt}" for doubt in formula.definition.doubts]
            yield kernel_of_formula(name, formula, place)

    def _pass_over(self, offset: int, reason: str) -> None:
        self.remarks.append(f"{self._place(offset)}: no function is made, since {reason}")

    def _place(self, offset: int) -> str:
        file, cell, line, _ = self._document.position(offset)
        return f"{file}{'' if cell is None else f':cell {cell}'}:{line}"
