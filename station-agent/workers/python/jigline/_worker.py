"""The life of a worker or host. The main thread reads and runs orders, while a second one takes cancellations."""

import atexit
import importlib
import os
import signal
import sys
import threading
import time
from contextlib import suppress
from typing import NoReturn

from ._capture import Capture
from ._link import Message
from ._loading import put_first_on_path
from ._orders import Orders
from ._scope import Scope, handle_process_signals, on_process_signal
from ._wire import ORDERS, Wire, WireLink, messages_on

# With the engine gone: how long a call may go on, and then how long it has to yield to an interrupt.
PATIENCE_SECONDS = 0.5


class Worker:
    def __init__(self) -> None:
        self._wire = Wire()
        self._switching = threading.Lock()
        self._cancelled = 0
        self._order = 0
        self._link = WireLink(self._wire, 0)
        self._scope = Scope(None)
        self._orders: Orders | None = None
        self._ending = threading.Lock()
        self._capture = Capture(lambda report: self._link.report(report))

    def serve(self) -> NoReturn:
        if sys.platform != "win32":
            os.register_at_fork(after_in_child=self._leave_in_child)
        threading.Thread(target=self._listen, name="jigline-wire", daemon=True).start()
        self._wire.send({"type": "hello", "executable": sys.executable})
        for message in messages_on(ORDERS):
            if message["type"] == "settings":
                self._configure(message["settings"])
            elif self._orders:
                self._begin(message)
                done = self._orders.perform(message["order"], self._link, self._scope)
                self._capture.finish_lines()
                self._wire.send({"type": "done", "id": message["id"], **done})
        self._end()

    def _configure(self, settings: Message) -> None:
        if "debug" in settings:
            self._listen_for_debugger(settings["debug"])
        put_first_on_path(os.getcwd())
        # The folder may be a signed release or a git checkout, and neither should gain files.
        sys.dont_write_bytecode = True
        self._orders = Orders(self._wire, settings["plug_keys"])

    def _listen(self) -> None:
        self._wire.listen_until_closed(self._cancel)
        time.sleep(PATIENCE_SECONDS)
        if not self._ending.locked():
            self._scope.cooperative = False
            self._scope.cancel()
            time.sleep(PATIENCE_SECONDS)
        self._end()

    def _begin(self, message: Message) -> None:
        with self._switching:
            self._order = message["id"]
            self._link = WireLink(self._wire, self._order)
            # A plug is never interrupted, as that could leave its instrument in the middle of an exchange.
            self._scope = Scope(self._link, cooperative=message["order"]["op"] in ("use", "close"))
            if self._cancelled == self._order:
                self._scope.cancel()

    def _cancel(self, order: int) -> None:
        """It comes by another channel than its order, and may overtake it."""
        with self._switching:
            self._cancelled = order
            if order == self._order:
                self._scope.cancel()

    def _end(self) -> NoReturn:
        self._ending.acquire()
        with suppress(BaseException):
            if self._orders:
                self._orders.close_plug()
            vars(atexit)["_run_exitfuncs"]()
            self._capture.finish_lines()
        if sys.platform != "win32":
            with suppress(OSError):
                os.killpg(os.getpid(), signal.SIGKILL)
        os._exit(0)

    def _leave_in_child(self) -> None:
        """A process forked by `multiprocessing` must keep off the wire, and die when it is told to."""
        self._capture.undo()
        handle_process_signals(signal.SIG_DFL)

    def _listen_for_debugger(self, debug: Message) -> None:
        try:
            debugpy = importlib.import_module("debugpy")
            host, port = debugpy.listen(("127.0.0.1", debug["port"]))
        except (ImportError, RuntimeError) as error:
            cure = f"It needs a free port, and debugpy: {sys.executable} -m pip install debugpy"
            self._wire.send({"type": "notice", "message": f"No Python debugger can attach ({error}). {cure}"})
            return
        self._wire.send({"type": "notice", "message": f"Python debugger listening on {host}:{port}"})
        if debug["wait"]:
            debugpy.wait_for_client()


def main() -> NoReturn:
    handle_process_signals(on_process_signal)
    Worker().serve()
