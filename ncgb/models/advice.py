"""What to tell a user whose run drags on."""

from __future__ import annotations

from contextlib import suppress

from ..bases.basis import Basis
from ..bases.rewriting_system import RewritingSystem
from ..support.budget import LOOK, Budget, Spent
from .model import known_models
from .probing import Explorer


def better_order(system: RewritingSystem) -> str:
    """A sentence on a presentation that a short search finds to be finite or to get further."""
    explorer, budget = Explorer.of(system), Budget(threads=1).share(LOOK)

    def finite() -> list[str]:
        models = (m for m in known_models(system) if m.is_faithful and isinstance(m.basis, Basis))
        return [f"The same algebra has {model}." for model in models]

    with suppress(Spent):
        while system.part is None and not finite():
            explorer.step(budget)
    reached = system.run.state.settled
    further = [
        f"The run gets further {rewritten}."
        for rewritten in explorer.best()[:1]
        if rewritten.system.run.state.settled > reached and rewritten.system.algebra.order.by_length
    ]
    return [*finite(), *further, ""][0]
