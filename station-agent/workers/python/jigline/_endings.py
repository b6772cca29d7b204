"""From what a phase function returned or raised to a `PhaseEnd`."""

import traceback
from enum import Enum

from ._faults import fault_of, plain_fault
from ._link import Message
from ._packing import pack

# Worst first. A decision that the function swallowed still stands, unless something worse follows it.
SEVERITY = ["crashed", "error", "stop", "fail", "fail_and_continue", "retry", "skip", "condition", "continue"]


class PhaseResult(str, Enum):
    """What a phase function may return, beside None and a dict."""

    CONTINUE = "continue"
    FAIL_AND_CONTINUE = "fail_and_continue"
    STOP = "stop"
    SKIP = "skip"
    REPEAT = "repeat"
    RETRY = "retry"


class PhaseExit(BaseException):
    """Leaves a phase early. `except Exception` lets it through."""

    def __init__(self, end: Message) -> None:
        super().__init__(end["reason"])
        self.end = end


def worse(earlier: Message | None, later: Message) -> Message:
    return earlier if earlier and SEVERITY.index(earlier["kind"]) <= SEVERITY.index(later["kind"]) else later


def end_of_return(value: object) -> Message:
    word = value.value if isinstance(value, PhaseResult) else value if isinstance(value, str) else ""
    if value is None or word == "continue":
        return {"kind": "continue"}
    if word in ("repeat", "retry", "fail_and_continue", "stop", "skip"):
        return {"kind": "retry" if word == "repeat" else word, "reason": f'The phase returned "{word}".'}
    if issubclass(type(value), dict):
        return {"kind": "continue", "result": value}
    cure = "Return None, a dict or a PhaseResult; to fail the unit, call phase.fail()."
    return {"kind": "error", "fault": plain_fault("TypeError", f"The phase returned {value!r:.200}. {cure}")}


def end_of_condition(value: object) -> Message:
    # numpy's booleans count, as does a boolean measurement of an earlier phase.
    if "bool" in type(value).__name__.lower():
        return {"kind": "condition", "holds": pack(value)}
    return {
        "kind": "error",
        "fault": plain_fault("TypeError", f"run_if returned {value!r:.200}. Return True or False."),
    }


def end_of_raise(error: BaseException) -> Message:
    if isinstance(error, PhaseExit):
        return error.end
    fault = fault_of(error)
    if isinstance(error, AssertionError):
        statement = traceback.extract_tb(error.__traceback__)[-1].line
        return {"kind": "fail", "reason": fault["message"] or f"An assertion failed: {statement}", "fault": fault}
    return {"kind": "crashed" if isinstance(error, SystemExit) else "error", "fault": fault}
