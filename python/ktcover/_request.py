"""What is asked of the solver and what comes back, alike for the command and the service."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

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
    on_warning: Callable[[str], None]
    on_progress: Listener | None


@dataclass(frozen=True)
class Reply:
    output: bytes
    """The JSON document, or the model."""
    summary: str = ""
    job: str | None = None


class Refusal(Exception):
    """The solver's error, before it is put in the caller's terms."""

    def __init__(self, kind: type[Error], message: str) -> None:
        super().__init__(message)
        self.kind, self.message = kind, message
