"""The keywords that each function takes, and their spelling for the command and the service."""

from __future__ import annotations

import numbers
import os
from collections.abc import Hashable, Iterable, Mapping
from decimal import Decimal
from typing import Any, Literal, SupportsFloat, SupportsIndex, TypedDict, get_args

from ._errors import InputError, InputTypeError, shown
from ._progress import Listener

FilePath = str | os.PathLike[str]
Method = Literal["auto", "optpair", "ilp", "sat", "heuristic"]
Problem = Literal["cover", "packing"]


class CallOptions(TypedDict, total=False):
    """What every function takes. `None` stands for an option's default."""

    time_limit: SupportsFloat | None
    threads: SupportsIndex | None
    format: str | None
    header: bool | None
    columns: Iterable[Hashable] | None
    server: str | None
    api_key: str | None


class TableOptions(CallOptions, total=False):
    alpha: SupportsFloat | None
    p_column: Hashable | None


class QuestionOptions(TableOptions, total=False):
    """Those that decide which answers are right."""

    t: SupportsIndex | None
    weight: Hashable | None
    weights: Iterable[Any] | FilePath | None
    default_weight: SupportsIndex | None
    complement: bool | None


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


class LetterOptions(TableOptions, SearchOptions, total=False):
    pass


class VerifyOptions(QuestionOptions, total=False):
    problem: Problem | None
    require_certified: bool | None


class ModelOptions(QuestionOptions, total=False):
    problem: Problem | None
    theta: SupportsIndex | None


_CHOICES = {"method": get_args(Method), "problem": get_args(Problem), "output": ("lp", "mps", "cnf")}
_FLAGS = ("header", "complement", "reduce", "require_certified", "verbose")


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
    if name in _FLAGS:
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


def is_bool(value: object) -> bool:
    """Whether it is Python's or numpy's True or False."""
    return type(value).__name__ in ("bool", "bool_")


def _column(column: object) -> str:
    text = spelled("a column in columns", column)
    return '"' + text.replace('"', '""') + '"' if "," in text or '"' in text else text
