"""Runs the scripts of a program for `fasp --scripts`, which starts this process and ends it."""

from __future__ import annotations

import io
import os
import signal
import sys
import threading
import time
from types import ModuleType
from typing import IO

from . import _callbacks, script
from ._connection import Connection, Message
from .control import Control


class _Output(io.TextIOBase):
    """Standard output, which goes through fasp so that it keeps its place among the models."""

    encoding = "utf-8"

    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def writable(self) -> bool:
        return True

    def write(self, text: str) -> int:
        self._connection.send({"op": "print", "text": str.__str__(text)}, flush="\n" in text)
        return len(text)


def _end_with_parent(parent: int) -> None:
    """Leaves no process even if fasp is killed."""
    while os.getppid() == parent:
        time.sleep(0.1)
    os.killpg(0, signal.SIGKILL)


def _run_main(connection: Connection) -> Message:
    control = Control.__new__(Control)
    control._attach(connection)
    try:
        script._namespace()["main"](control)
    except SystemExit as leaving:
        if leaving.code:
            raise
    return {"op": "return"}


def serve(incoming: IO[bytes], outgoing: IO[bytes]) -> None:
    if os.name == "posix":
        threading.Thread(target=_end_with_parent, args=(os.getppid(),), daemon=True).start()
    for name, module in list(sys.modules.items()):
        if name.partition(".")[0] == "fasp":
            sys.modules["clingo" + name[len("fasp") :]] = module
    sys.modules["__main__"] = ModuleType("__main__")
    script.enable_python()
    connection = Connection(incoming, outgoing)
    sys.stdout = _Output(connection)
    while (event := connection.receive())["event"] != "end":
        try:
            connection.send(_run_main(connection) if event["event"] == "main" else _callbacks.answer(event, None))
        except BaseException as failure:
            connection.send(_callbacks.failure(failure))
    sys.stdout = sys.stderr
