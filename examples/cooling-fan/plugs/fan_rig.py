"""The driver of the fan rig: SCPI commands, one a line, over a socket."""

import socket
import time
from collections.abc import Iterator

REPLY_SECONDS = 2


class RigError(Exception):
    """The rig refused a command, or hung up."""


class NoPulses(Exception):
    """The tachometer sees nothing, though the fan is powered."""


class FanRig:
    def __init__(self, host: str, port: int = 5025) -> None:
        self._socket = socket.create_connection((host, port), REPLY_SECONDS)
        self._replies = self._socket.makefile("r", encoding="ascii")

    def tearDown(self) -> None:
        """Runs even if the station dies, so that no fan is left spinning."""
        with self._socket, self._replies:
            self.switch(on=False)

    @property
    def identity(self) -> str:
        return self._query("*IDN?")

    def show(self, text: str) -> None:
        """Puts text on the rig's display."""
        printable = "".join(letter for letter in text if letter.isascii() and letter.isprintable() and letter != '"')
        self._command(f'DISP:TEXT "{printable}"')

    def set_supply(self, volts: float) -> None:
        self._command(f"VOLT {volts:g}")

    def set_duty(self, percent: float) -> None:
        self._command(f"PWM:DUTY {percent:g}")

    def switch(self, on: bool) -> None:
        self._command("OUTP ON" if on else "OUTP OFF")

    def amps(self) -> float:
        return float(self._query("MEAS:CURR?"))

    def rpm(self) -> float:
        speed = float(self._query("MEAS:RPM?"))
        if speed == 0:
            raise NoPulses("The tachometer gives no pulses.")
        return speed

    def record(self, seconds: float, interval: float) -> Iterator[tuple[float, float, float]]:
        """Streams the time, the speed and the current."""
        started = time.monotonic()
        while (elapsed := time.monotonic() - started) < seconds:
            yield elapsed, float(self._query("MEAS:RPM?")), self.amps()
            time.sleep(interval)

    def _command(self, command: str) -> None:
        error = self._query(f"{command}\nSYST:ERR?")
        if not error.startswith("0,"):
            raise RigError(f"The rig answered {command} with {error}.")

    def _query(self, question: str) -> str:
        self._socket.sendall(f"{question}\n".encode("ascii"))
        reply = self._replies.readline()
        if not reply:
            raise RigError("The rig closed the connection.")
        return reply.strip()
