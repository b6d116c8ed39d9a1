"""What only a service needs: keys, retries, redirects and cancelling."""

import _thread
import contextlib
import http.server
import json
import socket
import threading
import urllib.request

import ktcover
import pytest
from graphs import PAW, eventually, hard


def jobs(server):
    with urllib.request.urlopen(f"{server}/jobs?limit=1000") as response:
        return json.load(response)["jobs"]


@contextlib.contextmanager
def stand_in(answer):
    """A server that replies with `answer(request, body)`: a status, headers and content, or None to hang up."""

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            if reply := answer(self, self.rfile.read(int(self.headers.get("Content-Length", 0)))):
                status, headers, content = reply
                self.send_response(status)
                for name, value in (headers | {"Content-Length": len(content)}).items():
                    self.send_header(name, value)
                self.end_headers()
                self.wfile.write(content)

        do_POST = do_GET

        def log_message(self, *arguments):
            pass

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler) as listener:
        threading.Thread(target=listener.serve_forever, args=(0.02,)).start()
        try:
            yield f"http://127.0.0.1:{listener.server_port}"
        finally:
            listener.shutdown()


def forward(server, request, body):
    headers = {name: request.headers[name] for name in ("Content-Type", "Idempotency-Key") if name in request.headers}
    onward = urllib.request.Request(server + request.path, body or None, headers, method=request.command)
    with urllib.request.urlopen(onward) as response:
        return response.status, {}, response.read()


def test_a_key_is_given_as_an_option_or_in_the_environment(locked_server, monkeypatch):
    url, key = locked_server
    monkeypatch.delenv("KTCOVER_KEY", raising=False)
    with pytest.raises(ktcover.ServerError, match="key"):
        ktcover.cover(PAW, server=url)
    assert ktcover.cover(PAW, server=f"{url}/", api_key=key).value == 2
    monkeypatch.setenv("KTCOVER_KEY", key)
    assert ktcover.cover(PAW, server=url).value == 2


def test_lost_answers_and_a_busy_server_make_one_job(server):
    calls = []

    def flaky(request, body):
        calls.append(request.command)
        if len(calls) == 2:
            return 503, {"Retry-After": "0"}, b"busy"
        reply = forward(server, request, body)
        return None if len(calls) in (1, 4) else reply

    before = {job["id"] for job in jobs(server)}
    with stand_in(flaky) as url:
        result = ktcover.cover(PAW, server=url)
    assert calls[:5] == ["POST"] * 3 + ["GET"] * 2
    assert (result.value, {job["id"] for job in jobs(server)} - before) == (2, {result.job})


def test_a_result_outlives_a_failure_to_get_its_summary(server):
    def without_summary(request, body):
        return (500, {}, b"no") if "summary" in request.path else forward(server, request, body)

    with stand_in(without_summary) as url:
        assert str(ktcover.cover(PAW, server=url)).startswith(
            "A cover of value 2 at t = 2, with the certified bound 2."
        )


@pytest.mark.parametrize("status", [301, 302, 303, 307, 308])
def test_a_redirect_is_not_followed(status):
    reached = []
    with (
        stand_in(lambda request, body: reached.append(request.headers)) as other,
        stand_in(lambda request, body: (status, {"Location": other}, b"")) as url,
        pytest.raises(ktcover.ServerError, match=f"redirects to '{other}'"),
    ):
        ktcover.cover(PAW, server=url, api_key="secret")
    assert reached == []


@pytest.fixture
def proxied(monkeypatch):
    """The addresses of the requests that reach the environment's proxy."""
    reached = []

    def refuse(request, body):
        reached.append(request.path)
        return 403, {}, b"the proxy"

    with stand_in(refuse) as proxy:
        monkeypatch.setenv("http_proxy", proxy)
        monkeypatch.delenv("no_proxy", raising=False)
        monkeypatch.delenv("NO_PROXY", raising=False)
        yield reached


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost", "LOCALHOST", "127.1", "[::ffff:127.0.0.1]", "0.0.0.0"])
def test_a_call_to_this_machine_never_goes_to_a_proxy(proxied, host):
    with (
        stand_in(lambda request, body: (403, {}, b"the server")) as url,
        pytest.raises(ktcover.ServerError, match="the server|cannot reach" if ":" in host else "the server"),
    ):
        ktcover.cover(PAW, server=url.replace("127.0.0.1", host), api_key="secret")
    assert proxied == []


def test_a_name_goes_to_the_proxy_unless_it_names_this_machine(server, proxied, monkeypatch):
    def look_up(host, *arguments, real=socket.getaddrinfo, **options):
        if host == "far.test":
            raise socket.gaierror
        return real("127.0.0.1", *arguments, **options)

    monkeypatch.setattr(socket, "getaddrinfo", look_up)
    with pytest.raises(ktcover.ServerError, match="Host header"):
        ktcover.cover(PAW, server=server.replace("127.0.0.1", "near.test"))
    with pytest.raises(ktcover.ServerError, match="the proxy"):
        ktcover.cover(PAW, server="http://far.test")
    assert [address.partition("?")[0] for address in proxied] == ["http://far.test/cover"]


def test_an_interrupt_cancels_the_job(server):
    with pytest.raises(KeyboardInterrupt):
        ktcover.cover(hard(), threads=1, server=server, progress=lambda progress: _thread.interrupt_main())
    eventually(lambda: jobs(server)[0]["state"] == "cancelled")


def test_an_interrupt_before_the_id_is_known_cancels_the_job_too(server):
    interrupted = threading.Event()

    def slow(request, body):
        reply = forward(server, request, body)
        if request.path.startswith("/cover"):
            _thread.interrupt_main()
            interrupted.wait(30)
        return reply

    with stand_in(slow) as url:
        with pytest.raises(KeyboardInterrupt):
            ktcover.cover(hard(), threads=1, server=url)
        interrupted.set()
        eventually(lambda: jobs(server)[0]["state"] == "cancelled")


def test_what_is_no_service_is_named():
    with stand_in(lambda request, body: (200, {}, b"<html>")) as url:
        for call in (ktcover.cover, ktcover.analyze):
            with pytest.raises(ktcover.ServerError, match="does not answer as a ktcover service"):
                call(PAW, server=url)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(ktcover.ServerError, match="cannot reach"):
            ktcover.cover(PAW, server=f"http://127.0.0.1:{deaf.getsockname()[1]}")


def test_a_wrong_url_or_key_is_refused_without_showing_secrets(server):
    for options in (
        {"server": server.removeprefix("http://")},
        {"server": server.replace("//", "//user:secret@")},
        {"server": server, "api_key": "secret\nmore"},
        {"api_key": "secret"},
    ):
        with pytest.raises(ktcover.InputError, match="^server|^api_key") as caught:
            ktcover.cover(PAW, **options)
        assert "secret" not in str(caught.value)
