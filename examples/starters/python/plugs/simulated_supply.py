import random

NOISE_VOLTS = 0.02


class SimulatedSupply:
    """Stands in for a bench supply. Phases reach its methods through the plug's key, `supply`."""

    def __init__(self, volts: float) -> None:
        self._volts = volts
        self._on = False

    def set_output(self, on: bool) -> None:
        self._on = on

    def read_voltage(self) -> float:
        noise = random.uniform(-NOISE_VOLTS, NOISE_VOLTS)
        return round(self._volts + noise, 3) if self._on else 0.0
