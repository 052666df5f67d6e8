"""Lets long work say where it is, to whoever is listening."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from enum import StrEnum

from mixsheet.i18n import N_, _


class Stage(StrEnum):
    """The stages of a run, in their order."""

    READ = "read"
    SOLVE = "solve"
    EXPLAIN = "explain"
    SCENARIOS = "scenarios"
    SIMULATION = "simulation"
    WRITE = "write"

    @property
    def label(self) -> str:
        """What the user is told during it."""
        return _(_LABELS[self])


_LABELS = {
    Stage.READ: N_("Reading"),
    Stage.SOLVE: N_("Finding the best plan"),
    Stage.EXPLAIN: N_("Explaining the answer"),
    Stage.SCENARIOS: N_("Solving scenarios"),
    Stage.SIMULATION: N_("Running trials"),
    Stage.WRITE: N_("Writing the results"),
}

Listener = Callable[[Stage, float | None], None]
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    """Pass each announcement within the block to this listener."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def announce(stage: Stage, done: float | None = None) -> None:
    """Tell the listener, if there is one. `done` is the share of the stage that is finished, where that is known."""
    listener = _listener.get()
    if listener is not None:
        listener(stage, done)
