"""Weights, from the caller's numbers and nodes."""

import contextlib
import csv
import io
import numbers
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from ._errors import InputError, InputTypeError, shown
from ._labels import Label, Names, natural_label, require_room
from ._values import is_bool

_MOST = 2**63 - 1

Listed = list[tuple[list[Label], int]]


def whole(weight: Any, *owner: object) -> int:
    """A weight as an integer. `owner` is the nodes of the clique that has it."""
    if type(weight) is int and 0 <= weight <= _MOST:
        return weight
    # NaN and infinity have no integer.
    with contextlib.suppress(ValueError, OverflowError, TypeError):
        number = int(weight) if isinstance(weight, numbers.Real | Decimal) or is_bool(weight) else -1
        if number == weight and 0 <= number <= _MOST:
            return number
    whose = f"node {shown(owner[0])}" if len(owner) == 1 else " – ".join(map(shown, owner))
    raise InputError(f"the weight of {whose} is {shown(weight)}, but a weight is a whole number from 0 to 2^63 - 1")


def snapshot(weights: Any) -> Any:
    """The option `weights` in a form that can be read twice, and that later changes by the caller do not reach."""
    if hasattr(weights, "items") and not hasattr(weights, "columns"):
        pairs = list(weights.items())
        # A pandas Series may repeat a key. The solver then checks that the weights agree.
        return dict(pairs) if len(dict(pairs)) == len(pairs) else [{"clique": key, "weight": n} for key, n in pairs]
    if not isinstance(weights, Iterable) or hasattr(weights, "columns"):
        raise InputTypeError(f"weights: expected a dict from cliques to weights, found {shown(weights)}")
    return list(map(_entry, weights))


def _entry(item: Any) -> dict[str, Any]:
    """From such a dict itself, from `(clique, weight)`, or from `(u, v, …, weight)` as in a weights file."""
    if isinstance(item, Mapping) and item.keys() == {"clique", "weight"}:
        return dict(item)
    if isinstance(item, tuple | list) and len(item) >= 2:
        return {"clique": item[0] if len(item) == 2 else list(item[:-1]), "weight": item[-1]}
    raise InputTypeError(f"weights: expected a dict, or items such as (u, v, weight), found {shown(item)}")


def listed(weights: Any, labels: Names | None, t: object) -> Listed:
    """The labels and the weight of each clique in a `snapshot`. A file's graph has no `labels`."""
    pairs = weights.items() if isinstance(weights, dict) else ((entry["clique"], entry["weight"]) for entry in weights)
    cliques = [(_nodes(key, labels, t), weight) for key, weight in pairs]
    labelled = [([_label(node, labels) for node in nodes], whole(weight, *nodes)) for nodes, weight in cliques]
    require_room([label for clique, _ in labelled for label in clique if isinstance(label, str)])
    return labelled


def as_file(weights: Listed) -> bytes:
    """A weights file, for a graph that goes as a file too. Every text is in quotes, so that none is taken for a comment."""
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows([*clique, weight] for clique, weight in weights)
    return b"sep=,\r\n" + text.getvalue().encode()


def _nodes(key: Any, labels: Names | None, t: object) -> list[Any]:
    """At t = 1, a node may stand for the clique that holds only itself."""
    if not isinstance(key, Iterable) or isinstance(key, str | bytes):
        return [key]
    nodes = list(key)
    if t == 1 and labels is not None and labels.label(key) is not None:
        if len(nodes) == 1 and labels.label(nodes[0]) is not None:
            raise InputError(
                f"weights: {shown(key)} may be that node, or the clique of the node {shown(nodes[0])}; "
                'give a list of items such as {"clique": [node], "weight": 2}'
            )
        return [key]
    return nodes


def _label(node: object, labels: Names | None) -> Label:
    label = natural_label(node)[1] if labels is None else labels.label(node)
    if label is None:
        raise InputError(f"weights: the graph has no node {shown(node)}")
    return label
