"""Starts the programs of a page, and ends them with everything that they started."""

import contextlib
import ctypes
import os
import select
import signal
import socket
import subprocess
import time
from pathlib import Path

PR_SET_CHILD_SUBREAPER = 36
# Longer than a solve at the default time limit takes on a busy machine.
COMMAND_SECONDS = 180
# For a server to start listening, or to shut down by itself.
SERVER_SECONDS = 20
POLL_SECONDS = 0.02


class NoAnswer(Exception):
    """A program ended or hung, so the rest of the page cannot run."""


class Interpreter:
    """A program that keeps its state between requests, and answers each with one line."""

    def __init__(self, command: list[str], folder: Path, environment: dict[str, str]) -> None:
        self.process = subprocess.Popen(
            command,
            cwd=folder,
            env=environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            encoding="utf-8",
            start_new_session=True,
        )

    def ask(self, request: str) -> str:
        assert self.process.stdin and self.process.stdout
        print(request, file=self.process.stdin, flush=True)
        deadline = time.monotonic() + COMMAND_SECONDS
        while not select.select([self.process.stdout], [], [], POLL_SECONDS)[0]:
            if self.process.poll() is not None:
                break
            if time.monotonic() > deadline:
                raise NoAnswer(f"this did not end within {COMMAND_SECONDS} s")
        else:
            if answer := self.process.stdout.readline():
                return answer
        raise NoAnswer("this ended the page's interpreter")


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def wait_for_port(port: int) -> None:
    deadline = time.monotonic() + SERVER_SECONDS
    while not is_listening(port):
        if time.monotonic() > deadline:
            raise NoAnswer(f"no server listens on port {port} after {SERVER_SECONDS} s")
        time.sleep(POLL_SECONDS)


def adopt_orphans() -> None:
    """Makes this process the parent of any descendant whose own parent ends, so that no daemon escapes."""
    if ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) != 0:
        raise OSError("cannot adopt the processes that a page leaves behind")


def children() -> set[int]:
    found = set()
    for stat in Path("/proc").glob("[0-9]*/stat"):
        with contextlib.suppress(OSError):
            if int(stat.read_bytes().rpartition(b")")[2].split()[1]) == os.getpid():
                found.add(int(stat.parent.name))
    return found


def end_descendants() -> None:
    """Ends this process's children, then those that it adopts from them, until none is left."""
    deadline = time.monotonic() + SERVER_SECONDS
    asked: set[int] = set()
    while remaining := children():
        for child in remaining:
            if time.monotonic() > deadline:
                os.kill(child, signal.SIGKILL)
            elif child not in asked:
                os.kill(child, signal.SIGTERM)
            os.waitpid(child, os.WNOHANG)
        asked |= remaining
        time.sleep(POLL_SECONDS)
