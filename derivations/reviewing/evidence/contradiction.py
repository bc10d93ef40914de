"""Earlier lines tie a line's letters together in one way, and the line ties them in another."""

from collections.abc import Sequence

import numpy as np

from ..numeric.equations import Fact
from ..numeric.projection import System
from ..numeric.search import Model, covers


def tying(target: Fact, models: Sequence[Model]) -> Model | None:
    """The facts by which any one of the line's letters is fixed by the others, and by no fewer."""
    if len(target.equations) != 1 or len(target.bound) < 2:
        return None
    for model in (model for model in models if model.facts and covers(model.facts, target)):
        rows = [(fact, one) for fact in model.facts for one in fact.equations if not one.is_identity]
        system = System([one for _, one in rows])
        if (state := system.linearised(model.point)) is None:
            continue
        jacobian = state[2] / (np.linalg.norm(state[2], axis=1)[:, None] + 1e-300)
        own = np.array([name in target.bound for name in system.names])
        # The combinations of the facts from which every other letter drops out.
        left, sizes, _ = np.linalg.svd(jacobian[:, ~own]) if not own.all() else (np.eye(len(rows)), [], None)
        weights = left[:, int(np.sum(np.array(sizes) > 1e-8)) :].T
        if not len(weights):
            continue
        turned, strengths, ties = np.linalg.svd(weights @ jacobian[:, own])
        count = int(np.sum(strengths > 1e-7))
        if count == 1 and np.abs(ties[0]).min() > 1e-6:
            used = np.abs(turned[:, 0] @ weights) > 1e-7
            facts = dict.fromkeys(fact for (fact, _), is_used in zip(rows, used, strict=True) if is_used)
            return Model(tuple(facts), model.point)
        if count:
            return None
    return None
