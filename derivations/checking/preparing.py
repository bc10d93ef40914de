"""From a link in its context to equations between real numbers, in a context that holds its premises."""

from contextlib import suppress
from dataclasses import dataclass, field, replace

from ..notation.building import symbol
from ..notation.errors import Unreadable
from ..notation.interpretation import Interpretation
from ..notation.letters import AXES
from ..notation.parsing import Link
from ..notation.syntax import Node
from ..proof.verdict import Undecided
from .context import Context
from .dependence import Dependence
from .motion import Motion

_WITH_A_DEGREE = ("legendre", "chebyshevt", "chebyshevu")


@dataclass
class Prepared:
    found: Interpretation  # its last link is the claim, and the others are premises
    context: Context
    written: Link  # with its vectors and matrices written out, and nothing worked out
    scalars: list[Link]
    notes: list[str] = field(default_factory=list)
    scope: str = ""  # how far a proof goes
    unused: list[str] = field(default_factory=list)  # what may narrow the claim, and was not taken in
    doubtful: list[str] = field(default_factory=list)  # letters that may or may not vary


def prepared(link: Link, context: Context, deadline: float) -> Prepared:
    """Raises Unreadable, or Undecided if a premise cannot be used."""
    return completed(understood(link, context), deadline)


def understood(link: Link, context: Context, size: int = 0) -> Prepared:
    """The claim and its premises, read together. `size` is for matrices that show none."""
    found = context.interpret([link])
    is_plain = found.links == [link] and not (found.roles.matrices or found.roles.complex_numbers)
    varies = any(node.kind == "derivative" or node.text in _WITH_A_DEGREE for node in link.walk())
    if is_plain and not (varies or link.given or context.deferred or context.is_rich(link)):
        return Prepared(found, context, link, [link])
    texts = [*context.deferred, *link.given]
    is_rich = bool(context.deferred) or context.is_rich(found.links[0]) or bool(found.roles.matrices)
    if is_rich and (earlier := context.before_its_assumptions()):
        context, texts = earlier[0], [*earlier[1], *texts]
    context, premises, unused = _assumed(replace(context, deferred=()), texts, jointly=is_rich)
    found = context.interpret([*premises, link], found.primed_by)
    if size and not found.roles.has_own_size:
        found = replace(found, roles=replace(found.roles, dimension=size))
    ready = Prepared(found, context, found.written_out(found.links[-1]), [], found.notes, unused=unused)
    ready.notes += [f"given {', '.join(link.given)}"] * bool(link.given)
    ready.unused += [f"what is assumed of {name}" for name in _retyped(found) if name in context.letters]
    return ready


def completed(ready: Prepared, deadline: float, *, all_vary: bool = False) -> Prepared:
    """With its components, and a context in which its premises hold and its letters vary."""
    try:
        if not ready.scalars:
            _fill(ready, deadline, all_vary)
    except Unreadable:
        raise
    except ValueError as error:
        raise Undecided(f"a premise cannot be used: {error}") from None
    return ready


def _assumed(context: Context, texts: list[str], *, jointly: bool) -> tuple[Context, list[Link], list[str]]:
    """Plain conditions go into the context. Premises that share the claim's reading are kept as links."""
    premises: list[Link] = []
    unused: list[str] = []
    for text in texts:
        found: list[Link] = []
        with suppress(Unreadable):
            found = context.links(text)
        is_joint = any(context.is_rich(link) or (jointly and link.relation == "=") for link in found)
        if is_joint and all(link.relation not in "∈∝∼→←≈" for link in found):
            premises += [link._replace(given=(text,)) for link in found]
            continue
        try:
            context = context.assume(text, at_once=True)
        except ValueError as error:
            unused.append(f"{text} ({error.reason if isinstance(error, Unreadable) else error})")
    return context, premises, unused


def _retyped(found: Interpretation) -> set[str]:
    roles, nodes = found.roles, list(found.links[-1].walk())
    terms = {f"{x.text}_{x.parts[0].text}" for x in nodes if x.kind in ("element", "entry")}
    return {*roles.vectors, *roles.matrices, *roles.complex_numbers, *terms} & (
        {x.text for x in nodes} | terms
    )


def _fill(ready: Prepared, deadline: float, all_vary: bool) -> None:
    found, context = ready.found, ready.context
    *premises, claim = found.links
    for name, value in found.lengths.items():
        if not (context.chosen and all(x in context.letters for x in (name, *value.symbols()))):
            context = context.equating(name, value)
    context = _with_whole_degrees(context, claim, ready.notes)
    variables = {
        x.text
        for link in found.links
        for node in link.walk()
        if node.kind == "derivative"
        for x in node.parts[1:]
    }
    free = {name for link in found.links for side in (link.left, link.right) for name in side.free_letters()}
    axes = set(AXES) if any(node.kind == "nabla" for link in found.links for node in link.walk()) else set()
    context = context.free(sorted((variables & free | axes) - context.names - found.roles.vectors))
    laws: list[Link] = []
    for premise in premises:
        defines = premise.left.kind == "symbol" and premise.left.text not in variables
        if defines and not any(node.kind in ("derivative", "nabla") for node in premise.walk()):
            for scalar in found.scalars(premise, keep_lengths=True):
                context = context.premise(scalar)
        else:
            laws.append(premise)
    ready.scalars = found.scalars(claim, keep_lengths=True)
    rules = [scalar for law in laws for scalar in found.scalars(law, keep_lengths=True)]
    dependence = Dependence(found, context, [law for law in laws if law.relation == "="], all_vary)
    motion = Motion(dependence, [*rules, *ready.scalars], context)

    def changed(link: Link) -> Link:
        return link._replace(left=motion.with_rates(link.left), right=motion.with_rates(link.right))

    if any([motion.assume(changed(rule), deadline) for rule in rules]):  # noqa: C419, since each is assumed
        ready.scope = "with the premises holding throughout"
    left, right = map(motion.with_functions, (ready.written.left, ready.written.right))
    ready.written, ready.scalars = (
        ready.written._replace(left=left, right=right),
        list(map(changed, ready.scalars)),
    )
    ready.context, ready.doubtful = motion.context, dependence.doubtful
    ready.notes += motion.notes


def _with_whole_degrees(context: Context, link: Link, notes: list[str]) -> Context:
    degrees: list[Node] = [x.parts[0] for x in link.walk() if x.kind == "call" and x.text in _WITH_A_DEGREE]
    free = {*link.left.free_letters(), *link.right.free_letters()}
    for name in dict.fromkeys(name for degree in degrees for name in degree.symbols()):
        if name in free and name not in context.names:
            lowered = any(
                x.kind == "signed"
                for degree in degrees
                if symbol(name) in degree.walk()
                for x in degree.walk()
            )
            context = context.free([name], integer=True)
            context = replace(context, setting=context.setting.given(context.symbol(name) >= int(lowered)))
            notes.append(f"{name} is read as a whole number, {int(lowered)} or more")
    return context
