"""The client's side of the protocol of `fasp control`."""

from __future__ import annotations

import contextlib
import json
import os
import shutil
import subprocess
import threading
import weakref
from typing import IO, Any, Callable

from .core import Diagnostic, Error

PROTOCOL = 1

Message = dict[str, Any]
Listener = Callable[[Message], None]

# The replies to posted requests must fit in a pipe, or both sides would wait to write.
_MAX_POSTED = 32


class Connection:
    """Requests and their replies, in order. Any thread may use it."""

    def __init__(self, incoming: IO[bytes], outgoing: IO[bytes]) -> None:
        self._incoming, self._outgoing = incoming, outgoing
        self._asking = threading.RLock()
        self._writing = threading.RLock()
        self._unread = 0  # the replies that nobody waits for
        self.stop: Callable[[], object] = lambda: None

    def send(self, message: Message, flush: bool = True) -> None:
        line = json.dumps(message, separators=(",", ":")).encode() + b"\n"
        with self._writing, contextlib.suppress(OSError):  # the next read says why
            if self._outgoing.closed:
                raise Error("this Control is closed")
            self._outgoing.write(line)
            if flush:
                self._outgoing.flush()

    def receive(self) -> Message:
        while True:
            line = self._incoming.readline()
            if not line.endswith(b"\n"):
                raise Error("the fasp process has ended")
            message: Message = json.loads(line)
            if not self._unread or "event" in message:
                return message
            self._unread -= 1

    def post(self, request: Message) -> None:
        """Sends a request whose reply does not matter along with the next, which saves a round trip."""
        with self._asking:
            if self._unread >= _MAX_POSTED:
                self.ask({"op": "version"})
            self.send(request, flush=False)
            self._unread += 1

    def ask(self, request: Message, listener: Listener | None = None, on_sent: Callable[[], None] | None = None) -> Message:
        """Returns the reply, after handing each event to the listener."""
        with self._asking:
            self.send(request)
            try:
                if on_sent:
                    on_sent()
                reply = self._reply(listener)
            except KeyboardInterrupt:
                self.send({"op": "cancel"})
                self._reply(None)
                raise
        if "error" in reply:
            raise Error(reply["error"], [diagnostic(fields) for fields in reply.get("diagnostics", ())])
        return reply

    def _reply(self, listener: Listener | None) -> Message:
        while "event" in (message := self.receive()):
            if listener:
                listener(message)
        return message


def diagnostic(fields: Message) -> Diagnostic:
    return Diagnostic(**{name: fields[name] for name in Diagnostic._fields if name in fields})


def find_binary() -> str:
    named = os.environ.get("FASP_BINARY")
    path = shutil.which(named or "fasp")
    if path:
        return path
    problem = f"FASP_BINARY is {named!r}, which is no program" if named else "there is no program named fasp on PATH"
    raise Error(
        f"cannot find the fasp binary: {problem}. Build it with `go install ./cmd/fasp` in a checkout, "
        "and put it on PATH, or set FASP_BINARY to its path"
    )


def start() -> Connection:
    """Starts `fasp control`, which ends with the connection."""
    path = find_binary()
    # The binary may be named clingo. In a session of its own, Ctrl-C reaches only Python, which then cancels.
    process = subprocess.Popen(
        ["fasp", "control"], executable=path, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True
    )
    assert process.stdin and process.stdout
    connection = Connection(process.stdout, process.stdin)
    connection.stop = weakref.finalize(connection, _stop, process, os.getpid())
    try:
        protocol = connection.ask({"op": "version"}).get("protocol")
    except (Error, ValueError):
        protocol = None
    if protocol != PROTOCOL:
        connection.stop()
        raise Error(f"{path} does not speak version {PROTOCOL} of the protocol: install it and this package from one release")
    return connection


def _stop(process: subprocess.Popen[bytes], owner: int) -> None:
    if os.getpid() == owner:  # not in a fork
        process.kill()
        with contextlib.suppress(OSError), process:
            pass
