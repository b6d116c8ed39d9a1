"""Answers a request with a running service."""

import contextlib
import json
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any

from ._errors import InputError, ServerError
from ._http import Server, refusal_of
from ._progress import Progress
from ._request import Refusal, Reply, Request, of_text

_TIMEOUT_SECONDS = 3600.0
"""How long the server may be silent while it reads or checks a graph. It has a shorter limit of its own."""
_POLL_TIMEOUT_SECONDS = 30.0
_POLL_SECONDS = 2.0
_POLL_SECONDS_WITH_PROGRESS = 0.2
_WAKE_SECONDS = 0.1
_CANCEL_SECONDS = 0.7
"""How long an interrupt waits for the server to confirm the cancel, so that Ctrl-C takes less than a second."""
_CANCEL_TIMEOUT_SECONDS = 5.0


def answer(request: Request, url: object, api_key: object) -> Reply:
    server, query, graph = Server(url, api_key), dict(request.options), request.files["graph"]
    if query.pop("verbose", None) == "true":
        raise InputError("verbose: with `server`, the solver's log is written on the server")
    if not isinstance(graph, bytes):
        query["name"] = graph.name.encode(errors="replace").decode()
    try:
        return _solve(server, request, query) if request.command == "solve" else _use_tool(server, request, query)
    finally:
        server.abandoned.set()


def _use_tool(server: Server, request: Request, query: dict[str, str]) -> Reply:
    def post(more: dict[str, str]) -> bytes:
        return _await(_begin(lambda: server.post(f"/{request.command}", query | more, request.files, _TIMEOUT_SECONDS)))

    output = post({})
    if request.command == "model":
        _pass_on_warnings({"diagnostics": json.loads(server.header_warnings)}, request)
    else:
        _pass_on_warnings(_parsed(server, output, "warnings"), request)
    return Reply(output, post({"output": "summary"}).decode() if request.command == "analyze" else "")


def _solve(server: Server, request: Request, query: dict[str, str]) -> Reply:
    path = "/" + query.pop("problem")
    submitted = _begin(lambda: server.post(path, query, request.files, _TIMEOUT_SECONDS))
    try:
        job = _follow(server, _parsed(server, _await(submitted), "state"), request)
    except BaseException:
        server.abandoned.set()
        # The job's id may still be on its way. Python waits for this thread before it exits.
        canceller = threading.Thread(target=_cancel, args=(server, submitted))
        canceller.start()
        canceller.join(_CANCEL_SECONDS)
        raise
    if not job.get("result"):
        raise refusal_of(job["error"])
    _pass_on_warnings(job["result"], request)
    return Reply(json.dumps(job["result"]).encode(), _summary(server, job), job["id"])


def _summary(server: Server, job: Any) -> str:
    """The server writes it on request. If it cannot, that must not cost the caller the result."""
    try:
        return _get(server, f"/jobs/{job['id']}/result", {"output": "summary"}, _TIMEOUT_SECONDS).decode()
    except (ServerError, Refusal) as error:
        headline = "A {problem} of value {value} at t = {t}, with the certified bound {certified_bound}."
        return f"{headline.format_map(job['result'])}\nThe server gave no summary: {error}"


def _follow(server: Server, job: Any, request: Request) -> Any:
    """Waits until the job has ended, and gives it with its result."""
    started, path = time.monotonic(), f"/jobs/{job['id']}"
    query = {"wait": str(_POLL_SECONDS_WITH_PROGRESS if request.on_progress else _POLL_SECONDS)}
    _pass_on_warnings(job, request)
    while True:
        job = _parsed(server, _get(server, path, query, _POLL_TIMEOUT_SECONDS), "state")
        if job["state"] not in ("queued", "running"):
            return job
        if request.on_progress:
            known = job.get("progress") or {}
            phase = known.get("phase") or job["state"]
            request.on_progress(Progress(phase, known.get("value"), known.get("bound"), time.monotonic() - started))


def _cancel(server: Server, submitted: "Future[bytes]") -> None:
    if wait([submitted], _CANCEL_TIMEOUT_SECONDS).done:
        # The caller has an exception already, and a job that cannot be cancelled still ends at its time limit.
        with contextlib.suppress(ServerError, InputError, Refusal):
            job = _parsed(server, submitted.result(), "id")
            server.post(f"/jobs/{job['id']}/cancel", {}, {}, _CANCEL_TIMEOUT_SECONDS)


def _get(server: Server, path: str, query: dict[str, str], timeout: float) -> bytes:
    return _await(_begin(lambda: server.get(path, query, timeout)))


def _begin(call: Callable[[], bytes]) -> "Future[bytes]":
    """Makes a call on another thread, so that the caller's can be interrupted without losing its answer."""
    future: Future[bytes] = Future()

    def run() -> None:
        try:
            future.set_result(call())
        except Exception as error:  # noqa: BLE001 - the caller's thread raises it
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future


def _await(future: "Future[bytes]") -> bytes:
    while not future.done():
        wait([future], _WAKE_SECONDS)
    return future.result()


def _parsed(server: Server, content: bytes, field: str) -> Any:
    """A JSON answer that must have this field."""
    with contextlib.suppress(ValueError):
        document = json.loads(content)
        if isinstance(document, dict) and field in document:
            return document
    raise ServerError(f"{server.url} does not answer as a ktcover service does")


def _pass_on_warnings(document: Any, request: Request) -> None:
    for diagnostic in document.get("diagnostics") or map(of_text, document.get("warnings", ())):
        request.on_warning(diagnostic)
