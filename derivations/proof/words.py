"""Identities between matrices of any size, by reducing products of their letters to a normal form."""

import itertools
import time
from collections.abc import Iterable, Iterator, Sequence

import sympy
from sympy import Expr, Symbol

from ..language import words as written
from ..language.claims import equal
from ..language.setting import Setting
from .prover import prove
from .verdict import Undecided, Verdict, sealed

# An atom is a letter with "" or "T", or the number of an inverse with "-".
Atom = tuple[str, str]
Word = tuple[Atom, ...]
Sum = dict[Word, Expr]
_MOST_STEPS, _MOST_TRIES = 20_000, 16
_ONE = sympy.S.One


def prove_for_any_size(zero: Expr, premises: Sequence[Expr], setting: Setting, *, seconds: float) -> Verdict:
    """That an expression vanishes wherever the premises do and its inverses exist. It never refutes."""
    deadline = time.process_time() + seconds
    choices = itertools.product(*[range(3)] * len(premises), (False, True)[: 1 + zero.has(written.gradient)])
    for *leaders, as_rows in itertools.islice(choices, _MOST_TRIES):
        try:
            algebra = _Algebra([zero, *premises], gradients_as_rows=bool(as_rows))
            for premise, leader in zip(premises, leaders, strict=True):
                algebra.assume(premise, leader)
            left = [value for value in algebra.of(zero).values() if sympy.expand(value) != 0]
        except (Undecided, RecursionError):
            continue
        if all(prove(equal(x, 0), setting, seconds=max(0.0, deadline - time.process_time())) for x in left):
            where = ", where the inverses exist" if zero.has(written.inverted) else ""
            return sealed("proved", f"for matrices of any size{where}")
    return Verdict("undecided", "the products of the matrices did not cancel")


def _added(terms: Iterable[tuple[Word, Expr]]) -> Sum:
    total: Sum = {}
    for word, factor in terms:
        total[word] = total.get(word, sympy.S.Zero) + factor
    return {word: factor for word, factor in total.items() if factor != 0}


def _by_length(word: Word) -> tuple[int, Word]:
    return len(word), word


