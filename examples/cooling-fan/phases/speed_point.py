from collections.abc import Mapping
from statistics import mean

from jigline import Measurements, retry, sleep
from plugs.fan_rig import FanRig

SETTLE_SECONDS = 1
READINGS = 5


def speed_point(rig: FanRig, row: Mapping[str, float], measurements: Measurements) -> None:
    rig.set_duty(row["duty"])
    sleep(SETTLE_SECONDS, "Settling")
    measurements.speed = mean(retry(rig.rpm, delay="100ms", on="NoPulses") for _ in range(READINGS))
    measurements.current = rig.amps()
