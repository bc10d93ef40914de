"""Tokens that belong together: matrices, plain TeX's fractions, one-sided limits, evaluation bars."""

from .syntax import Token

MATRICES = ("pmatrix", "bmatrix", "Bmatrix", "smallmatrix", "psmallmatrix", "bsmallmatrix")
DETERMINANTS = ("vmatrix", "Vmatrix")
_TAKES_AN_ARGUMENT = ("FRAC", "POWER", "UNDER", "ROOT", "FUNCTION")
_EDGE = Token("", "", 0, 0)


def grouped(tokens: list[Token]) -> list[Token]:
    kinds = {token.kind for token in tokens}
    tokens = _without_idle_braces(_with_fractions(tokens))
    if "BEGIN" in kinds:
        tokens = _with_matrices(tokens)
    if "BIG" in kinds:
        tokens = _with_sides_of_limits(tokens)
    return _with_evaluations(tokens) if kinds & {"LEFT", "BAR"} else tokens


def closing(tokens: list[Token], first: int) -> int:
    """Where the group that starts here ends. Any other token is a group of one."""
    depth = 0
    for last in range(first, len(tokens)):
        depth += (tokens[last].kind == "OPEN") - (tokens[last].kind == "CLOSE")
        if depth <= 0:
            return last
    return len(tokens) - 1


def outermost(tokens: list[Token]) -> list[Token]:
    """Those that stand in no bracket."""
    found, index = [], 0
    while index < len(tokens):
        found.append(tokens[index])
        index = closing(tokens, index) + 1
    return found


def _with_fractions(tokens: list[Token]) -> list[Token]:
    """Plain TeX's {a \\over b} as {\\frac{a}{b}}, and {n \\choose k} likewise."""
    done: list[Token] = []
    opened: list[tuple[int, bool]] = []  # where each open bracket is, and whether it holds a fraction
    for token in tokens:
        close, reopen = token._replace(kind="CLOSE", value="{"), token._replace(kind="OPEN", value="{")
        if token.kind == "STRANGE" and token.value in ("\\over", "\\choose") and opened and not opened[-1][1]:
            first = opened.pop()[0]
            done[first + 1 : first + 1] = [
                done[first]._replace(kind="FRAC", value="frac" if token.value == "\\over" else "binomial"),
                done[first]._replace(value="{"),
            ]
            done += [close, reopen]
            opened.append((first, True))
            continue
        if token.kind == "OPEN":
            opened.append((len(done), False))
        elif token.kind == "CLOSE" and opened and opened.pop()[1]:
            done.append(close)
        done.append(token)
    return done


def _without_idle_braces(tokens: list[Token]) -> list[Token]:
    """Braces that hold nothing, a lone sign, or a whole equation, as those of \\boxed do."""
    idle: set[int] = set()
    opened: list[tuple[int, list[str]]] = []
    for index, token in enumerate(tokens):
        if token.kind == "OPEN":
            opened.append((index, []))
        elif token.kind == "CLOSE" and opened:
            first, kinds = opened.pop()
            empty = index == first + 1 or (index == first + 2 and kinds[0] in ("SIGN", "TIMES", "COMMA"))
            before = tokens[first - 1] if first else _EDGE
            if (
                token.value == tokens[first].value == "{"
                and before.kind not in _TAKES_AN_ARGUMENT
                and (empty or "RELATION" in kinds)
            ):
                idle |= {first, index}
                opened[-1][1].extend(kinds) if opened else None
        elif opened:
            opened[-1][1].append(token.kind)
    return [token for index, token in enumerate(tokens) if index not in idle]