class _Algebra:
    def __init__(self, expressions: Sequence[Expr], *, gradients_as_rows: bool) -> None:
        self._as_rows, self._steps = gradients_as_rows, 0
        self._vectors = {x.name for e in expressions for x in e.atoms(written.VectorLetter)}
        self._square = {name for e in expressions for name in _square_letters(e)}
        self._rules: dict[Word, Sum] = {}
        self._inverses: list[Sum] = []
        self._numbers: dict[tuple[str, object], Symbol] = {}

    def of(self, expression: Expr) -> Sum:
        if isinstance(expression, written.MatrixLetter):
            return self._reduced(((expression.name, ""),))
        if not expression.has(written.MatrixLetter, written.OfMatrices):
            return _added([((), expression)])
        parts = [self.of(part) for part in expression.args]
        if expression.is_Add:
            return _added(term for part in parts for term in part.items())
        if expression.is_Mul:
            return self._times(*parts)
        if expression.is_Pow and expression.exp.is_Integer and 0 < expression.exp < 30:
            return self._times(*parts[:1] * int(expression.exp))
        if isinstance(expression, written.gradient):
            return self._gradient(self._number(parts[0]), expression.args[1].name)
        special = {
            written.transposed: self._transposed,
            written.inverted: self._inverse,
            written.trace: self._trace,
            written.rate: self._rate,
            written.determinant: self._determinant,
        }
        if expression.func in special:
            return special[expression.func](parts[0])
        return _added([((), expression.func(*map(self._number, parts)))])

    def assume(self, zero: Expr, leader: int) -> None:
        """As a rule that replaces one of its words, and another for its transpose."""
        for form in (zero, written.transposed(zero)):
            if terms := self.of(form):
                usable = [word for word, factor in terms.items() if word and factor.is_number]
                if not usable:
                    raise Undecided("the premise gives no rule")
                word = sorted(usable, key=_by_length, reverse=True)[leader % len(usable)]
                self._rules[word] = {other: -x / terms[word] for other, x in terms.items() if other != word}

    def _number(self, terms: Sum) -> Expr:
        if terms.keys() - {()}:
            raise Undecided("a matrix stands where a number is needed")
        return terms.get((), sympy.S.Zero)

    def _named(self, kind: str, what: object) -> Symbol:
        return self._numbers.setdefault((kind, what), Symbol(f"_{kind}{len(self._numbers)}", real=True))

    def _times(self, *factors: Sum) -> Sum:
        total: Sum = {(): _ONE}
        for factor in factors:
            total = _added(
                (word, x * y * z)
                for (first, x), (second, y) in itertools.product(total.items(), factor.items())
                for word, z in self._reduced(first + second).items()
            )
        return total

    def _reduced(self, word: Word) -> Sum:
        self._steps += 1
        if self._steps > _MOST_STEPS:
            raise Undecided("the reduction does not end")
        for pattern, value in list(self._rules.items()):
            for k in range(len(word) - len(pattern) + 1):
                if word[k : k + len(pattern)] == pattern:
                    before, after = word[:k], word[k + len(pattern) :]
                    return _added(
                        (result, x * y)
                        for middle, x in value.items()
                        for result, y in self._reduced(before + middle + after).items()
                    )
        # From a row to the next column, a product is a number, and so equals its own transpose.
        ends = [k for k, (name, _) in enumerate(word) if name in self._vectors]
        for j, k in itertools.pairwise(ends):
            if (word[j][1], word[k][1]) == ("T", ""):
                inner = word[j : k + 1]
                number = self._named("form", min(inner, self._mirrored(inner) or inner))
                return {rest: number * x for rest, x in self._reduced(word[:j] + word[k + 1 :]).items()}
        return {word: _ONE}

    def _mirrored(self, word: Word) -> Word | None:
        """Its transpose, if that is one word too."""
        atoms = [self._transposed_atom(atom) for atom in reversed(word)]
        plain = all(list(terms.values()) == [1] for terms in atoms)
        return sum((next(iter(terms)) for terms in atoms), ()) if plain else None

    def _transposed_atom(self, atom: Atom) -> Sum:
        name, mark = atom
        if mark == "-":
            return self._inverse(self._transposed(self._inverses[int(name)]))
        return self._reduced(((name, "" if mark else "T"),))

    def _transposed(self, terms: Sum) -> Sum:
        return _added(
            (result, x * y)
            for word, x in terms.items()
            for result, y in self._times(*map(self._transposed_atom, reversed(word))).items()
        )

    def _is_square(self, word: Word) -> bool:
        return all(mark == "-" or name in self._square for name, mark in word)

    def _inverse(self, terms: Sum) -> Sum:
        if not terms:
            raise Undecided("zero has no inverse")
        leader = max(terms, key=_by_length)
        scale = terms[leader]
        if len(terms) == 1 and len(leader) != 1 and self._is_square(leader):
            return self._times(
                {(): 1 / scale}, *(self._inverse({(atom,): _ONE}) for atom in reversed(leader))
            )
        if len(terms) == 1 and len(leader) == 1 and leader[0][1] == "-":
            return self._times({(): 1 / scale}, self._inverses[int(leader[0][0])])
        if len(terms) > 1 and not scale.is_number:
            raise Undecided("the leading factor of an inverse may be zero")
        terms = {word: x / scale for word, x in terms.items()}
        if terms not in self._inverses:
            self._inverses.append(terms)
            atom = ((str(len(self._inverses) - 1), "-"),)
            rest = [(word, -x) for word, x in terms.items() if word != leader]
            self._rules[leader + atom] = _added([((), _ONE), *((word + atom, x) for word, x in rest)])
            self._rules[atom + leader] = _added([((), _ONE), *((atom + word, x) for word, x in rest)])
        return {((str(self._inverses.index(terms)), "-"),): 1 / scale}

    def _trace(self, terms: Sum) -> Sum:
        return _added(((), x * self._trace_of(word)) for word, x in terms.items())

    def _trace_of(self, word: Word) -> Expr:
        if not word:
            raise Undecided("the trace of the identity is its size")
        turns = [word[k:] + word[:k] for k in range(len(word))]
        for turn in turns:
            if (reduced := self._reduced(turn)) != {turn: _ONE}:
                is_number = word[0][0] in self._vectors and turn == (word[-1], *word[:-1])
                if is_number and word[-1][0] in self._vectors:
                    return self._number(reduced)
                if all(0 < len(shorter) < len(word) for shorter in reduced):
                    return self._number(self._trace(reduced))
        ends = [k for k, (name, mark) in enumerate(word) if name in self._vectors and mark == "T"]
        if ends:
            return self._number(self._reduced(turns[ends[0]]))
        return self._named("trace", min(*turns, *(self._mirrored(turn) or turn for turn in turns)))

    def _determinant(self, terms: Sum) -> Sum:
        (word, factor), *others = terms.items() or [((), sympy.S.Zero)]
        if not others and factor == 1 and self._is_square(word):
            values = (
                1 / self._number(self._determinant(self._inverses[int(name)]))
                if mark == "-"
                else self._named("det", name)
                for name, mark in word
            )
            return {(): sympy.Mul(*values)}
        both = frozenset(frozenset(side.items()) for side in (terms, self._transposed(terms)))
        return {(): self._named("det", both)}

    def _rate(self, terms: Sum) -> Sum:
        if any(not factor.is_number for factor in terms.values()):
            raise Undecided("a factor may vary too")
        return _added(
            term
            for word, x in terms.items()
            for k, atom in enumerate(word)
            for term in self._times({word[:k]: x}, self._rate_of(atom), {word[k + 1 :]: _ONE}).items()
        )

    def _rate_of(self, atom: Atom) -> Sum:
        name, mark = atom
        if mark == "-":
            return self._times({(atom,): -_ONE}, self._rate(self._inverses[int(name)]), {(atom,): _ONE})
        self._vectors |= {f"{name}˙"} if name in self._vectors else set()
        return self._reduced(((f"{name}˙", mark),))

    def _gradient(self, value: Expr, by: str) -> Sum:
        """Of a function of the forms uᵀMv, each of which has the gradient Mv by u and Mᵀu by v."""
        if any(by in repr(terms) or "_form" in repr(terms) for terms in self._inverses) or self._rules_hold(
            by
        ):
            raise Undecided("the vector stands under an inverse, or in a premise")
        found: list[tuple[Word, Expr]] = []
        for (kind, word), number in list(self._numbers.items()):
            if number in value.free_symbols and kind == "form" and isinstance(word, tuple):
                ends = [self._reduced(word[1:])] * (word[0][0] == by)
                ends += [self._transposed({word[:-1]: _ONE})] * (word[-1][0] == by)
                found += [(end, x * value.diff(number)) for terms in ends for end, x in terms.items()]
            elif number in value.free_symbols and (by in repr(word) or "_form" in repr(word)):
                raise Undecided("the vector stands under a determinant")
        return self._transposed(_added(found)) if self._as_rows else _added(found)

    def _rules_hold(self, name: str) -> bool:
        return any(
            atom[0] == name for word, value in self._rules.items() for x in (word, *value) for atom in x
        )


def _square_letters(expression: Expr) -> Iterator[str]:
    """Those that have an inverse, a determinant or a power of their own."""
    for part in sympy.preorder_traversal(expression):
        if part.is_Pow or isinstance(part, written.inverted | written.determinant):
            inner = part.args[0]
            inner = inner.args[0] if isinstance(inner, written.transposed) else inner
            if type(inner) is written.MatrixLetter:
                yield inner.name
