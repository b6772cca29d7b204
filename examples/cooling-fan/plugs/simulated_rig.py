"""A simulated rig with a fan in it. It answers on a socket, so the real driver is what talks to it."""

import math
import random
import socket
import threading
import time
from collections.abc import Iterator

from plugs.fan_rig import FanRig

FAULTY_SERIAL = "CF-0666"
NO_ERROR = '0,"No error"'


class SimulatedFan:
    """Its speed approaches a target that the duty sets. Drag lowers the target and shortens the coast."""

    def __init__(self) -> None:
        self.volts = 0.0
        self.duty = 0.0
        self.powered = False
        self.drag = 1.0
        self.rpm = 0.0
        self._updated = time.monotonic()

    def advance(self) -> None:
        now = time.monotonic()
        time_constant = 0.25 if self.powered else 2 / self.drag
        self.rpm += (self._target() - self.rpm) * (1 - math.exp((self._updated - now) / time_constant))
        self._updated = now

    def amps(self) -> float:
        running = 0.03 + 0.24 * (self.rpm / 2500) ** 2 * self.drag**0.25
        accelerating = 0.65 * max(0, self._target() - self.rpm) / 2500
        return running + accelerating if self.powered else 0

    def _target(self) -> float:
        return (300 + 22 * self.duty) * self.volts / 12 / self.drag**0.1 if self.powered else 0


class SimulatedRig:
    def __init__(self) -> None:
        self._fan = SimulatedFan()
        self._error = NO_ERROR

    def serve(self, listener: socket.socket) -> None:
        connection, _ = listener.accept()
        with connection, connection.makefile("r", encoding="ascii") as lines:
            for line in lines:
                header, _, argument = line.strip().partition(" ")
                self._fan.advance()
                if header.endswith("?"):
                    connection.sendall(f"{self._answer(header)}\n".encode("ascii"))
                else:
                    self._obey(header, argument)

    def _answer(self, question: str) -> str:
        match question:
            case "*IDN?":
                return "Jigline,Simulated fan rig,0,1.0"
            case "MEAS:RPM?":
                return f"{self._fan.rpm * random.uniform(0.996, 1.004):.0f}"
            case "MEAS:CURR?":
                return f"{self._fan.amps() * random.uniform(0.98, 1.02):.4f}"
            case "SYST:ERR?":
                error, self._error = self._error, NO_ERROR
                return error
            case _:
                return '-113,"Undefined header"'

    def _obey(self, command: str, argument: str) -> None:
        match command:
            case "VOLT" if 0 <= float(argument) <= 15:
                self._fan.volts = float(argument)
            case "PWM:DUTY" if 0 <= float(argument) <= 100:
                self._fan.duty = float(argument)
            case "VOLT" | "PWM:DUTY":
                self._error = '-222,"Data out of range"'
            case "OUTP":
                self._fan.powered = argument == "ON"
            case "DISP:TEXT":
                self._fan.drag = 4 if FAULTY_SERIAL in argument else 1
            case _:
                self._error = '-113,"Undefined header"'


def simulated_rig() -> Iterator[FanRig]:
    """A plug can be a generator: what precedes the `yield` opens it, and what follows closes it."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        simulator = threading.Thread(target=SimulatedRig().serve, args=(listener,), daemon=True)
        simulator.start()
        rig = FanRig(*listener.getsockname())
        yield rig
        rig.tearDown()
        simulator.join()
