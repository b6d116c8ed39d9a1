"""Where vertices stand in the solver's JSON documents, and how to swap them between labels and nodes."""

import json
from collections.abc import Callable, Iterable, Mapping
from itertools import chain
from typing import Any

from ._errors import InputTypeError, shown

Rename = Callable[[Any], Any]

# A shape is VERTEX, a list of the one shape of its items, or a dict of the shapes of the fields that hold vertices.
VERTEX = None
CLIQUE = [VERTEX]
_COUNTED = [{"vertices": CLIQUE}]
_INPUT = {"first_edges": [CLIQUE]}
RESULT = {
    "cover": {"cliques": _COUNTED},
    "packing": {"cliques": [CLIQUE]},
    "fractional_packing": {"cliques": _COUNTED},
    "proof": {"peeled": [CLIQUE], "taken": _COUNTED, "parts": [{"rows": [CLIQUE], "columns": [CLIQUE]}]},
    "ordering": CLIQUE,
    "comparisons": {"letters": [{"group": VERTEX}]},
    "input": _INPUT,
}
_INNER = ("result", "cliques")
_WHEEL = {"witness": {"centre": VERTEX, "rim": CLIQUE}}
ANALYSIS = {"ordering": CLIQUE, "stuck": CLIQUE, "three_wheel": _WHEEL, "long_three_wheel": _WHEEL, "input": _INPUT}


def as_json(value: Any) -> str:
    """As the command writes it. The caller may have made a set of a clique."""
    return json.dumps(value, separators=(",", ":"), check_circular=False, default=list)


def rename_within(values: Iterable[Any], shape: Any, rename: Rename) -> None:
    """Applies `rename` to each vertex in values of one shape, in place. They are the solver's, and so have that shape."""
    if shape is CLIQUE:
        for clique in values:
            clique[:] = map(rename, clique)
    elif isinstance(shape, list):
        rename_within(chain.from_iterable(values), shape[0], rename)
    else:
        holders = list(values)
        for name, inner in shape.items():
            if inner is VERTEX:
                for holder in holders:
                    holder[name] = rename(holder[name])
            else:
                rename_within(filter(None, [holder.get(name) for holder in holders]), inner, rename)


def renamed(value: Any, shape: Any, rename: Rename) -> Any:
    """A copy of a caller's document with `rename` applied to each vertex. What lacks its shape is left as it is."""
    if shape is VERTEX:
        return rename(value)
    if isinstance(shape, dict):
        if not isinstance(value, dict):
            return value
        return {name: renamed(item, shape[name], rename) if name in shape else item for name, item in value.items()}
    if not isinstance(value, list | tuple | set | frozenset):
        return value
    if shape is CLIQUE:
        return list(map(rename, value))
    # A large result is nearly all lists of these two shapes.
    types = set(map(type, value))
    if shape[0] is CLIQUE and types <= {list}:
        return [list(map(rename, clique)) for clique in value]
    if shape is _COUNTED and types <= {dict} and all(type(clique.get("vertices")) is list for clique in value):
        return [{**clique, "vertices": list(map(rename, clique["vertices"]))} for clique in value]
    return [renamed(item, shape[0], rename) for item in value]


def renamed_claim(claim: Any, rename: Rename) -> Any:
    """As `renamed`, for all that can be verified: a result, a job that has one, or a list of cliques."""
    if isinstance(claim, Mapping):
        document = renamed(dict(claim), RESULT, rename)
        inner = {name: renamed_claim(claim[name], rename) for name in _INNER if claim.get(name) is not None}
        return document | inner
    if not isinstance(claim, Iterable) or isinstance(claim, str | bytes):
        raise InputTypeError(f"expected a result or a list of cliques, found {shown(claim)}")
    return [_renamed_clique(clique, rename) for clique in claim]


def _renamed_clique(clique: Any, rename: Rename) -> Any:
    if isinstance(clique, Mapping) and "vertices" in clique:
        return {**clique, "vertices": _renamed_clique(clique["vertices"], rename)}
    if not isinstance(clique, Iterable) or isinstance(clique, str | bytes):
        raise InputTypeError(f"a clique is a list of nodes, not {shown(clique)}")
    return list(map(rename, clique))
