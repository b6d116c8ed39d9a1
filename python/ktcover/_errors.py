"""Exceptions and warnings."""

import sys
import warnings

from ._diagnostic import Diagnostic


class _Message(Exception):
    """What is made from a text or from a diagnostic, and gives both."""

    def __init__(self, message: str | Diagnostic) -> None:
        super().__init__(str(message))
        self.diagnostic = Diagnostic("other", message) if isinstance(message, str) else message
        """The message in its parts."""


class Error(_Message):
    """The base of all of ktcover's exceptions."""


class InputError(Error, ValueError):
    """The graph, an option or a weight is wrong, or could mean two things."""


class InputTypeError(InputError, TypeError):
    """Bad input for which Python's own functions raise `TypeError`: an unknown keyword, or a wrong type."""


class MissingFileError(InputError, FileNotFoundError):
    """A path leads to no file."""


class FalseClaimError(Error, ValueError):
    """A claim of the result does not hold, or the result answers another question."""


class NotCertifiedError(Error):
    """Every claim holds, but `require_certified` was given and the result is not proved optimal."""


class UndecidedError(Error):
    """`verify` reached its time limit, so the result is neither confirmed nor refuted."""


class NoAnswerError(Error):
    """The solve ended before it had any cover."""


class TooLargeError(Error):
    """The input is past a stated limit."""


class ServerError(Error):
    """The service cannot be reached, or turned the request down for a reason other than its content."""


class InternalError(Error):
    """A fault in ktcover or its installation, or the solver's process was killed."""


class KtcoverWarning(_Message, UserWarning):
    """Something was odd about the input or the solve."""


class UnprovedWarning(KtcoverWarning):
    """The colours or letters are valid, but fewer may be possible."""


_BY_CODE: dict[str, type[Error]] = {
    "invalid_input": InputError,
    "false_claim": FalseClaimError,
    "not_certified": NotCertifiedError,
    "undecided": UndecidedError,
    "no_result": NoAnswerError,
    "too_large": TooLargeError,
    "solver_died": InternalError,
    "internal": InternalError,
}


def class_of(code: str, otherwise: type[Error]) -> type[Error]:
    """The exception for a `code`, which the command and the service spell alike."""
    return _BY_CODE.get(code, otherwise)


def warn(message: str | Diagnostic, category: type[KtcoverWarning] = KtcoverWarning) -> None:
    """Issues a warning that points at the caller's line, however deep in this package it arose.

    `warnings.warn` shows a text once for each line, which in a loop would hide that it holds for a later graph too.
    """
    frame = sys._getframe()
    while frame.f_back is not None and frame.f_globals.get("__name__", "").partition(".")[0] == __package__:
        frame = frame.f_back
    module = frame.f_globals.get("__name__", "<string>")
    warnings.warn_explicit(category(message), category, frame.f_code.co_filename, frame.f_lineno, module)


def counted(count: int, noun: str) -> str:
    """A count with its noun, as in "1 edge" and "2 edges"."""
    return f"{count} {noun}{'' if count == 1 else 's'}"


def shown(value: object) -> str:
    """A caller's object for a message, cut to a length that fits a line."""
    most = 80
    text = repr(value)
    return text if len(text) <= most else text[:most] + "…"
