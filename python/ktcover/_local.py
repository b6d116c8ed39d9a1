"""Answers a request with the command, in a process of its own.

A process can be killed at any moment, which HiGHS on a thread cannot. Its input and output are files without names, so
nothing blocks on a full pipe and nothing is left on disk. Its messages come as JSON lines through the one pipe, and it
ends by itself once nobody holds the other end, as happens when Python is killed.
"""

import fcntl
import json
import os
import selectors
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack
from typing import IO, Any

from ._errors import InputError, InternalError, class_of
from ._installation import find_binary
from ._progress import Progress
from ._request import Refusal, Reply, Request, of_text
from ._source import File

_WAKE_SECONDS = 0.1
"""How long a wait may last. An interrupt that is not a signal to this very thread is noticed only between waits."""

_SWITCHES = ("require_certified", "verbose")
"""The flags that take no value on the command line. No request file can set them, so they are off unless given."""

_SUMMARISED = ("solve", "analyze")
_INTERRUPTED = (130, -signal.SIGINT)

_pipes: set[IO[bytes]] = set()


def answer(request: Request) -> Reply:
    with ExitStack() as stack:
        descriptors: list[int] = []
        paths = {name: _path(file, descriptors, stack) for name, file in request.files.items()}
        output = stack.enter_context(_nameless_file())
        try:
            process = subprocess.Popen(
                _arguments(request, paths),
                stdout=output,
                stderr=subprocess.PIPE,
                pass_fds=descriptors,
            )
        except OSError as error:
            raise InternalError(f"cannot run {find_binary()}: {error}") from None
        with process:
            try:
                summary = _follow(process, request, output)
            finally:
                process.kill()
                process.wait()
        if summary is None and request.command in _SUMMARISED:
            raise InputError(f"{paths['graph']} holds many graphs; give one at a time, or use the command")
        output.seek(0)
        return Reply(output.read(), summary or "")


def _arguments(request: Request, paths: dict[str, str]) -> list[str]:
    arguments = [find_binary(), request.command, "--messages=json"]
    for name, value in ({"output": "json"} | request.options | paths).items():
        flag = "--" + name.replace("_", "-")
        if name == "reduce":
            arguments.append("--no-reduce=" + ("false" if value == "true" else "true"))
        elif name in _SWITCHES:
            arguments += [flag] * (value == "true")
        elif name not in ("graph", "result"):
            arguments.append(f"{flag}={value}")
    return [*arguments, "--", *(paths[name] for name in ("graph", "result") if name in paths)]


def _path(file: File, descriptors: list[int], stack: ExitStack) -> str:
    """A path at which the command can read the file, if it inherits the `descriptors`."""
    if not isinstance(file, bytes):
        return "./-" if str(file) == "-" else str(file)
    made = stack.enter_context(_nameless_file())
    made.write(file)
    made.seek(0)
    descriptors.append(made.fileno())
    return f"/dev/fd/{made.fileno()}"


def _nameless_file() -> IO[bytes]:
    with open(os.memfd_create("ktcover"), "w+b") if hasattr(os, "memfd_create") else tempfile.TemporaryFile() as file:
        # In a daemon it may have taken the number of a standard stream, which means something else to the command.
        return open(fcntl.fcntl(file, fcntl.F_DUPFD_CLOEXEC, 3), "w+b")


def _follow(process: "subprocess.Popen[bytes]", request: Request, output: IO[bytes]) -> str | None:
    """Passes on the process's messages until it ends, and gives its summary.

    One graph's summary comes before any output. Output without it is for the first of many graphs, and ends the wait.
    """
    assert process.stderr is not None
    summary, error, prose, has_output = None, None, [], False
    for message in _messages(process.stderr):
        kind, text = message["kind"], message.get("message", "")
        if kind == "progress" and request.on_progress:
            request.on_progress(Progress(message["phase"], message["value"], message["bound"], message["seconds"]))
        elif kind == "warning":
            request.on_warning(message["diagnostic"])
        elif kind == "log":
            print(text, file=sys.stderr, flush=True)
        elif kind == "summary":
            summary = text
        elif kind == "error":
            error = Refusal(class_of(message["code"], InternalError), message["diagnostic"])
        elif kind == "prose":
            prose.append(text)
        elif kind == "silence" and summary is None and request.command in _SUMMARISED:
            # Only a silence that began after the output shows that no summary is on its way.
            if has_output:
                return None
            has_output = os.fstat(output.fileno()).st_size > 0
    code = process.wait()
    if error is not None:
        raise error
    if code in _INTERRUPTED:
        raise KeyboardInterrupt
    if code == 2 and prose:
        raise Refusal(InputError, of_text(prose[0]))
    if code != 0:
        how = f"was ended by signal {-code}" if code < 0 else f"ended with exit code {code}"
        why = ", as happens when memory runs out" if code == -signal.SIGKILL else ""
        raise InternalError("\n".join([f"the solver's process {how}{why}", *prose]))
    return summary


def _messages(pipe: IO[bytes]) -> Iterator[dict[str, Any]]:
    """Each line of standard error. One that is not JSON, such as a panic's, has the kind `prose`.

    A wait that brings no line is a message too, of the kind `silence`.
    """
    _pipes.add(pipe)
    try:
        with selectors.DefaultSelector() as selector:
            selector.register(pipe, selectors.EVENT_READ)
            rest = b""
            while True:
                if not selector.select(_WAKE_SECONDS):
                    yield {"kind": "silence"}
                    continue
                if not (chunk := os.read(pipe.fileno(), 1 << 16)):
                    return
                *lines, rest = (rest + chunk).split(b"\n")
                for line in lines:
                    is_json = line.startswith(b'{"kind":')
                    yield json.loads(line) if is_json else {"kind": "prose", "message": line.decode(errors="replace")}
    finally:
        _pipes.discard(pipe)


def _release_pipes() -> None:
    """A fork of Python, such as a worker of multiprocessing, must not keep its parent's solves alive."""
    while _pipes:
        _pipes.pop().close()


os.register_at_fork(after_in_child=_release_pipes)
