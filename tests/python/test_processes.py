"""Progress, interrupts and threads. No solver outlives its call."""

import _thread
import gc
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import ktcover
import networkx as nx
import pytest
from graphs import PAW, eventually, hard

LONG_SOLVE = """
import os, sys, time, ktcover
from graphs import hard

def report(progress, first=[True]):
    if first and first.pop():
        fork = "fork" in sys.argv and os.fork()
        if fork == 0 and "fork" in sys.argv:
            time.sleep(60)
        print(fork, flush=True)

ktcover.cover(hard(), threads=1, progress=report)
"""


def solvers(parent):
    """The ids of the live processes that `parent` started to solve."""
    return [int(path.name) for path in Path("/proc").glob("[0-9]*") if parent_of_solver(path.name) == parent]


def parent_of_solver(pid):
    try:
        status, command = Path(f"/proc/{pid}/stat").read_text(), Path(f"/proc/{pid}/cmdline").read_bytes()
    except OSError:
        return None
    return int(status.rpartition(")")[2].split()[1]) if b"--messages=json" in command else None


def long_solve(*arguments):
    command, pipe = [sys.executable, "-c", LONG_SOLVE, *arguments], subprocess.PIPE
    return subprocess.Popen(
        command, cwd=Path(__file__).parent, stdout=pipe, stderr=pipe, text=True, start_new_session=True
    )


@pytest.mark.parametrize("send", [os.kill, os.killpg])
def test_ctrl_c_raises_and_ends_the_solver(send):
    with long_solve() as python:
        python.stdout.readline()
        (solver,) = solvers(python.pid)
        send(python.pid, signal.SIGINT)
        assert python.communicate(timeout=30)[1].endswith("KeyboardInterrupt\n")
    assert parent_of_solver(solver) is None


@pytest.mark.parametrize("arguments", [[], ["fork"]])
def test_the_solver_ends_when_python_is_killed(arguments):
    with long_solve(*arguments) as python:
        fork = python.stdout.readline()
        try:
            (solver,) = solvers(python.pid)
            python.kill()
            eventually(lambda: parent_of_solver(solver) is None)
        finally:
            if arguments:
                os.kill(int(fork), signal.SIGKILL)


def test_another_thread_runs_and_can_interrupt():
    def interrupt():
        eventually(lambda: solvers(os.getpid()))
        _thread.interrupt_main()

    other = threading.Thread(target=interrupt)
    with pytest.raises(KeyboardInterrupt):
        other.start()
        ktcover.cover(hard(), threads=1)
    other.join()
    assert solvers(os.getpid()) == []


def test_an_exception_in_the_callback_ends_the_solver_and_leaves_no_file_open():
    before = set(os.listdir("/proc/self/fd"))
    with pytest.raises(ZeroDivisionError):
        ktcover.cover(hard(), threads=1, progress=lambda progress: 1 / 0)
    assert solvers(os.getpid()) == []
    assert set(os.listdir("/proc/self/fd")) <= before


def test_a_killed_solver_is_an_error():
    def kill(progress):
        for solver in solvers(os.getpid()):
            os.kill(solver, signal.SIGKILL)

    with pytest.raises(ktcover.InternalError, match="ended by signal 9"):
        ktcover.cover(hard(), threads=1, progress=kill)


def test_threads_solve_at_once(where):
    with ThreadPoolExecutor(6) as pool:
        values = pool.map(lambda size: ktcover.cover(nx.cycle_graph(size), **where).value, range(4, 22))
        assert list(values) == list(range(4, 22))


def test_a_call_leaves_the_collector_as_it_was():
    ktcover.cover(PAW)
    assert gc.isenabled()
    gc.disable()
    try:
        ktcover.cover(PAW)
        assert not gc.isenabled()
    finally:
        gc.enable()


def test_progress_is_handed_to_a_callback(where):
    seen = []
    result = ktcover.cover(hard(), time_limit=2, threads=1, progress=seen.append, **where)
    assert (seen[-1].phase, seen[-1].value, seen[-1].bound) == ("done", result.value, result.bound)
    assert seen[:-1]
    assert all(progress.value is None or progress.value >= result.value for progress in seen)


def test_progress_and_the_log_are_shown_only_on_request(capfd):
    ktcover.cover(PAW)
    assert capfd.readouterr() == ("", "")
    ktcover.cover(PAW, progress=True)
    assert capfd.readouterr().err.endswith("done  best 2  bound 2\n")
    ktcover.cover(PAW, verbose=True)
    assert capfd.readouterr().err.startswith("read 4 vertices and 4 edges")


def test_a_python_without_standard_streams_can_solve():
    code = "import os, ktcover; os.closerange(0, 3); os._exit(10 + ktcover.cover([(1, 2)], start=[[1, 2]]).value)"
    assert subprocess.call([sys.executable, "-c", code]) == 11
