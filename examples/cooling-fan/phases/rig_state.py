from collections.abc import Mapping

from jigline import Log, Run, Unit
from plugs.fan_rig import FanRig


def prepare(rig: FanRig, unit: Unit, run: Run, parameters: Mapping[str, float], log: Log) -> None:
    rig.switch(on=False)
    rig.set_supply(parameters["supply_volts"])
    rig.show(unit.serial_number)
    run.metadata["rig"] = rig.identity
    log.info("The supply is set to %s V", parameters["supply_volts"])


def switch_off(rig: FanRig) -> None:
    rig.switch(on=False)
