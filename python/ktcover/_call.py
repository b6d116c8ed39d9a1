"""One call of the solver, here or on a server, with its warnings and errors in the caller's terms."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from . import _local, _weights, _wording
from ._diagnostic import Diagnostic
from ._errors import InputError, MissingFileError, warn
from ._options import spelled
from ._progress import Listener
from ._request import Command, Refusal, Reply, Request, of_text
from ._source import File, Source, as_path


@dataclass(frozen=True)
class Outcome:
    reply: Reply
    diagnostics: list[Diagnostic]

    @property
    def messages(self) -> dict[str, Any]:
        """The fields that every answer has for its warnings."""
        return {"warnings": list(map(str, self.diagnostics)), "diagnostics": self.diagnostics}


def settled(options: dict[str, Any]) -> dict[str, Any]:
    """The options with `weights` in a form that can be read again, and kept in a result."""
    if "weights" not in options:
        return options
    try:
        path = as_path(options["weights"])
    except MissingFileError as error:
        raise MissingFileError(f"weights: {error}; to name an attribute or a column, use `weight`") from None
    return options | {"weights": path.absolute() if path else _weights.snapshot(options["weights"])}


def call(command: Command, source: Source, files: Mapping[str, File], on_progress: Listener | None = None) -> Outcome:
    options = dict(source.options)
    server, api_key = options.pop("server", None), options.pop("api_key", None)
    if server is None and api_key is not None:
        raise InputError("api_key: a key is for a service; give its URL as `server`")
    own = {"graph": source.file} | ({} if source.weights is None else {"weights": source.weights})
    files = {**own, **files}
    warnings: list[Diagnostic] = []

    def on_warning(raw: Mapping[str, Any]) -> None:
        diagnostic = _wording.in_callers_terms(raw, source, files)
        if not (source.is_quiet or diagnostic in warnings):
            warnings.append(diagnostic)
            warn(diagnostic)

    texts = {name: spelled(name, value) for name, value in options.items()}
    request = Request(command, texts, files, on_warning, on_progress)
    for message in source.warnings:
        on_warning(of_text(message))
    try:
        if server is None:
            return Outcome(_local.answer(request), warnings)
        # Importing urllib takes longer than solving a small graph.
        from . import _remote

        return Outcome(_remote.answer(request, server, api_key), warnings)
    except Refusal as refusal:
        raise refusal.kind(_wording.in_callers_terms(refusal.diagnostic, source, files)) from None
