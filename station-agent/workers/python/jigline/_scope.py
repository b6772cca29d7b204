"""Cancellation. A scope is a phase, a task, a plug call, a deadline or one branch of a race."""

import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextvars import ContextVar
from types import FrameType

from ._link import Link

INTERRUPT_INTERVAL = 0.05
# An exception raised in these files could tear a message or leave a lock held.
_SHIELDED = {__file__, os.path.join(os.path.dirname(__file__), "_wire.py")}


class Stopped(BaseException):
    """Raised in code that is cancelled. `except Exception` lets it through, and `finally` blocks run."""


class Signal:
    """Tells code that it should stop. A function that names `signal` is trusted to watch it, and is not interrupted."""

    def __init__(self) -> None:
        self.aborted = False
        self._wakers: set[Callable[[], object]] = set()

    def is_set(self) -> bool:
        return self.aborted

    def wait(self, timeout: float | None = None) -> bool:
        """Sleeps until the timeout or the stop. True means stop."""
        woken = threading.Event()
        forget = self.on_abort(woken.set)
        try:
            return woken.wait(timeout)
        finally:
            forget()

    def throw_if_aborted(self) -> None:
        if self.aborted:
            raise Stopped

    def on_abort(self, waker: Callable[[], object]) -> Callable[[], None]:
        """`waker` may be called twice, from any thread. Returns the function that removes it."""
        self._wakers.add(waker)
        if self.aborted:
            waker()
        return lambda: self._wakers.discard(waker)

    def abort(self) -> None:
        self.aborted = True
        for waker in list(self._wakers):
            waker()


class Scope(Signal):
    """Entered with `with`. Once cancelled, its code gets `Stopped` once: from a wait, or else from outside."""

    def __init__(self, link: Link | None, parent: "Scope | None" = None, cooperative: bool = False) -> None:
        super().__init__()
        self.link = link
        self.cooperative = cooperative
        self.told = False
        self._parent = parent
        self._thread: int | None = None
        self._left = False
        self._guard = threading.RLock()

    def __enter__(self) -> "Scope":
        self._thread = threading.get_ident()
        self._token = _current.set(self)
        parent = self._parent
        follow = self.abort if parent and parent._thread == self._thread else self.cancel
        self._forget_parent = parent.on_abort(follow) if parent else None
        return self

    def __exit__(self, *_: object) -> None:
        with self._guard:
            self._thread = None
            self._left = True
        if self._forget_parent:
            self._forget_parent()
        _current.reset(self._token)

    def cancel(self) -> None:
        self.abort()
        if not self.cooperative:
            threading.Thread(target=self._interrupt_until_told, name="jigline-interrupt", daemon=True).start()

    def throw_if_aborted(self) -> None:
        if not self.aborted:
            return
        scope: Scope | None = self
        while scope and scope.aborted and scope._thread == threading.get_ident():
            scope.told = True
            scope = scope._parent
        raise Stopped

    def _interrupt_until_told(self) -> None:
        while True:
            time.sleep(INTERRUPT_INTERVAL)
            with self._guard:
                if self.told or self._left or self.cooperative:
                    return
                if self._thread is not None:
                    self._interrupt(self._thread)

    def _interrupt(self, thread: int) -> None:
        # Only a signal breaks into `time.sleep` or a blocking read, and only the main thread takes signals.
        if thread == threading.main_thread().ident and signal.getsignal(_INTERRUPT) is on_process_signal:
            _due.append(self)
            if sys.platform == "win32":
                signal.raise_signal(_INTERRUPT)
            else:
                signal.pthread_kill(thread, _INTERRUPT)
            return
        import ctypes

        self.told = True
        ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(Stopped))

    def take_interrupt(self) -> None:
        if self._thread is not None and not self.told:
            self.throw_if_aborted()


_INTERRUPT: int = getattr(signal, "SIGUSR1", signal.SIGINT)
_current: ContextVar[Scope] = ContextVar("jigline_scope")
_due: list[Scope] = []
_outside = Scope(None)


def on_process_signal(_number: int, frame: FrameType | None) -> None:
    """Does nothing unless a scope is being interrupted: Ctrl+C and SIGTERM are the engine's to act on."""
    if _due and not (frame and frame.f_code.co_filename in _SHIELDED):
        _due.pop().take_interrupt()


def handle_process_signals(handler: Callable[[int, FrameType | None], None] | signal.Handlers) -> None:
    # A handler and not SIG_IGN, which child processes would inherit.
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK", "SIGUSR1"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), handler)


def current_scope() -> Scope:
    return _current.get(_outside)


def current_signal() -> Signal:
    """Aborted when the phase, task, plug call or race that the caller is part of is cancelled."""
    return current_scope()
