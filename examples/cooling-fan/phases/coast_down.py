import time

from jigline import Measurements, Step, sleep
from plugs.fan_rig import FanRig


def coast_down(rig: FanRig, step: Step, measurements: Measurements) -> None:
    with step("Cut the power", expected="No current flows") as current:
        before = rig.rpm()
        rig.switch(on=False)
        cut_at = time.monotonic()
        amps = rig.amps()
        current.actual = f"{amps:g} A"
        assert amps < 0.005, "Current still flows with the supply off."

    with step("Let it coast", expected="It is still turning after a second") as current:
        sleep(1, "Coasting")
        after = rig.rpm()
        current.actual = f"{before:.0f} rpm fell to {after:.0f} rpm"

    # The speed decays exponentially. Scaling to exactly one second keeps a late reading from failing a good fan.
    measurements.speed_kept = 100 * (after / before) ** (1 / (time.monotonic() - cut_at))
