"""Lets long work say where it is, to whoever is listening."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[str, str, float | None], None]
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def announce(stage: str, text: str, done: float | None = None) -> None:
    """`stage` is a fixed word, `text` is for the user, and `done` is the share finished where that is known."""
    if listener := _listener.get():
        listener(stage, text, done)
