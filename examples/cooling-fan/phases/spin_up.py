from jigline import Attach, Measurements, Ui
from plugs.fan_rig import FanRig

SECONDS = 1.5
INTERVAL = 0.02


def spin_up(rig: FanRig, measurements: Measurements, ui: Ui, attach: Attach) -> None:
    rig.set_duty(100)
    rig.switch(on=True)
    samples: list[tuple[float, float, float]] = []
    for elapsed, rpm, amps in rig.record(SECONDS, INTERVAL):
        samples.append((round(elapsed, 3), rpm, amps))
        ui.speed = f"{rpm:.0f} rpm"
        ui.progress = round(100 * elapsed / SECONDS)
    ui.progress = 100

    times, speeds, currents = zip(*samples, strict=True)
    measurements.run_up.x_axis = times
    measurements.run_up.y_axis.speed = speeds
    measurements.run_up.y_axis.current = currents
    # A fan that never turns has no rise time, and a limit without a value fails.
    measurements.rise_time = next((elapsed for elapsed, rpm, _ in samples if rpm > 0.9 * speeds[-1]), None)
    rows = [",".join(map(str, sample)) for sample in samples]
    attach.data("\n".join(["seconds,rpm,amps", *rows]), "run-up.csv")
