"""Work in the background."""

import contextvars
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress

from ._calling import Function, call_in
from ._link import Link
from ._programs import supervise
from ._scope import Scope, Stopped
from ._time import Duration, seconds

# How long a task has to end once it is told to stop.
STOP_SECONDS = 1

OnFailure = Callable[[BaseException, str], None]


class Task:
    def __init__(self, link: Link, name: str, work: Callable[[Scope], object], on_failure: OnFailure) -> None:
        self.name = name
        # The scope is its own: a plug's task must outlive the call that started it.
        self._scope = Scope(link)
        self._thread = threading.Thread(
            target=contextvars.Context().run, args=(self._run, work, on_failure), name=name, daemon=True
        )
        self._thread.start()

    @property
    def running(self) -> bool:
        return self._thread.is_alive()

    def join(self, timeout: float | None = None) -> None:
        self._thread.join(timeout)

    def cancel(self) -> None:
        """Tells it to stop, and does not wait."""
        if not self._scope.aborted:
            self._scope.cancel()

    def stop(self) -> None:
        self.cancel()
        if self._thread is not threading.current_thread():
            self.join(STOP_SECONDS)

    def _run(self, work: Callable[[Scope], object], on_failure: OnFailure) -> None:
        try:
            with self._scope:
                work(self._scope)
        except Stopped:
            pass
        except BaseException as error:
            on_failure(error, f'The task "{self.name}" failed')


class Tasks:
    """Tasks are stopped when the phase ends or the plug closes. One that raises makes the run ERROR."""

    def __init__(self, link: Link, on_failure: OnFailure) -> None:
        self._link = link
        self._on_failure = on_failure
        self._tasks: list[Task] = []

    def run(self, work: Function, *args: object, name: str | None = None) -> Task:
        """Calls `work(*args)` in a thread. It is interrupted to stop it, unless it has a parameter `signal`."""
        return self._start(name or getattr(work, "__name__", "task"), lambda scope: call_in(scope, work, *args))

    def every(
        self,
        period: Duration,
        work: Function,
        *args: object,
        max_period: Duration | None = None,
        name: str | None = None,
    ) -> Task:
        """Calls `work` now and then once a period. A call longer than `max_period` (default: the period) raises."""
        beat = seconds(period)
        longest = beat if max_period is None else seconds(max_period)
        label: str = name or getattr(work, "__name__", "periodic task")
        return self._start(label, lambda scope: _repeat(scope, beat, longest, lambda: call_in(scope, work, *args)))

    def spawn(
        self,
        command: str | Sequence[str],
        args: Sequence[str] = (),
        *,
        cwd: str | None = None,
        env: Mapping[str, str] | None = None,
        name: str | None = None,
    ) -> Task:
        """Starts a program and logs its output. It raises if the program ends by itself with a code other than 0."""
        words = [command, *args] if isinstance(command, str) else [*command, *args]
        return self._start(name or str(words[0]), lambda scope: supervise(scope, words, cwd, env or {}, self._log))

    def stop_all(self) -> bool:
        """False if a task would not stop. It then ends with its process."""
        for task in self._tasks:
            task.cancel()
        until = time.monotonic() + STOP_SECONDS
        for task in self._tasks:
            task.join(max(0, until - time.monotonic()))
        stuck = [task for task in self._tasks if task.running]
        for task in stuck:
            self._log("WARNING", f'The task "{task.name}" did not stop when asked, so its process is replaced.')
        self._tasks.clear()
        return not stuck

    def _start(self, name: str, work: Callable[[Scope], object]) -> Task:
        task = Task(self._link, name, work, self._on_failure)
        self._tasks = [*(earlier for earlier in self._tasks if earlier.running), task]
        return task

    def _log(self, level: str, message: str) -> None:
        self._link.report({"type": "log", "level": level, "message": message})


def _repeat(scope: Scope, beat: float, longest: float, work: Callable[[], object]) -> None:
    due = time.monotonic()
    while True:
        started = time.monotonic()
        # A call that hangs until the phase ends has overrun all the same.
        with suppress(Stopped):
            work()
        took = time.monotonic() - started
        if took > longest:
            raise TimeoutError(f"It overran: one call took {took:.3f} s, and may take {longest:g} s.")
        # Keeps to the beat, and does not hurry to make up for beats missed.
        due = max(due + beat, time.monotonic())
        if scope.wait(due - time.monotonic()):
            return
