"""Unit tests for phases: `run_phase(measure, plugs={"dmm": FakeDmm()})`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ._attempt import Attempt, Surroundings
from ._calling import Function
from ._link import Message
from ._packing import pack, unpack
from ._scope import Scope

__all__ = ["PhaseTestResult", "run_phase"]


@dataclass
class PhaseTestResult:
    ending: str = "continue"
    """continue, fail, fail_and_continue, stop, skip, retry, error or crashed. Limits are the engine's to judge."""
    reason: str | None = None
    """The reason that the phase gave, or its error."""
    result: dict[str, Any] | None = None
    measurements: dict[str, Any] = field(default_factory=dict[str, Any])
    """A series is a dict of `x_axis` and `y_axis`, and one with dimensions a list of `[*coordinates, value]`."""
    ui: dict[str, Any] = field(default_factory=dict[str, Any])
    """The last value shown by each key."""
    logs: list[Message] = field(default_factory=list[Message])
    attachments: list[Message] = field(default_factory=list[Message])
    reports: list[Message] = field(default_factory=list[Message])
    """All that the phase told the engine, in order: steps, metadata, limits and aggregations too."""


class _Recorder:
    def __init__(self, answers: Mapping[str, object]) -> None:
        self.summary = PhaseTestResult()
        self.scope = Scope(self)
        self._answers = answers

    def report(self, report: Message) -> None:
        report = unpack(pack(report))
        summary = self.summary
        summary.reports.append(report)
        match report["type"]:
            case "log":
                summary.logs.append(report)
            case "attachment":
                summary.attachments.append(report)
            case "ui_value":
                summary.ui[report["key"]] = report["value"]
            case "value":
                summary.measurements[report["key"]] = report["value"]
            case "point":
                summary.measurements.setdefault(report["key"], []).append([*report["coordinates"], report["value"]])
            case "axis":
                series = summary.measurements.setdefault(report["key"], {"x_axis": [], "y_axis": {}})
                if report["axis"] == "x":
                    series["x_axis"] = report["data"]
                else:
                    series["y_axis"][report["axis"]["y"]] = report["data"]
            case _:
                pass

    def ask(self, question: Message) -> Any:
        if question["op"] == "input":
            return pack(self._answers[question["key"]])
        return pack({component["key"]: self._answers.get(component["key"]) for component in question["components"]})

    def decided(self, end: Message, stop: bool) -> None:
        if stop:
            self.scope.cancel()


def run_phase(
    phase: Function,
    *,
    plugs: Mapping[str, object] | None = None,
    answers: Mapping[str, object] | None = None,
    finished: Mapping[str, Mapping[str, object]] | None = None,
    parameters: Mapping[str, object] | None = None,
    row: object = None,
    unit: Mapping[str, object] | None = None,
    run: Mapping[str, object] | None = None,
) -> PhaseTestResult:
    """Runs one phase function in this process, with the real context and fake plugs. It needs no procedure.yaml.

    `answers` are the operator's, by component key. `finished` holds earlier phases by key, each as its measurements,
    with any of `outcome` and `result`.
    """
    fakes = plugs or {}
    recorder = _Recorder(answers or {})
    job: Message = {
        "phase": {"key": phase.__name__, "name": phase.__name__},
        "run": {"slot_id": "default", "job_id": "test", "retry_count": 0, "retry_limit": 3, **(run or {})},
        "unit": {"serial_number": "TEST-1", "part_number": "TEST", **(unit or {})},
        "inputs": list(answers or {}),
        "parameters": parameters or {},
        "row": row,
    }
    earlier = {key: _finished(given) for key, given in (finished or {}).items()}
    with recorder.scope as scope:
        end = Attempt(job, Surroundings(recorder, scope, list(fakes), fakes.__getitem__, earlier.get)).run(phase)
    summary = recorder.summary
    summary.ending, summary.result, summary.reason = end["kind"], end.get("result"), end.get("reason")
    if summary.reason is None and "fault" in end:
        summary.reason = f"{end['fault']['types'][0]}: {end['fault']['message']}"
    return summary


def _finished(given: Mapping[str, object]) -> Message:
    measurements = {key: {"value": value} for key, value in given.items() if key not in ("outcome", "result")}
    outcome = given.get("outcome", "pass")
    return {"outcome": outcome, "duration_ms": 0, "result": given.get("result"), "measurements": measurements}
