"""A finished phase as a later one reads it."""

from typing import Any

from ._link import Message
from ._values import Fields, Names, with_aggregations


class FinishedPhase(Names):
    """Its measurements by key, beside `outcome`, `duration_ms`, `measurements` and `result`."""

    outcome: str
    duration_ms: int
    measurements: Any
    result: Any

    def __init__(self, phase: Message) -> None:
        values = {key: _view(measurement) for key, measurement in phase["measurements"].items()}
        result = phase.get("result")
        own = {
            "outcome": phase["outcome"],
            "duration_ms": round(phase["duration_ms"]),
            "measurements": Names(values),
            "result": values.get("result") if result is None else Fields(result),
        }
        super().__init__({**values, **own})


def _view(measurement: Message) -> object:
    aggregations = measurement.get("aggregations")
    if "x_axis" in measurement:
        y_axes = {key: _view_axis(axis) for key, axis in measurement.get("y_axis", {}).items()}
        axes = {"x_axis": _view_axis(measurement["x_axis"]), "y_axis": Names(y_axes)}
        return Names({**axes, "aggregations": Names(aggregations or {})})
    value = measurement.get("value")
    return with_aggregations(value, Names(aggregations)) if aggregations else value


def _view_axis(axis: Message) -> object:
    return with_aggregations(axis["data"], Names(axis.get("aggregations", {})))
