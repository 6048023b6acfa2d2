"""Long work says where it is; the command line decides whether anybody sees it."""

from collections.abc import Callable
from contextvars import ContextVar

listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


def progress(text: str) -> None:
    if listen := listener.get():
        listen(text)
