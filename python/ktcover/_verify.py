"""Checks an answer against a graph."""

from __future__ import annotations

import dataclasses
import json
import numbers
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from . import _claims
from ._call import call, settled
from ._diagnostic import Diagnostic
from ._errors import FalseClaimError
from ._options import Problem, VerifyOptions, given
from ._result import Result
from ._solve import graph_type, read
from ._source import Source
from ._typing import Unpack


@dataclass(frozen=True, repr=False)
class Verdict:
    """What has been checked of an answer in which every claim holds."""

    valid: bool
    """Always true: a false claim is an exception."""
    problem: Problem
    t: int
    value: int
    certified_bound: int | None
    """The bound that is proved. A bare list of cliques has none."""
    certified: bool
    """Whether the value is proved to be the best."""
    unchecked_bound: int | None
    """The result's `bound`, where that goes beyond `certified_bound`. It is a solver's word."""
    warnings: list[str]
    diagnostics: list[Diagnostic]

    def __repr__(self) -> str:
        is_cover = self.problem == "cover"
        text = f"valid: {'a cover of cost' if is_cover else 'a packing of value'} {self.value} at t = {self.t}"
        if self.certified_bound is None:
            text += "; a bare list proves no bound"
        elif self.certified:
            text += ", certified optimal"
        else:
            beyond = "no cover costs less than" if is_cover else "no packing is worth more than"
            text += f"; it is proved that {beyond} {self.certified_bound}"
        if self.unchecked_bound is not None:
            text += f"; the bound of {self.unchecked_bound} is a solver's word, and was not checked"
        return text


def verify(graph: object, result: object, **options: Unpack[VerifyOptions]) -> Verdict:
    """Checks every claim of an answer against a graph, in exact arithmetic and with no code of the solver.

    Args:
        graph: Anything that `cover` takes.
        result: A `Result`, a result document as a dict or a path, or from any tool a list of cliques or a colouring
            (a dict from nodes to integers).
        problem, t, weight, weights, default_weight, complement, alpha: The question that it must answer. A `Result`
            remembers the one that it was solved for, and these overrule it. A document names only `problem` and `t`.
        require_certified: Raise `NotCertifiedError` unless the answer is proved to be the best.
        time_limit: Seconds of checking; 60 by default.

    Raises:
        FalseClaimError: A claim does not hold, or the result answers another question.
        UndecidedError: The time limit passed first.
    """
    asked = settled(given("verify", options, VerifyOptions))
    if isinstance(result, Result):
        origin = result._origin
        remembered = origin.question | (origin.reading if origin.graph_type == graph_type(graph) else {})
        asked |= {name: value for name, value in remembered.items() if name not in options}
    elif isinstance(result, Mapping) and result and all(isinstance(own, numbers.Integral) for own in result.values()):
        source = dataclasses.replace(read(graph, {"t": 1, "complement": True} | asked), has_colouring=True)
        return _check(source, _claims.colour_classes(result))
    source = read(graph, asked)
    verdict = _check(source, result)
    # `cliques` is a copy that the caller may have changed since, and it is what most callers use.
    if isinstance(result, Result) and "cliques" in vars(result) and result.cliques != result._listed_cliques():
        _check_changed_cliques(source, result)
    return verdict


def _check_changed_cliques(source: Source, result: Result) -> None:
    """They may have been sorted, or swapped for others that are as good."""
    options = source.options | {"problem": result.problem, "t": result.t, "require_certified": False}
    value = _check(dataclasses.replace(source, options=options, is_quiet=True), result.cliques).value
    if value != result.value:
        raise FalseClaimError(f"value is {result.value}, but the result's list `cliques` comes to {value}")


def _check(source: Source, claim: object) -> Verdict:
    outcome = call("verify", source, {"result": _claims.as_file(claim, source, "the result", FalseClaimError)})
    document: dict[str, Any] = json.loads(outcome.reply.output) | outcome.messages
    return Verdict(**{field.name: document[field.name] for field in dataclasses.fields(Verdict)})
