from jigline import Log, Measurements
from plugs.simulated_supply import SimulatedSupply


def measure_output(supply: SimulatedSupply, measurements: Measurements, log: Log) -> None:
    supply.set_output(True)
    log.info("The supply is on")
    measurements.output_voltage = supply.read_voltage()


def power_off(supply: SimulatedSupply) -> None:
    supply.set_output(False)
