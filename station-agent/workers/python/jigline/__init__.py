"""Types and functions for writing Jigline phases and plugs. A phase needs no import: it names what it wants."""

from ._attach import Attach
from ._concurrency import all_of, first_of
from ._endings import PhaseResult
from ._finished import FinishedPhase
from ._identity import Run, Unit
from ._log import Log
from ._measurements import Measurements
from ._phase import Phase
from ._retry import retry, retrying
from ._scope import Signal, Stopped, current_signal
from ._steps import CurrentStep, Step
from ._tasks import Task, Tasks
from ._time import async_sleep, deadline, sleep
from ._ui import Ui

__all__ = [
    "Attach",
    "CurrentStep",
    "FinishedPhase",
    "Log",
    "Measurements",
    "Phase",
    "PhaseResult",
    "Run",
    "Signal",
    "Step",
    "Stopped",
    "Task",
    "Tasks",
    "Ui",
    "Unit",
    "all_of",
    "async_sleep",
    "current_signal",
    "deadline",
    "first_of",
    "retry",
    "retrying",
    "sleep",
]
