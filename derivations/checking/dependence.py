"""Which letters of a formula vary, and with what. A letter varies if the formula shows its rate."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sympy import Symbol

from ..notation.building import ZERO, symbol
from ..notation.interpretation import Interpretation
from ..notation.letters import AXES, is_bold
from ..notation.parsing import Link
from ..notation.syntax import Node
from ..proof.verdict import Undecided
from .context import Context

_COORDINATES = ("x", "y", "z", "r", "theta", "phi", "rho", "s", "q")
_VARIABLES = ("u", "v", "w", "psi")
_FUNCTIONS = ("f", "g", "h")
_CONSTANTS = ("c", "C", "k")


class Rate(NamedTuple):
    operand: Node
    variable: Node
    sign: str  # d or ∂


class Dependence:
    """`varying` has, for each parameter, the variables by which it is differentiated and the sign used.

    `doubtful` are the letters that look like variables and show no rate. With `all_vary` they vary too.
    """

    def __init__(
        self, found: Interpretation, context: Context, premises: Sequence[Link], all_vary: bool
    ) -> None:
        self._found, self._context = found, context
        self.varying: dict[Symbol, dict[Node, str]] = {}
        self.doubtful: list[str] = []
        self._rates = [rate for link in found.links for rate in self._rates_in(link)]
        self._rates += [
            Rate(symbol(name), symbol(variable), "d" if len(variables) == 1 else "∂")
            for name, variables in found.declared.items()
            for variable in variables
        ]
        shown = [
            rate for rate in self._rates if rate.operand.kind == "symbol" and not self._is_constant(rate)
        ]
        for rate in sorted(shown, key=lambda rate: self._is_defined(rate.operand.text)):
            self._show(rate)
        if context.stored:
            return
        for rate in self._rates[:1]:
            for name in (name for link in premises for name in link.symbols()):
                if self._looks_variable(name, rate.sign) and not self._is_a_variable(name):
                    self._vary(self.parameters(name), rate)
        is_about_rates = bool(self.varying)
        for rate in self._rates:
            if is_about_rates or not self._moves(rate):
                self._doubt(rate, all_vary)

    def _rates_in(self, link: Link) -> Iterator[Rate]:
        for node in link.walk():
            if node.kind not in ("derivative", "nabla"):
                continue
            operand = node.parts[0]
            while operand.kind in ("derivative", "nabla", "signed") and operand.text != "along":
                operand = operand.parts[0]
            for variable in node.parts[1:] if node.kind == "derivative" else map(symbol, AXES):
                is_vector = variable.kind == "symbol" and variable.text in self._found.roles.vectors
                for one in map(symbol, self._found.letters_of(variable.text)) if is_vector else [variable]:
                    yield Rate(operand, one, "d" if node.text == "d" and not is_vector else "∂")

    def parameters(self, name: str) -> set[Symbol]:
        context = self._context
        symbols = map(context.symbol, self._found.letters_of(name))
        return {parameter for x in symbols for parameter in context.setting.parameters_of(x)}

    def _is_defined(self, name: str) -> bool:
        return self._context.symbol(name) in self._context.setting.defined

    def _is_a_variable(self, name: str) -> bool:
        return any(rate.variable == symbol(name) for rate in self._rates)

    def _is_constant(self, rate: Rate) -> bool:
        """As in dc/dx = 0 and ∂y/∂x = 0, which may say just that."""
        name = rate.operand.text
        usual = name in _CONSTANTS or (rate.sign == "∂" and name in (*AXES, "t"))
        return (
            usual and self._found.links[-1].right == ZERO and self._found.links[-1].left.kind == "derivative"
        )

    def _moves(self, rate: Rate) -> bool:
        """Whether the operand changes with the variable, as the context already has it."""
        setting = self._context.setting
        if rate.variable.kind != "symbol":
            return rate.variable in rate.operand.walk()
        reached = {x for name in rate.operand.symbols() for x in self.parameters(name)}
        reached |= {by for x in reached for by in setting.drivers_of(x)}
        own = self.parameters(rate.variable.text)
        return bool(reached & (own | {by for x in own for by in setting.drivers_of(x)}))

    def _belongs_to_the_setting(self, name: str, rate: Rate) -> bool:
        context = self._context
        letters = [*self._found.letters_of(name), *rate.variable.symbols()]
        return context.chosen and all(letter in context.letters for letter in letters)

    def _show(self, rate: Rate) -> None:
        name = rate.operand.text
        if self._moves(rate) or self._belongs_to_the_setting(name, rate):
            return
        parameters = self.parameters(name)
        if self._is_defined(name) and not self._context.chosen:
            if self._context.stored or any(rate.variable in self.varying.get(x, ()) for x in parameters):
                return
            parameters = {x for x in parameters if self._looks_variable(x.name, "d")} or parameters
        self._vary(parameters, rate)

    def _vary(self, parameters: set[Symbol], rate: Rate) -> None:
        ranges = self._context.setting.ranges
        for parameter in sorted(parameters, key=str):
            if parameter not in ranges or not ranges[parameter].constant:
                signs = self.varying.setdefault(parameter, {})
                signs[rate.variable] = "∂" if "∂" in (rate.sign, signs.get(rate.variable)) else "d"

    def _looks_variable(self, name: str, sign: str) -> bool:
        about_functions = any(x.name in _FUNCTIONS for x in self.varying)
        usual = (*_VARIABLES, *_COORDINATES * (sign == "d"), *_FUNCTIONS * (about_functions or sign == "∂"))
        return (
            name in usual
            or is_bold(name)
            or name in self._found.lengths
            or name in self._found.roles.matrices
        )

    def _doubt(self, rate: Rate, all_vary: bool) -> None:
        names = rate.operand.symbols()
        names += [
            x.name for name in names if self._is_defined(name) for x in sorted(self.parameters(name), key=str)
        ]
        for name in names:
            alone = Rate(symbol(name), rate.variable, rate.sign)
            suspect = self._looks_variable(name, rate.sign) or (alone == rate and self._is_constant(rate))
            if not suspect or self._is_a_variable(name) or self._is_defined(name) or self._moves(alone):
                continue
            ranges = self._context.setting.ranges
            still = {
                x
                for x in self.parameters(name) - set(self.varying)
                if not (x in ranges and ranges[x].constant)
            }
            if still and not self._belongs_to_the_setting(name, rate):
                self.doubtful += [name] * (name not in self.doubtful)
                self._vary(still if all_vary else set(), rate)

    def drivers(self, parameter: Symbol) -> list[Symbol] | None:
        """The independent variables that move it. None if it is a function of letters that move."""
        signs = self.varying[parameter]
        if "∂" not in signs.values():
            roots = [self._root(variable, [parameter]) for variable in signs]
            return sorted(
                {root for root in roots if root != parameter}, key=lambda x: (x.name != "t", x.name)
            )
        if "d" in signs.values() or not all(map(self._is_independent, signs)):
            return None
        partial = [
            rate.variable for rate in self._rates if rate.sign == "∂" and self._is_independent(rate.variable)
        ]
        return sorted({self._context.symbol(variable.text) for variable in partial}, key=str)

    def _is_independent(self, variable: Node) -> bool:
        own = self._context.symbol(variable.text)
        return (
            variable.kind == "symbol" and self.parameters(variable.text) == {own} and own not in self.varying
        )

    def _root(self, variable: Node, met: list[Symbol]) -> Symbol:
        """Along one curve, everything moves with one letter: t, if x does and y varies with x."""
        setting = self._context.setting
        if variable.kind != "symbol":
            return self._root(variable.parts[-1], met)
        own = sorted(self.parameters(variable.text), key=str)
        movers = [
            x for x in own if x in self.varying or x not in setting.ranges or not setting.ranges[x].constant
        ]
        movers = [x for x in movers if x in self.varying] or movers or own
        if (len(movers) != 1 and not set(movers) <= self.varying.keys()) or not movers:
            raise Undecided(f"a derivative by {variable.text} does not say what is held fixed")
        mover = movers[0]
        if mover in met:
            return min(met[met.index(mover) :], key=str)
        if mover in self.varying:
            return self._root(next(iter(self.varying[mover])), [*met, mover])
        return min(setting.drivers_of(mover) or {mover}, key=str)

    def arguments(self, parameter: Symbol) -> list[Node]:
        """Of a letter that is a function of others: those by which it has partial derivatives directly."""
        signs = self.varying[parameter]
        variables = [variable for variable, sign in signs.items() if sign == "∂"] or list(signs)
        upstream: set[Symbol] = set()
        for variable in (x for x in variables if x.kind == "symbol"):
            own = self._context.symbol(variable.text)
            upstream |= self.parameters(variable.text) - {own}
            partial = [by for by, sign in self.varying.get(own, {}).items() if sign == "∂"]
            upstream |= {self._context.symbol(by.text) for by in partial}
        return [x for x in variables if x.kind != "symbol" or self._context.symbol(x.text) not in upstream]
