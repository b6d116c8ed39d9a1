"""The keywords that each function takes, and their spelling for the command and the service.

Each is listed once, in a class below, and all else follows from its class and its type. One that is left out or None is
not sent, so that a request file's own value holds.
"""

import csv
import numbers
import os
from collections.abc import Hashable, Iterable, Mapping
from decimal import Decimal
from typing import Any, Literal, SupportsFloat, SupportsIndex, TypedDict, get_args, get_origin

from ._errors import InputError, InputTypeError, shown
from ._progress import Listener
from ._values import is_bool

FilePath = str | os.PathLike[str]
Method = Literal["auto", "optpair", "ilp", "sat", "heuristic"]
Problem = Literal["cover", "packing"]
Output = Literal["lp", "mps", "cnf"]


class ReadingOptions(TypedDict, total=False):
    """Those that say how to read a table or a file."""

    format: str | None
    header: bool | None
    columns: Iterable[Hashable] | None
    sheet: str | SupportsIndex | None
    two_mode: bool | None


class CallOptions(ReadingOptions, total=False):
    """What every function takes."""

    time_limit: SupportsFloat | None
    threads: SupportsIndex | None
    server: str | None
    api_key: str | None


class PValueOptions(TypedDict, total=False):
    alpha: SupportsFloat | None
    p_column: Hashable | None


class Question(PValueOptions, total=False):
    """Those that decide which answers are right."""

    t: SupportsIndex | None
    weight: Hashable | None
    weights: Iterable[Any] | FilePath | None
    default_weight: SupportsIndex | None
    complement: bool | None


class QuestionOptions(Question, CallOptions, total=False):
    pass


class SearchOptions(CallOptions, total=False):
    """Those that steer a search."""

    method: Method | None
    reduce: bool | None
    seed: SupportsIndex | None
    gap: SupportsFloat | str | None
    target: SupportsIndex | None
    start: object
    progress: bool | Listener | None
    verbose: bool | None


class SolveOptions(QuestionOptions, SearchOptions, total=False):
    pass


class LetterOptions(PValueOptions, SearchOptions, total=False):
    pass


class ProblemOptions(QuestionOptions, total=False):
    problem: Problem | None


class VerifyOptions(ProblemOptions, total=False):
    require_certified: bool | None


class ModelOptions(ProblemOptions, total=False):
    theta: SupportsIndex | None


_TYPES = {"output": Output | None, **SolveOptions.__annotations__, **VerifyOptions.__annotations__}
FLAGS = frozenset(name for name, kind in _TYPES.items() if kind == bool | None)
_CHOICES = {
    name: get_args(part) for name, kind in _TYPES.items() for part in get_args(kind) if get_origin(part) is Literal
}


def among(options: Mapping[str, Any], group: Any) -> dict[str, Any]:
    """Those of the options that one of the classes above lists."""
    return {name: value for name, value in options.items() if name in group.__optional_keys__}


def given(function: str, options: Mapping[str, Any], known: Any) -> dict[str, Any]:
    """The options that are not None. `known` is the class above that lists the function's keywords."""
    for name in options:
        if name not in known.__optional_keys__:
            names = ", ".join(sorted(known.__optional_keys__))
            raise InputTypeError(f"unknown option {name!r} for {function}(); its options are {names}")
    progress = options.get("progress")
    if not (progress is None or isinstance(progress, bool) or callable(progress)):
        raise InputTypeError(f"progress: expected True, False or a function, found {shown(progress)}")
    return {name: value for name, value in options.items() if value is not None}


def spelled(name: str, value: Any) -> str:
    """An option's value as text. Ranges are left to the solver, so that its errors are the same everywhere."""
    if name in FLAGS:
        if not is_bool(value):
            raise InputTypeError(f"{name}: expected True or False, found {shown(value)}")
        return "true" if value else "false"
    if name in _CHOICES and not (isinstance(value, str) and value in _CHOICES[name]):
        raise InputError(f"{name}: expected one of {', '.join(_CHOICES[name])}, found {shown(value)}")
    if name == "columns" and isinstance(value, Iterable) and not isinstance(value, str):
        return ",".join(map(_column, value))
    if isinstance(value, str) and value.strip() and value.isprintable():
        return value
    if isinstance(value, numbers.Real | Decimal) and not is_bool(value):
        return str(int(value)) if isinstance(value, numbers.Integral) else repr(float(value))
    raise InputTypeError(f"{name}: {shown(value)} is no value for this option")


def parsed(name: str, text: str) -> Any:
    """The reverse of `spelled`: a value that the solver proposes, as the caller would give it."""
    if name in FLAGS:
        return text == "true"
    if name == "columns":
        return tuple(parsed("column", column) for column in next(csv.reader([text])))
    if text.isdecimal() and str(int(text)) == text:
        return int(text)
    return float(text) if SupportsFloat in get_args(_TYPES.get(name)) else text


def _column(column: object) -> str:
    text = spelled("a column in columns", column)
    return '"' + text.replace('"', '""') + '"' if "," in text or '"' in text else text
