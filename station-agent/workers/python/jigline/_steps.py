"""Named parts of a phase."""

import itertools
from collections.abc import Generator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NoReturn

from ._endings import end_of_raise
from ._link import Link, Message

OUTCOMES = {"skip": "SKIP", "retry": "SKIP", "fail": "FAIL", "stop": "FAIL"}


class CurrentStep:
    __slots__ = ("actual", "number")

    def __init__(self, number: int) -> None:
        self.number = number
        self.actual: object = None
        """What was seen, for the report to show beside what was expected."""

    def skip(self, why: object = "") -> NoReturn:
        """Ends this step as skipped. The phase goes on after it."""
        raise _StepSkipped(self, why)


class _StepSkipped(BaseException):
    def __init__(self, step: CurrentStep, why: object) -> None:
        super().__init__(why)
        self.step = step


_innermost: ContextVar[CurrentStep | None] = ContextVar("jigline_step", default=None)


class Step:
    """`with step("name", expected="…") as current:`. Steps nest. An exception marks the step and is raised on."""

    def __init__(self, link: Link) -> None:
        self._link = link
        self._numbers = itertools.count(1)

    @contextmanager
    def __call__(self, name: str, expected: object = None) -> Generator[CurrentStep]:
        step = CurrentStep(next(self._numbers))
        parent = _innermost.get()
        self._report("step_started", step, name=str(name), parent=parent and parent.number, expected=_text(expected))
        token = _innermost.set(step)
        try:
            yield step
        except _StepSkipped as skipped:
            self._finish(step, "SKIP", str(skipped))
            if skipped.step is not step:
                raise
        except BaseException as error:
            end = end_of_raise(error)
            self._finish(step, OUTCOMES.get(end["kind"], "ERROR"), end.get("reason") or end["fault"]["message"])
            raise
        else:
            self._finish(step, "PASS", None)
        finally:
            _innermost.reset(token)

    def skip(self, why: object = "") -> NoReturn:
        """Skips the innermost step that is running."""
        step = _innermost.get()
        if step is None:
            raise RuntimeError("step.skip() was called outside a step. To skip the phase, call phase.skip().")
        step.skip(why)

    def _finish(self, step: CurrentStep, outcome: str, reason: str | None) -> None:
        self._report("step_finished", step, outcome=outcome, reason=reason, actual=_text(step.actual))

    def _report(self, kind: str, step: CurrentStep, **fields: object) -> None:
        given: Message = {name: value for name, value in fields.items() if value is not None}
        self._link.report({"type": kind, "step": step.number, **given})


def _text(value: object) -> str | None:
    return None if value is None else str(value)
