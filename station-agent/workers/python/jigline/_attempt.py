"""One call of a phase function: its arguments, and how it ended."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, cast

from ._attach import Attach
from ._calling import Function, finish, parameters_of
from ._endings import PhaseExit, end_of_condition, end_of_raise, end_of_return, worse
from ._faults import background_fault
from ._finished import FinishedPhase
from ._identity import Run, Unit
from ._in_place_edits import InPlaceEdits
from ._link import Link, Message
from ._log import Log
from ._measurements import Measurements
from ._phase import Phase
from ._scope import Scope
from ._steps import Step
from ._tasks import Tasks
from ._ui import Ui
from ._values import Fields, ReadOnlyFields

YIELDING_MEMBERS = ("step", "tasks", "parameters", "row", "signal")
_MISSING = object()


class Surroundings(NamedTuple):
    link: Link
    scope: Scope
    plug_keys: Sequence[str]
    plug: Callable[[str], object]
    finished: Callable[[str], Message | None]


_FIXED_MEMBERS: dict[str, Callable[[Link, Message], object]] = {
    "run": lambda link, job: Run(link, job["run"]),
    "unit": lambda link, job: Unit(link, job["unit"]),
    "ui": lambda link, job: Ui(link, job.get("inputs", ())),
    "log": lambda link, _: Log(link),
    "attach": lambda link, _: Attach(link),
}


class Attempt:
    def __init__(self, job: Message, around: Surroundings) -> None:
        self.leftovers = False
        """A task is still running, so the process must not run another phase."""
        self._job = job
        self._around = around
        self._phase = Phase(around.link, job["phase"]["key"], job["phase"]["name"])
        self._tasks: Tasks | None = None
        self._edits = InPlaceEdits()

    def run(self, function: Function) -> Message:
        scope = self._around.scope
        try:
            args, kwargs = self._arguments(function)
            value = finish(function(*args, **kwargs), scope)
            end = end_of_condition(value) if self._job.get("condition") else end_of_return(value)
        except BaseException as error:
            end = end_of_raise(error)
        # From here on an interrupt would only cut the clean-up short.
        scope.told = True
        if self._tasks:
            self.leftovers = not self._tasks.stop_all()
        self._edits.resend_changed()
        return worse(self._phase.decision, end)

    def _arguments(self, function: Function) -> tuple[list[object], dict[str, object]]:
        args: list[object] = []
        kwargs: dict[str, object] = {}
        for parameter in parameters_of(function):
            member = self._member(parameter.name)
            if member is _MISSING:
                if not parameter.optional:
                    raise TypeError(self._unknown(parameter.name))
            elif parameter.positional_only:
                args.append(member)
            else:
                kwargs[parameter.name] = member
        return args, kwargs

    def _member(self, name: str) -> object:
        around = self._around
        if name == "phase":
            return self._phase
        if name == "measurements":
            return Measurements(around.link, self._edits)
        if name in _FIXED_MEMBERS:
            return _FIXED_MEMBERS[name](around.link, self._job)
        for key in around.plug_keys:
            if key.lower() == name.lower():
                return around.plug(key)
        finished = around.finished(name)
        return FinishedPhase(finished) if finished else self._yielding_member(name)

    def _yielding_member(self, name: str) -> object:
        match name:
            case "step":
                return Step(self._around.link)
            case "tasks":
                self._tasks = Tasks(self._around.link, self._fail_in_background)
                return self._tasks
            case "parameters":
                return ReadOnlyFields(self._job.get("parameters", {}))
            case "row":
                row = self._job.get("row")
                return Fields(cast("dict[str, Any]", row)) if isinstance(row, dict) else row
            case "signal":
                self._around.scope.cooperative = True
                return self._around.scope
            case _:
                return _MISSING

    def _fail_in_background(self, error: BaseException, source: str) -> None:
        end = (
            error.end if isinstance(error, PhaseExit) else {"kind": "crashed", "fault": background_fault(error, source)}
        )
        self._phase.decision = worse(self._phase.decision, end)
        self._around.link.decided(self._phase.decision, True)

    def _unknown(self, name: str) -> str:
        known = ", ".join(["phase", "measurements", *_FIXED_MEMBERS, *YIELDING_MEMBERS, *self._around.plug_keys])
        return f"Nothing fills the parameter {name!r}. A phase can name {known}, or a phase that has finished."
