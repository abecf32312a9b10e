"""The one `landau serve` of this interpreter. It stops its work and ends when its input closes."""

from __future__ import annotations

import atexit
import contextlib
import json
import os
import subprocess
import tempfile
import threading
from collections.abc import Callable, Iterator
from typing import IO, Any, cast

import numpy as np
from numpy.typing import NDArray

from .errors import InputError, LandauError
from .executable import INSTALL, explain_failed_start, find_command

Message = dict[str, Any]

PROTOCOL = 1
SECONDS_TO_STOP = 3


class Process:
    def __init__(self, command: list[str]) -> None:
        self.command = command
        self.complaints = tempfile.TemporaryFile()
        try:
            # In a session of its own, a Ctrl-C at Python's prompt does not reach it.
            self.child = subprocess.Popen(
                [*command, "serve"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self.complaints,
                start_new_session=True,
            )
        except OSError as error:
            self.complaints.close()
            raise explain_failed_start(command, f"{error.strerror}.") from None
        self.requests = cast(IO[bytes], self.child.stdin)
        self.replies = cast(IO[bytes], self.child.stdout)

    def greet(self) -> None:
        try:
            greeting = json.loads(self.replies.readline())
            protocol, release = greeting["protocol"], greeting["release"]
        except (ValueError, TypeError, KeyError):
            raise explain_failed_start(self.command, self.stop()) from None
        if protocol != PROTOCOL:
            raise LandauError(f"landau {release} does not fit this package. {INSTALL}")

    def exchange(self, line: bytes, listen: Callable[[Message], None]) -> Message:
        """Returns the last message of the reply, and gives those before it to `listen`."""
        with contextlib.suppress(BrokenPipeError):
            self.requests.write(line)
            self.requests.flush()
        while True:
            reply = self.replies.readline()
            if not reply.endswith(b"\n"):
                raise self.explain_end()
            message: Message = json.loads(reply)
            if "result" in message:
                self.read_arrays(message["result"])
            if "result" in message or "error" in message:
                return message
            listen(message)

    def read_arrays(self, result: Message) -> None:
        for variable in result.get("coordinates", []) + result.get("variables", []):
            shape = [result["dimensions"][name] for name in variable["dimensions"]]
            if "texts" in variable:
                variable["values"] = np.reshape(variable.pop("texts"), shape)
            else:
                variable["values"] = self.read_array(shape, variable["type"])

    def read_array(self, shape: list[int], dtype: str) -> NDArray[Any]:
        size = int(np.prod(shape)) * np.dtype(dtype).itemsize
        data = bytearray(self.replies.read(size))
        if len(data) < size:
            raise self.explain_end()
        return np.frombuffer(data, dtype).reshape(shape)

    def explain_end(self) -> LandauError:
        complaint = self.stop() or "Was the machine short of memory?"
        status = self.child.returncode
        return LandauError(f"landau ended with status {status} before it answered. {complaint}")

    def stop(self) -> str:
        """Returns the end of what it has written to standard error."""
        if self.complaints.closed:
            return ""
        with contextlib.suppress(OSError):
            self.requests.close()
        try:
            self.child.wait(SECONDS_TO_STOP)
        except subprocess.TimeoutExpired:
            self.child.kill()
            self.child.wait()
        self.replies.close()
        with self.complaints:
            self.complaints.seek(0)
            return self.complaints.read()[-2000:].decode(errors="replace").strip()


_process: Process | None = None
_lock = threading.RLock()


def ask(request: Message, listen: Callable[[Message], None] = lambda _: None) -> Message:
    """Sends one request. Calls from several threads take turns."""
    line = json.dumps({**request, "cwd": os.getcwd()}).encode() + b"\n"
    with _lock, _running() as process:
        message = process.exchange(line, listen)
    if "error" in message:
        raise (InputError if message["isInput"] else LandauError)(message["error"])
    return cast(Message, message["result"])


def close() -> None:
    """Ends the `landau` process, and frees its memory. The next call starts another."""
    global _process
    process, _process = _process, None
    if process:
        process.stop()


@contextlib.contextmanager
def _running() -> Iterator[Process]:
    """Any exception, Ctrl-C among them, may leave a reply half read, and so ends the process."""
    global _process
    command = find_command()
    try:
        if _process is None or _process.command != command or _process.child.poll() is not None:
            close()
            _process = Process(command)
            _process.greet()
        yield _process
    except BaseException:
        close()
        raise


def _disown() -> None:
    """A forked interpreter must neither talk to its parent's process nor keep it alive."""
    global _process, _lock
    if _process:
        with open(os.devnull, "r+b") as nothing:
            for pipe in (_process.requests, _process.replies):
                os.dup2(nothing.fileno(), pipe.fileno(), inheritable=False)
        _process.child.returncode = 0
    _process, _lock = None, threading.RLock()


atexit.register(close)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown)
