"""Sums of sines and cosines of whole multiples of a few angles, by the addition theorems."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from .graph import Node

RUN = 32  # terms are added up this many at a time, so that a long sum rounds less

Multiples: TypeAlias = tuple[int, ...]


class Wave(NamedTuple):
    """cos · cos θ + sin · sin θ, where θ is these multiples of the angles. The first of them is positive."""

    multiples: Multiples
    cos: float
    sin: float


def series(angles: Sequence[Node], waves: Iterable[Wave]) -> Node:
    kept = [wave for wave in waves if wave.cos or wave.sin]
    used = [k for k in range(len(angles)) if any(wave.multiples[k] for wave in kept)]
    if not used:
        return angles[0].graph.constant(0)
    phases = tuple(angles[k].apply(name) for k in used for name in ("cos", "sin"))
    data = tuple(Wave(tuple(wave.multiples[k] for k in used), wave.cos, wave.sin) for wave in kept)
    return angles[0].graph.node("harmonics", phases, data=data)


def angles_of(node: Node) -> list[Node]:
    return [cosine.operands[0] for cosine in node.operands[::2]]


def slopes(node: Node) -> Iterator[tuple[Node, Node]]:
    """The derivative by each angle, which is a series in the same waves."""
    angles = angles_of(node)
    for k, angle in enumerate(angles):
        yield angle, series(angles, (Wave(n, n[k] * sin, -n[k] * cos) for n, cos, sin in node.data))


def as_sum(node: Node, angles: Sequence[Node]) -> Node:
    """The series as a plain sum over a table, with a sine and a cosine for each row."""
    g, waves = node.graph, sorted(node.data, key=lambda wave: abs(wave.cos) + abs(wave.sin))
    phase = g.constant(0)
    for k, angle in enumerate(angles):
        phase = phase + g.column(float(wave.multiples[k]) for wave in waves) * angle
    cosines, sines = g.column(wave.cos for wave in waves), g.column(wave.sin for wave in waves)
    return g.total(cosines * phase.apply("cos") + sines * phase.apply("sin"), len(waves))


class Plan(NamedTuple):
    """How to find some series together, as numbers for a short routine that each target has.

    A bank holds points of the unit circle: first (1, 0), then one for each angle, then one for each step.
    A pair (a, b) stands for the sum of the angles in the places a and b, or their difference if b < 0.
    """

    phases: list[Node]  # the cosine and the sine of each angle
    totals: list[Node]
    steps: list[int]  # for each: a pair, and 1 if the point is to be put back on the circle
    # For each run: how many waves and how many totals it has, a pair for each wave, and those totals.
    runs: list[int]
    weights: list[float]  # for each run, each of its totals and each of its waves: of cos, and of sin

    @property
    def places(self) -> int:
        return 1 + len(self.phases) // 2 + len(self.steps) // 3


def plan(totals: Sequence[Node]) -> Plan:
    pairs = [[*zip(node.operands[::2], node.operands[1::2], strict=True)] for node in totals]
    phases = list(dict.fromkeys(pair for own in pairs for pair in own))
    weights: dict[Multiples, dict[int, tuple[float, float]]] = defaultdict(dict)
    for total, (node, own) in enumerate(zip(totals, pairs, strict=True)):
        places = [phases.index(pair) for pair in own]
        for given, cos, sin in node.data:
            spread = [0] * len(phases)
            for place, multiple in zip(places, given, strict=True):
                spread[place] += multiple
            multiples, sign = positive(tuple(spread))
            before = weights[multiples].get(total, (0.0, 0.0))
            weights[multiples][total] = (before[0] + cos, before[1] + sign * sin)
    bank = _Bank(len(phases), list(weights))
    halves = {n: bank.pair(n) for n in sorted(weights, key=lambda n: sum(map(bool, n)))}

    def size(multiples: Multiples) -> float:
        return max(abs(cos) + abs(sin) for cos, sin in weights[multiples].values())

    # The waves of a run go into the same totals. If that is one total, they have a sine or a cosine alike.
    alike: dict[tuple[object, ...], list[Multiples]] = defaultdict(list)
    for multiples in sorted(weights, key=size):
        first, *others = weights[multiples].values()
        alike[tuple(weights[multiples]), bool(others) or tuple(map(bool, first))].append(multiples)
    runs = [waves[k : k + RUN] for waves in alike.values() for k in range(0, len(waves), RUN)]
    found = Plan([node for pair in phases for node in pair], list(totals), bank.steps, [], [])
    for run in sorted(runs, key=lambda run: size(run[-1])):
        outputs = list(weights[run[0]])
        found.runs.extend([len(run), len(outputs), *(x for n in run for x in halves[n]), *outputs])
        found.weights.extend(x for output in outputs for n in run for x in weights[n][output])
    return found


def positive(multiples: Multiples) -> tuple[Multiples, int]:
    """The multiples with their first one positive, and the sign that this took."""
    if next(filter(None, multiples), 0) < 0:
        return tuple(-n for n in multiples), -1
    return multiples, 1


class _Bank:
    def __init__(self, angles: int, wanted: Sequence[Multiples]) -> None:
        units = (tuple(int(j == k) for j in range(angles)) for k in range(-1, angles))
        self._places = {multiples: place for place, multiples in enumerate(units)}
        self._demand = Counter(positive(half)[0] for n in wanted for cut in _cuts(n) for half in cut)
        largest = max(abs(n) for multiples in wanted for n in multiples)
        self._stride = 1 << (largest.bit_length() + 1) // 2
        self.steps: list[int] = []

    def pair(self, multiples: Multiples) -> tuple[int, int]:
        """Two places whose angles add up to these multiples."""
        if multiples in self._places:
            return self._places[multiples], 0
        if cuts := _cuts(multiples):
            first, second = min(cuts, key=lambda cut: sum(map(self._cost, cut)))
        elif (size := max(multiples)) < self._stride:
            return self._place(multiples), 0
        else:
            first, second = _parted(multiples, size - (size % self._stride or self._stride))
        return self._place(first), self._place(second)

    def _cost(self, half: Multiples) -> float:
        half = positive(half)[0]
        return 0 if half in self._places else sum(map(bool, half)) / max(1, self._demand[half])

    def _place(self, signed: Multiples) -> int:
        multiples, sign = positive(signed)
        if multiples not in self._places:
            if single := sum(map(bool, multiples)) == 1:
                # Halving keeps the chain of roundings short.
                size = max(multiples)
                pair = tuple(map(self._place, _parted(multiples, 1 << (size - 1).bit_length() - 1)))
            else:
                pair = self.pair(multiples)
            # A multiple's distance from the circle would grow with it.
            self.steps += [*pair, int(single)]
            self._places[multiples] = len(self._places)
        return sign * self._places[multiples]


def _cuts(multiples: Multiples) -> list[tuple[Multiples, Multiples]]:
    """Each way to part the angles into earlier and later ones."""
    zeros, places = (0,) * len(multiples), [k for k, n in enumerate(multiples) if n][1:]
    return [(multiples[:k] + zeros[k:], zeros[:k] + multiples[k:]) for k in places]


def _parted(single: Multiples, first: int) -> tuple[Multiples, Multiples]:
    return tuple(n and first for n in single), tuple(n and n - first for n in single)
