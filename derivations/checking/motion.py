"""Letting the letters of a formula vary: each gets its rates as free quantities, up to the order needed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations_with_replacement, groupby

import sympy
from sympy import Expr, Symbol

from ..language.claims import equal
from ..language.functions import d
from ..language.setting import Parameter, Setting
from ..notation.building import symbol
from ..notation.letters import letter
from ..notation.parsing import Link
from ..notation.syntax import Node, spelt
from ..proof.calculus import Calculus
from ..proof.exact import Exact
from ..proof.verdict import Undecided
from .context import Context
from .dependence import Dependence

_HIGHEST_ORDER = 8


class Motion:
    """`context` has the rates. A letter that is integrated, or whose variables move, becomes a function."""

    def __init__(self, dependence: Dependence, links: Sequence[Link], context: Context) -> None:
        self.context, self.notes = context, list[str]()
        self._functions: dict[Node, Node] = {}
        self._jets: dict[tuple[str, ...], Symbol] = {}
        self._drivers: dict[Symbol, list[Symbol]] = {}
        nodes = [node for link in links for node in link.walk()]
        running = {node.running for node in nodes if node.running}
        if any(node[:2] == ("big", "integral") for node in nodes):
            running |= {node.parts[0].text for node in nodes if node.kind == "differential"}
        self._along_curves = {x for x, signs in dependence.varying.items() if "∂" not in signs.values()}
        for parameter in dependence.varying:
            drivers, is_free = dependence.drivers(parameter), parameter not in context.setting.ranges
            if drivers is None and not is_free:
                raise Undecided(f"{parameter} has a range, and is also a function of letters that vary")
            if drivers is None or (is_free and any(x.name in running for x in drivers)):
                arguments = dependence.arguments(parameter)
                self._functions[symbol(parameter.name)] = Node(
                    "application", parameter.name, tuple(arguments)
                )
            elif drivers:
                self._drivers[parameter] = drivers
        if any(
            x in self._functions or not call.parts for call in self._functions.values() for x in call.parts
        ):
            raise Undecided("the partial derivatives do not say which letters are held fixed")
        self._join_curves(dependence)
        orders = self._orders(links)
        for parameter, drivers in self._drivers.items():
            self._add_jets(parameter, drivers, orders.get(parameter, 0) + bool(running))
        if not context.stored:
            self._require_motion(nodes)
        self._say_so()

    def _require_motion(self, nodes: Sequence[Node]) -> None:
        """There is a derivative by a letter that moves only where that letter is not at rest."""
        variables = {x.text for node in nodes if node[:2] == ("derivative", "d") for x in node.parts[1:]}
        rates = [jet for key, jet in self._jets.items() if len(key) == 2 and key[0] in variables]
        setting = self.context.setting.given(*(sympy.Ne(rate, 0, evaluate=False) for rate in rates))
        self.context = replace(self.context, setting=setting)

    def _join_curves(self, dependence: Dependence) -> None:
        """With both dy/dx and dy/dt, x moves with t."""
        for parameter, (first, *others) in list(self._drivers.items()):
            if "∂" not in dependence.varying[parameter].values():
                self._drivers |= {x: [first] for x in (parameter, *others)}
        for parameter, drivers in self._drivers.items():
            self._drivers[parameter] = [self._drivers.get(x, [x])[0] for x in drivers]

    def _say_so(self) -> None:
        by_variables = sorted((", ".join(map(str, by)), str(x)) for x, by in self._drivers.items())
        by_variables += [(", ".join(map(spelt, x.parts)), x.text) for x in self._functions.values()]
        for variables, group in groupby(by_variables, key=lambda pair: pair[0]):
            self.notes.append(f"read as varying with {variables}: {', '.join(name for _, name in group)}")

    def _orders(self, links: Sequence[Link]) -> dict[Symbol, int]:
        setting, orders = self.context.setting, dict[Symbol, int]()
        hidden = 2 * any(value.has(sympy.Derivative, d) for _, value in setting.definitions)
        for link in links:
            for name, depth in (*_depths(link.left, hidden), *_depths(link.right, hidden)):
                for parameter in setting.parameters_of(self.context.symbol(name)):
                    orders[parameter] = max(orders.get(parameter, 0), depth)
        highest = max(orders.values(), default=0)
        for link in [link for link in links if link.given] * 2:
            # B = ∇×A has to be differentiated as often as B is, which takes A one order further.
            depths = [pair for side in (link.left, link.right) for pair in _depths(side, 0)]
            owed = [
                orders.get(x, 0) - max(k for other, k in depths if other == name)
                for name, _ in depths
                for x in setting.parameters_of(self.context.symbol(name)) & self._drivers.keys()
            ]
            highest = max(highest, max((k for _, k in depths), default=0) + max(owed, default=0))
        if highest > _HIGHEST_ORDER:
            raise Undecided(f"a derivative is of an order above {_HIGHEST_ORDER}")
        # A premise, a law of motion or a rate by a moving letter may pass an order on to any other letter.
        is_shared = any(link.given for link in links) or setting.rates or self._functions
        return dict.fromkeys(self._drivers, highest) if is_shared else orders

    def _add_jets(self, parameter: Symbol, drivers: list[Symbol], order: int) -> None:
        context, jets = self.context, {(): parameter}
        for count in range(1, order + 1):
            for by in combinations_with_replacement(map(str, drivers), count):
                name = _name_of_rate(parameter.name, by, is_partial=len(drivers) > 1)
                while name in context.names or name in context.setting.symbols:
                    name += "~"
                jets[tuple(sorted(by))] = Symbol(name, real=True)  # type: ignore[index]
        new = [x for x in (*drivers, *jets.values()) if x not in context.setting.ranges]
        laws = [
            (jet, by, jets[tuple(sorted((*key, str(by))))])  # type: ignore[index]
            for key, jet in jets.items()
            for by in drivers
            if len(key) < order
        ]
        setting = replace(
            context.setting,
            parameters=(*context.setting.parameters, *(Parameter(x, -sympy.oo, sympy.oo) for x in new)),
            rates=(*context.setting.rates, *laws),
        )
        letters = {
            **{x.name.rstrip("~") if x in (parameter, *drivers) else x.name: x for x in new},
            **context.letters,
        }
        self.context = replace(context, setting=setting, letters=letters)
        self._jets |= {(parameter.name, *key): jet for key, jet in jets.items()}

    def with_functions(self, node: Node) -> Node:
        """With f(x, y) in place of a letter f that is such a function."""
        return node.replaced(self._functions) if self._functions else node

    def with_rates(self, node: Node) -> Node:
        """The same, and with each rate of a single letter as the quantity that it is."""

        def named(part: Node) -> Node:
            part = part.mapped(named)
            if part.kind != "derivative":
                return part
            operand, *variables = part.parts
            key = next((key for key, jet in self._jets.items() if symbol(jet.name) == operand), ())
            longer = (*key[:1], *sorted((*key[1:], *(variable.text for variable in variables))))
            if key and longer in self._jets:
                return symbol(self._jets[longer].name)
            called = operand.parts[0] if operand.kind == "slope" else operand
            ours = called.kind == "application" and symbol(called.text) in self._functions
            if ours and part.text == "∂" and set(variables) <= set(called.parts):
                places = "".join(str(called.parts.index(variable)) for variable in variables)
                return Node("slope", places + operand.text * (operand.kind == "slope"), (called,))
            if part.text == "∂" and self._is_carried(operand, variables):
                raise Undecided("a partial derivative by the time does not say which letters are held fixed")
            return part

        return named(self.with_functions(node))

    def _is_carried(self, operand: Node, variables: Sequence[Node]) -> bool:
        """Whether a letter of the operand moves along a curve with one of these variables."""
        setting, names = self.context.setting, {variable.text for variable in variables}
        reached = {x for name in operand.symbols() for x in setting.parameters_of(self.context.symbol(name))}
        carried = (self._jets[key[:1]] for key, jet in self._jets.items() if jet in reached)
        return any(x in self._along_curves and self._drivers[x][0].name in names for x in carried)

    def assume(self, link: Link, deadline: float) -> bool:
        """Take a premise. An equation in letters that vary holds throughout, so its rates hold too."""
        context = self.context.free(self.context.unbound([link]))
        meaning, setting = context.meaning(), context.setting
        moving = {x for x, _, _ in setting.rates}
        zero = meaning.of(link.left) - meaning.of(link.right)
        if link.relation != "=" or not setting.parameters_of(zero) & {*moving, *self._jets.values()}:
            self.context = context.premise(link)
            return False
        calculus = Calculus(setting, Exact(deadline))
        highest = set(self._jets.values()) - moving
        equations, fresh = [], calculus.write_out(zero)
        if lawful := self._with_a_law(setting, fresh[0], deadline):
            self.context = replace(context, setting=lawful)
            return True
        for _ in range(_HIGHEST_ORDER + 1):
            equations += [x for x in dict.fromkeys(fresh) if x != 0]
            fresh = [
                rate
                for x in fresh
                if x != 0 and not setting.parameters_of(x) & highest
                for rate in calculus.write_out(*(sympy.Derivative(x, by) for by in self._drivers_of(x)))
            ]
        self.context = replace(context, setting=setting.given(*(equal(x, 0) for x in equations)))
        return len(equations) > 1

    def _with_a_law(self, setting: Setting, zero: Expr, deadline: float) -> Setting | None:
        """An equation that gives its one highest rate outright, as ẍ = −ω²x does, defines that rate."""
        keys = {jet: key for key, jet in self._jets.items() if jet in setting.parameters_of(zero)}
        order = max(map(len, keys.values()), default=0)
        jet, *others = [x for x, key in keys.items() if len(key) == order] or [None]
        if others or order < 2 or not (slope := zero.diff(jet)).is_number or slope == 0:
            return None
        value = -zero.xreplace({jet: 0}) / slope
        (name, by, *_), higher = (
            keys[jet],
            [x for key, x in self._jets.items() if key[0] == keys[jet][0]][order - 1 :],
        )
        if len(self._drivers[self._jets[name,]]) > 1 or jet in setting.parameters_of(value):
            return None
        setting = replace(
            setting,
            parameters=tuple(p for p in setting.parameters if p.symbol not in higher),
            rates=tuple(rate for rate in setting.rates if rate[0] not in higher),
        )
        for rate in higher:
            setting = replace(setting, definitions=(*setting.definitions, (rate, value)))
            if rate != higher[-1]:
                (value,) = Calculus(setting, Exact(deadline)).write_out(
                    sympy.Derivative(value, setting.symbols[by])
                )
        return setting

    def _drivers_of(self, expression: Expr) -> list[Symbol]:
        reached = self.context.setting.parameters_of(expression) & set(self._jets.values())
        return sorted({by for x in reached for by in self.context.setting.drivers_of(x)}, key=str)


def _depths(node: Node, depth: int) -> Iterator[tuple[str, int]]:
    """How often each letter is differentiated."""
    if node.kind == "symbol":
        yield node.text, depth
    more = {"derivative": len(node.parts) - 1, "differential": 1}.get(node.kind, 0)
    for part in node.parts:
        yield from _depths(part, depth + more)


def _name_of_rate(name: str, by: tuple[str, ...], *, is_partial: bool) -> str:
    if set(by) == {"t"} and len(by) < 4 and not is_partial:
        parts = letter(name)
        return parts._replace(stem=f"\\{'d' * len(by)}ot{{{parts.stem}}}").name
    sign, order = "∂" if is_partial else "d", f"^{len(by)}" * (len(by) > 1)
    below = [(x, len(list(same))) for x, same in groupby(by)]
    return f"{sign}{order}{name}/" + "".join(f"{sign}{x}" + f"^{count}" * (count > 1) for x, count in below)