def _with_matrices(tokens: list[Token]) -> list[Token]:
    """A matrix is a bracket with AND between its cells. So is a bracketed array that states nothing."""
    done: list[Token] = []
    opened: list[int] = []
    for token, after in zip(tokens, [*tokens[1:], _EDGE], strict=True):
        if token.kind == "BEGIN":
            opened.append(len(done))
        elif token.kind == "END" and opened:
            first = opened.pop()
            before, inside = done[first - 1] if first else _EDGE, done[first + 1 :]
            bracketed = (before.kind, after.kind) in (("OPEN", "CLOSE"), ("BAR", "BAR"))
            states = any(x.kind in ("RELATION", "TEXT") for x in inside)
            if token.value in MATRICES + DETERMINANTS or (
                token.value in ("array", "matrix") and bracketed and not states
            ):
                name = "determinant" if token.value in DETERMINANTS else "matrix"
                done[first:] = [done[first]._replace(kind="OPEN", value=name), *_cells(inside)]
                token = token._replace(kind="CLOSE", value=name)
        done.append(token)
    return done


def _cells(tokens: list[Token]) -> list[Token]:
    found: list[Token] = []
    for token in tokens:
        if token.kind == "BREAK" or token[:2] == ("GAP", "&"):
            while found and found[-1].kind in ("COMMA", "POINT"):
                found.pop()
            if token.kind == "GAP" or (found and found[-1][:2] != ("AND", "row")):
                found.append(token._replace(kind="AND", value="row" if token.kind == "BREAK" else "&"))
        elif token.kind != "GAP":
            found.append(token)
    while found and found[-1].kind in ("AND", "COMMA", "POINT"):
        found.pop()
    return found


def _with_sides_of_limits(tokens: list[Token]) -> list[Token]:
    """The + of x → 0⁺ goes to the sign of the limit, and the arrow parts the letter from its goal."""
    tokens = list(tokens)
    for index in reversed(range(len(tokens) - 3)):
        if tokens[index][:2] != ("BIG", "limit") or tokens[index + 1].kind != "UNDER":
            continue
        last = closing(tokens, index + 2)
        arrow = index + 4 + (tokens[index + 3][:2] == ("SYMBOL", "Delta"))
        if tokens[min(arrow, last)][:2] == ("RELATION", "→"):
            tokens[arrow] = tokens[arrow]._replace(kind="AND")
        for tail in (["POWER", "OPEN", "SIGN", "CLOSE"], ["POWER", "SIGN"], ["SIGN"]):
            first = last - len(tail)
            if first > index + 5 and [token.kind for token in tokens[first:last]] == tail:
                side = tokens[first + tail.index("SIGN")].value
                tokens[index] = tokens[index]._replace(value=f"limit{side}")
                tokens[first : last + 1] = [tokens[last]._replace(start=tokens[first].start)]
                break
    return tokens


def _with_evaluations(tokens: list[Token]) -> list[Token]:
    """In F|_a^b the bar closes a bracket, which opens at \\left. or else where the term does."""
    done: list[Token] = []
    starts, bars = [0], [0]  # for each open bracket: where its present term starts, and its bars so far
    marked: list[int | None] = [None]
    for token, after in zip(tokens, [*tokens[1:], _EDGE], strict=True):
        if token.kind == "LEFT":
            marked[-1] = len(done)
            continue
        if token.kind == "BAR" and after.kind == "UNDER" and bars[-1] % 2 == 0 and len(done) > starts[-1]:
            first = starts[-1] if marked[-1] is None else min(marked[-1], len(done) - 1)
            done.insert(first, done[first]._replace(kind="OPEN", value="at", end=done[first].start))
            token, marked[-1] = token._replace(kind="CLOSE", value="at"), None
        elif token.kind == "BAR":
            bars[-1] += 1
        elif token.kind == "OPEN":
            starts, bars, marked = [*starts, len(done) + 1], [*bars, 0], [*marked, None]
        elif token.kind == "CLOSE" and len(starts) > 1:
            starts, bars, marked = starts[:-1], bars[:-1], marked[:-1]
        elif token.kind in ("RELATION", "BREAK", "COMMA", "TEXT", "BEGIN"):
            starts[-1], marked[-1] = len(done) + 1, None
        elif token.kind == "SIGN" and bars[-1] % 2 == 0 and len(done) > starts[-1]:
            starts[-1] = len(done) + 1
        done.append(token)
    return done
