"""HTTP calls to the service, with retries."""

import gzip
import http.client
import ipaddress
import json
import os
import socket
import threading
import time
import urllib.error
import urllib.parse
import urllib.request
import uuid
from collections.abc import Mapping
from typing import Any

from ._errors import InputError, ServerError, class_of, shown
from ._request import Refusal, of_text
from ._source import File

_PATIENCE_SECONDS = 60.0
"""How long a server that is busy, or that has answered before, is tried again. It outlasts a restart."""
_FIRST_PATIENCE_SECONDS = 2.0
"""The same for a server that has never answered, whose address is likely to be wrong."""
_FIRST_PAUSE_SECONDS = 0.1
_LONGEST_PAUSE_SECONDS = 5.0
_BUSY = (429, 502, 503, 504)


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """urllib would send the API key on to wherever a redirect points."""

    def redirect_request(self, *args: object, **kwargs: object) -> None:
        return None


class Server:
    """A service at a URL."""

    def __init__(self, url: object, api_key: object) -> None:
        if not isinstance(url, str) or not _is_plain_url(url):
            raise InputError("server: expected a URL such as http://127.0.0.1:8080, with no user, password or query")
        key = os.environ.get("KTCOVER_KEY", "") if api_key is None else api_key
        if not isinstance(key, str) or not (key.strip().isascii() and key.strip().isprintable()):
            raise InputError("api_key: expected one line of ASCII text")
        self.url = url.rstrip("/")
        self.abandoned = threading.Event()
        """Once this is set, no call is tried again."""
        self.header_warnings = "[]"
        """The latest answer's warnings for which its body had no place, as JSON."""
        self._headers = {"Accept-Encoding": "gzip"} | ({"Authorization": f"Bearer {key.strip()}"} if key else {})
        proxies = urllib.request.ProxyHandler(_proxies_for(urllib.parse.urlsplit(url).hostname or ""))
        self._opener = urllib.request.build_opener(_NoRedirects, proxies)
        self._has_answered = False

    def get(self, path: str, query: Mapping[str, str], timeout: float) -> bytes:
        return self._call(path, query, None, {}, timeout)

    def post(self, path: str, query: Mapping[str, str], files: Mapping[str, File], timeout: float) -> bytes:
        """Every try has the same Idempotency-Key, so a job whose answer was lost is not stored twice."""
        boundary = uuid.uuid4().hex
        headers = {"Idempotency-Key": uuid.uuid4().hex, "Content-Type": f"multipart/form-data; boundary={boundary}"}
        return self._call(path, query, _form(files, boundary) if files else b"", headers if files else {}, timeout)

    def _call(
        self, path: str, query: Mapping[str, str], body: bytes | None, headers: dict[str, str], timeout: float
    ) -> bytes:
        request = urllib.request.Request(
            f"{self.url}{path}?{urllib.parse.urlencode(query)}", body, self._headers | headers
        )
        pause, first_failure = _FIRST_PAUSE_SECONDS, None
        while True:
            failure: Exception
            try:
                status, answer, content = self._exchange(request, timeout)
            except (OSError, EOFError, http.client.HTTPException) as error:
                failure, asked = ServerError(f"cannot reach {self.url}: {getattr(error, 'reason', error)}"), ""
            else:
                self._has_answered = True
                if 200 <= status < 300:
                    self.header_warnings = answer.get("Ktcover-Warnings", "[]")
                    return content
                failure, asked = self._refusal(status, answer, content), answer.get("Retry-After", "")
                if status not in _BUSY:
                    raise failure
            first_failure = first_failure or time.monotonic()
            wait = float(asked) if asked.isdecimal() else pause
            patience = _PATIENCE_SECONDS if self._has_answered else _FIRST_PATIENCE_SECONDS
            if time.monotonic() + wait > first_failure + patience or self.abandoned.wait(wait):
                raise failure
            pause = min(2 * pause, _LONGEST_PAUSE_SECONDS)

    def _exchange(self, request: urllib.request.Request, timeout: float) -> tuple[int, Any, bytes]:
        try:
            response = self._opener.open(request, timeout=timeout)
        except urllib.error.HTTPError as refusal:
            response = refusal
        with response:
            content = response.read()
            is_packed = response.headers.get("Content-Encoding") == "gzip"
            return response.status, response.headers, gzip.decompress(content) if is_packed else content

    def _refusal(self, status: int, headers: Any, content: bytes) -> Exception:
        if 300 <= status < 400:
            target = shown(headers.get("Location"))
            return ServerError(f"{self.url} redirects to {target}; give that as `server` if you trust it")
        try:
            return refusal_of(json.loads(content))
        except (ValueError, KeyError, TypeError):
            return ServerError(f"{self.url} answered with status {status}: {shown(content.decode(errors='replace'))}")


def refusal_of(problem: Any) -> Refusal:
    """The error in a problem document."""
    return Refusal(class_of(problem["code"], ServerError), problem.get("diagnostic") or of_text(problem["detail"]))


def _is_plain_url(url: str) -> bool:
    try:
        parts = urllib.parse.urlsplit(url)
        has_extras = parts.username is not None or parts.query or parts.fragment or parts.port == 0
    except ValueError:
        return False
    return parts.scheme in ("http", "https") and bool(parts.hostname) and not has_extras and url.isascii()


def _proxies_for(host: str) -> dict[str, str]:
    """The system's proxies, or none for this machine: urllib would hand them even that call, with its graph and key."""
    proxies = urllib.request.getproxies()
    return {} if not proxies or _is_this_machine(host) else proxies


def _is_this_machine(host: str) -> bool:
    if f".{host}".rstrip(".").endswith(".localhost"):
        return True
    try:
        found = socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError):
        return False
    addresses = (ipaddress.ip_address(address[0]) for *_, address in found)
    unmapped = (getattr(address, "ipv4_mapped", None) or address for address in addresses)
    return any(address.is_loopback or address.is_unspecified for address in unmapped)


def _form(files: Mapping[str, File], boundary: str) -> bytes:
    parts = []
    for name, file in files.items():
        try:
            content = file if isinstance(file, bytes) else file.read_bytes()
        except OSError as error:
            raise InputError(f"cannot read {file!s}: {error.strerror}") from None
        head = f'--{boundary}\r\nContent-Disposition: form-data; name="{name}"; filename="{name}"\r\n\r\n'
        parts += [head.encode(), content, b"\r\n"]
    return b"".join([*parts, f"--{boundary}--\r\n".encode()])
