"""What letters are by convention: d and Δ, the constants e, i and π, T as a transpose, and functions."""

import re
from collections.abc import Collection
from itertools import pairwise

from .grouping import closing, outermost
from .letters import in_plain_type, is_bold, is_capital, letter, undotted
from .syntax import Token
from .vocabulary import FORMAT_1

_OPERANDS = ("SYMBOL", "OPEN", "FUNCTION", "FRAC", "ROOT")
_CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc")
_REMAINDERS = ("O", "o", "\\mathcal{O}")
_COEFFICIENTS = "abckmn"
_SPECIAL = re.compile(r"(?:Gamma|zeta)'*|[JYPTU]_.+?'*|[KE]|(?:R|\\mathbf\{R\})_[123xyz]")
_EDGE = Token("", "", 0, 0)


def resolved(tokens: list[Token], names: Collection[str]) -> list[Token]:
    """The same tokens, one for one, with the kinds that convention gives them."""
    statement = _Statement(tokens, names)
    statement.settle_differentials()
    statement.settle_transposes()
    statement.settle_constants()
    statement.settle_functions()
    return _with_increments(statement.tokens[: len(tokens)], names)


def is_special(name: str) -> bool:
    return bool(_SPECIAL.fullmatch(name))


class _Statement:
    def __init__(self, tokens: list[Token], names: Collection[str]) -> None:
        self.tokens, self._names, self._stored = [*tokens, *[_EDGE] * 8], names, FORMAT_1 in names

    def _uses(self, name: str) -> list[int]:
        return [k for k, token in enumerate(self.tokens) if token.kind == "SYMBOL" and token.value == name]

    def _become(self, indices: list[int], kind: str, note: str = "") -> None:
        for k in indices:
            self.tokens[k] = self.tokens[k]._replace(kind=kind, note=note)

    def _group(self, start: int) -> list[Token]:
        start += self.tokens[start].kind == "SIGN"
        return self.tokens[start : closing(self.tokens, start) + 1]

    def settle_differentials(self) -> None:
        tokens = self.tokens
        if "∑" in self._names:  # there are observations to sum over
            for k in self._uses("Sigma"):
                tokens[k] = tokens[k]._replace(kind="BIG", value="sum")
        ds = self._uses("d")
        leibniz = [k for top in ds if (bottom := self._d_below(top)) for k in (top, bottom)]
        acting = [
            k
            for k in ds
            if k in leibniz or (tokens[k + 1].kind in _OPERANDS and tokens[k - 1].kind != "FUNCTION")
        ]
        integrates = any(token[:2] == ("BIG", "integral") for token in tokens)
        if "d" not in self._names and acting == ds:
            certain = self._names_given or leibniz or any(token.kind == "BIG" for token in tokens)
            self._become(ds, "D", "" if certain else "d is read as a differential, not as a factor")
        else:
            closes = [k for k in acting if integrates and tokens[k + 1].kind == "SYMBOL" and tokens[k].space]
            self._become(leibniz + ([] if self._stored else closes), "D")

    @property
    def _names_given(self) -> bool:
        return len(self._names) > self._stored

    def _d_below(self, top: int) -> int | None:
        """Where the lower d of a derivative is, if the upper one is here."""
        tokens = self.tokens
        end = top + 1
        if tokens[end].kind == "POWER":
            end += 1 + len(self._group(end + 1))
        end += len(self._group(end)) if tokens[end].kind in ("SYMBOL", "OPEN") else 0
        places = [end + 1 + (tokens[end + 1].kind == "OPEN")] * (tokens[end].kind == "SLASH")
        if tokens[top - 1].kind == "OPEN" and tokens[top - 2].kind == "FRAC":
            places.append(top + len(self._group(top - 1)))
        is_d = (k for k in places if tokens[k][:2] == ("SYMBOL", "d"))
        return next((k for k in is_d if tokens[k + 1].kind in ("SYMBOL", "OPEN")), None)

    def settle_transposes(self) -> None:
        """A raised T is a transpose where T is nothing else, and something under one looks like a matrix."""
        tokens, raised = self.tokens, []
        for k, token in enumerate(tokens[:-8]):
            if token.kind == "POWER":
                group = self._group(k + 1)
                inside = [x.value for x in group if x.value != "{"]
                if inside in (["T"], ["-", "T"]) and tokens[k + 1].kind != "SIGN":
                    raised.append((k, k + len(group), "".join(inside)))
        only_raised = len(self._uses("T")) <= len(raised) and "T" not in self._names
        marked = any(token.kind == "TRANSPOSED" for token in tokens)
        if not marked and not (only_raised and any(self._is_transposable(k, last) for k, last, _ in raised)):
            return
        for k, last, mark in raised:
            if only_raised or any(token.kind == "TRANSPOSED" for token in tokens[k : last + 1]):
                tokens[k] = tokens[k]._replace(kind="BANG", value=mark)
                self._become(list(range(k + 1, last + 1)), "NOTHING")

    def _is_transposable(self, power: int, last: int) -> bool:
        base = self.tokens[power - 1]
        if base.kind == "SYMBOL":
            followed = self.tokens[last + 1].kind in ("SYMBOL", "OPEN") and base.value != "e"
            capitals = any(x.kind == "SYMBOL" and x.value != "T" and is_capital(x.value) for x in self.tokens)
            outer = capitals and self.tokens[power - 2].kind == "SYMBOL" and base.value in tuple("uvwxynab")
            return is_bold(base.value) or is_capital(base.value) or followed or outer
        return base.kind == "CLOSE" and any(
            token.value in ("matrix", ",")
            or (token.kind == "SYMBOL" and (is_bold(token.value) or is_capital(token.value)))
            for token in self.tokens[:power]
        )

    def settle_constants(self) -> None:
        tokens, names = self.tokens, self._names
        self._become([k for name in ("pi", "∞") if name not in names for k in self._uses(name)], "CONSTANT")
        es = self._uses("e")
        exponents = {k: self._group(k + 2) for k in es if tokens[k + 1].kind == "POWER"}
        growing = [
            k
            for k, exponent in exponents.items()
            if any(token.kind in ("SYMBOL", "CONSTANT", "FUNCTION") for token in exponent)
        ]
        logged = [
            k
            for k in es
            if any(t.kind == "FUNCTION" and t.value in ("ln", "log") for t in tokens[max(k - 2, 0) : k])
            and tokens[k + 1].kind != "SIGN"
        ]
        beside = es and any(
            token[:2] == ("FUNCTION", "exp") and tokens[k + 2].kind == "NUMBER"
            for k, token in enumerate(tokens)
        )
        if "e" not in names and (growing or logged or beside):
            self._become(es, "CONSTANT", "e is read as Euler's number")
        elif growing:
            self._become(
                growing, "SYMBOL", "e is the setting's own symbol here; write exp for Euler's number"
            )
        raised = [token for k in growing if "e" not in names for token in exponents[k]]
        raised += [
            token
            for k, head in enumerate(tokens[:-8])
            if head[:2] == ("FUNCTION", "exp")
            or (head[:2] == ("CONSTANT", "e") and tokens[k + 1].kind == "POWER")
            for token in self._group(k + 1 + (head.kind == "CONSTANT"))
            if not self._stored
        ]
        if "i" not in names and self._uses("i") and self._is_imaginary(any(x.value == "i" for x in raised)):
            self._become(self._uses("i"), "CONSTANT", "i is read as the imaginary unit")

    def _is_imaginary(self, in_an_exponent: bool) -> bool:
        """Never as an index, an angle or a variable. Else in an exponent, beside Re, or as in x + iy."""
        tokens, uses = self.tokens, self._uses("i")
        indexes = any(
            token.kind == "SYMBOL" and "i" in re.findall(r"\b[a-z]\b", letter(token.value).lower)
            for token in tokens
        )
        if any(
            tokens[k - 1].kind == "UNDER" or (tokens[k - 2].kind == "UNDER" and tokens[k - 1].kind == "OPEN")
            for k in uses
        ):
            return False
        if in_an_exponent or any(
            token.kind == "FUNCTION" and token.value in ("Re", "Im", "conj", "arg") for token in tokens
        ):
            return True
        if self._stored or indexes or any(tokens[k - 1].kind == "D" or self._is_an_angle(k) for k in uses):
            return False
        if any(undotted(token.value) in (("i", 1), ("i", 2)) for token in tokens):
            return False
        compounded = any(
            tokens[k + 1].kind == "CLOSE"
            and tokens[k + 2].kind == "POWER"
            and any(x.kind == "SYMBOL" for x in self._group(k + 3))
            for k in uses
        )
        if compounded and not any(
            token.kind == "FUNCTION" for token in tokens
        ):  # (1 + i)^n, a rate of interest
            return False
        kinds = {token.kind for token in tokens}
        others = any(token.kind == "SYMBOL" and token.value != "i" for token in tokens)
        return not others or bool(kinds & {"SIGN", "FUNCTION"})

    def _is_an_angle(self, index: int) -> bool:
        """As in cos i, sin² i, tan(i/2) and cos(i + x), but not cos(ix)."""
        tokens = self.tokens
        if tokens[index + 1].kind in ("SYMBOL", "CONSTANT") and tokens[index + 1].space < 2:
            return False
        for token in reversed(tokens[max(0, index - 7) : index]):
            if token.kind == "FUNCTION":
                return token.value in _CIRCULAR
            if token.kind in ("SYMBOL", "CONSTANT", "RELATION") or (
                token.kind == "CLOSE" and token.value != "{"
            ):
                return False
        return False

    def settle_functions(self) -> None:
        tokens = self.tokens
        letters = dict.fromkeys(token.value for token in tokens if token.kind == "SYMBOL")
        calls = {name: [k for k in self._uses(name) if self._bracket_after(k)] for name in letters}
        alone = {_root(name) for name in letters if calls[name] != self._uses(name)}
        for name, called in calls.items():
            plainly = [k for k in called if tokens[k + 1].kind == "OPEN"]
            if f"{name}(" in self._names:
                self._become(plainly, "NAME")
            elif name in self._names or not called:
                continue
            elif name in _REMAINDERS and plainly == self._uses(name):
                self._become(plainly, "NAME")
            elif name.rstrip("'") in ("f", "g") and plainly == self._uses(name):
                self._become(plainly, "NAME", f"{name} is read as a function, not as a factor")
            elif is_special(name) and self._is_special(name, called, alone):
                self._become(called, "NAME")
            elif not self._stored and self._is_function(name, calls, _root(name) in alone):
                self._become(plainly, "NAME", f"{name} is read as a function, not as a factor")

    def _bracket_after(self, index: int) -> int | None:
        """Where the bracket of a call starts: at once, or after a power as in J_0^2(x)."""
        start = index + 1
        if self.tokens[start].kind == "POWER" and is_special(self.tokens[index].value):
            start += 1 + len(self._group(start + 1))
        square = self.tokens[index].value.startswith(("\\text", "\\mathbb"))
        token = self.tokens[start]
        return start if token.kind == "OPEN" and token.value in (("(", "[") if square else ("(",)) else None

    def _arguments(self, index: int) -> list[Token]:
        return self._group(self._bracket_after(index) or index + 1)[1:-1]

    def _is_special(self, name: str, called: list[int], alone: set[str]) -> bool:
        head = letter(in_plain_type(name)).stem
        # T_0(1 + x) is a product where T is a quantity too.
        if _root(name) in alone or head in alone or head in self._names or (head == "R" and self._stored):
            return False
        for k in called:
            inside = self._arguments(k)
            after = self.tokens[(self._bracket_after(k) or 0) + len(inside) + 2]
            symbols = {letter(token.value).stem for token in inside if token.kind == "SYMBOL"}
            divides = any(token.kind in ("SLASH", "FRAC") for token in inside)
            if (
                head in ("K", "E")
                and not symbols <= {"k", "m", "kappa"}
                and not any(x.kind == "AND" for x in inside)
            ):
                return False
            if head == "J" and after.kind == "POWER" and divides and len(symbols) > 1:  # J_2 (R/r)²
                return False
            if head in ("P", "T", "U", "Y") and not re.fullmatch(
                r"[0-9]+|[0-9]?[klmnℓ](?:[-+][0-9klmn])*", letter(name).lower
            ):
                return False
            if (
                head in ("P", "T", "U", "Y")
                and letter(name).lower == "0"
                and inside[0].kind == "NUMBER"
                and len(inside) > 1
            ):
                return False
            if head == "zeta" and not symbols <= {"s", "n", "k"}:
                return False
        return True

    def _is_function(self, name: str, calls: dict[str, list[int]], alone: bool) -> bool:
        """Nobody writes a product as y(x), or with a comma in its bracket."""
        if name.startswith(("\\text", "\\mathbb")):
            return not alone
        tokens = self.tokens
        family = [k for other, called in calls.items() if _root(other) == _root(name) for k in called]
        if any(tokens[k + 1].kind != "OPEN" or tokens[k + 1].space > 1 for k in family):
            return False
        arguments = [self._arguments(k) for k in family]
        if all(any(token.kind == "AND" for token in outermost(inside)) for inside in arguments):
            return not alone or all(
                token.kind in ("SYMBOL", "AND") for inside in arguments for token in inside
            )
        single = [
            inside[0]
            for k, inside in zip(family, arguments, strict=True)
            if len(inside) == 1 and not tokens[k + 1].space
        ]
        variables = {token.value for token in single if token.kind == "SYMBOL"}
        if alone:
            by = {b.value for a, b in pairwise(tokens) if a.kind == "D"}
            by |= (
                {"t"}
                if any(token.kind == "SYMBOL" and undotted(token.value)[1] for token in tokens)
                else set()
            )
            return len(single) == len(family) and len(variables) == 1 and variables <= by | {"t"}
        if name in _COEFFICIENTS:
            return bool(variables - set(_COEFFICIENTS))
        primed = any(
            letter(other).primes and called for other, called in calls.items() if _root(other) == _root(name)
        )
        return bool(variables) or (bool(single) and (primed or name in tuple("FGHhuvxy") or len(family) > 1))


def _root(name: str) -> str:
    """The letter less its dots and primes."""
    return undotted(name)[0].rstrip("'")


def _with_increments(tokens: list[Token], names: Collection[str]) -> list[Token]:
    """Δx is one symbol where Δ is never alone."""
    deltas = [k for k, token in enumerate(tokens) if token[:2] == ("SYMBOL", "Delta")]
    if "Delta" in names or not all(
        k + 1 < len(tokens) and tokens[k + 1].kind in ("SYMBOL", "NAME") for k in deltas
    ):
        return tokens
    for k in deltas:
        name = f"Delta {tokens[k + 1].value}"
        tokens[k + 1] = tokens[k + 1]._replace(
            value=name, space=tokens[k].space, note=f"{name} is read as one symbol"
        )
        tokens[k] = tokens[k]._replace(kind="NOTHING")
    return tokens
