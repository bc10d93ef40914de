"""Giving up on one attempt after so much processor time, and going on with the next."""

import signal
import threading
import time
from collections.abc import Callable
from typing import Any, TypeVar

T = TypeVar("T")


class _Late(BaseException):
    """No `except Exception` inside a library may swallow it."""


def _ring(*_: Any) -> None:
    raise _Late


def within(seconds: float, attempt: Callable[[], T]) -> T | None:
    """None if it ran out of time. Attempts nest. Where there are no such timers, each runs to its end."""
    if not hasattr(signal, "ITIMER_VIRTUAL") or threading.current_thread() is not threading.main_thread():
        return attempt()
    outer = signal.getitimer(signal.ITIMER_VIRTUAL)[0]
    if 0 < outer <= seconds:
        return attempt()
    handler, start = signal.signal(signal.SIGVTALRM, _ring), time.process_time()
    try:
        try:
            signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
            return attempt()
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    except _Late:
        return None
    finally:
        signal.signal(signal.SIGVTALRM, handler)
        if outer:
            signal.setitimer(signal.ITIMER_VIRTUAL, max(1e-3, outer - (time.process_time() - start)))
