"""What is asked of the solver and what comes back, alike for the command and the service."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from ._errors import Error
from ._progress import Listener
from ._source import File

Command = Literal["solve", "verify", "analyze", "model"]


@dataclass(frozen=True)
class Request:
    command: Command
    options: dict[str, str]
    """By their names in JSON, with values as text."""
    files: dict[str, File]
    """`graph`, and perhaps `weights`, `start` and `result`."""
    on_warning: Callable[[Mapping[str, Any]], None]
    """It gets each of the solver's diagnostics, as JSON."""
    on_progress: Listener | None


@dataclass(frozen=True)
class Reply:
    output: bytes
    """The JSON document, or the model."""
    summary: str = ""
    job: str | None = None


class Refusal(Exception):
    """The solver's error, before it is put in the caller's terms."""

    def __init__(self, kind: type[Error], diagnostic: Mapping[str, Any]) -> None:
        super().__init__(diagnostic["cause"])
        self.kind, self.diagnostic = kind, diagnostic


def of_text(message: str) -> dict[str, Any]:
    """A diagnostic for a message that came without one."""
    return {"code": "other", "cause": message}
