"""Graphs in Python's own containers: lists of edges, and maps of neighbours."""

from collections.abc import Iterable, Mapping
from itertools import chain, repeat
from typing import Any

from .._errors import InputError, InputTypeError, shown
from . import matrices
from .edges import Edges, Reading
from .libraries import require_attribute

_EDGE = "an edge is (u, v), (u, v, weight) or (u, v, {attributes})"


def from_iterable(items: Iterable[Any], reading: Reading) -> Edges:
    rows = _rows(items)
    return matrices.from_rows(rows, reading) if matrices.rows_are_matrix(rows, reading) else from_edges(rows, reading)


def from_edges(rows: list[Any], reading: Reading, nodes: list[Any] | None = None) -> Edges:
    """Pairs and triples, with perhaps some `nodes` to come first."""
    if set(map(len, rows)) <= {2}:
        require_attribute([None] * len(rows) if reading.edge_weight is not None else [], reading, ())
        return Edges.between(list(chain.from_iterable(rows)), listed=nodes)
    for index, row in enumerate(rows):
        if len(row) not in (2, 3) or (len(row) == 3 and not _is_data(row[2])):
            raise InputError(f"item {index} of the edges is {shown(row)}, but {_EDGE}")
    data: list[Any] = [row[2] if len(row) == 3 else {} for row in rows]
    if any(len(row) == 2 for row in rows) and any(map(matrices.is_number, data)):
        raise InputError(
            "the edges mix pairs with triples, which may be cliques or paths; give every edge a weight, or none"
        )
    return _with_data([end for row in rows for end in row[:2]], data, reading, nodes)


def from_mapping(graph: Mapping[Any, Any], reading: Reading) -> Edges:
    if "edges" in graph and graph.keys() <= {"edges", "vertices", "nodes"}:
        return _from_parts(graph, reading)
    has_pairs_as_keys = bool(graph) and all(isinstance(key, tuple | frozenset) and len(key) == 2 for key in graph)
    if has_pairs_as_keys and all(map(matrices.is_number, graph.values())):
        return from_edges([(*pair, weight) for pair, weight in graph.items()], reading)
    ends: list[Any] = []
    data: list[Any] = []
    for node, neighbours in graph.items():
        if isinstance(neighbours, str | bytes) or not isinstance(neighbours, Iterable):
            raise InputTypeError(
                f"the neighbours of {shown(node)} must be a list, set or dict, not {shown(neighbours)}"
            )
        others = list(neighbours)
        ends += chain.from_iterable(zip(repeat(node), others))
        data += neighbours.values() if isinstance(neighbours, Mapping) else [None] * len(others)
    if not all(map(_is_data, _one_of_each_type(data))):
        index = next(index for index, datum in enumerate(data) if not _is_data(datum))
        u, v = map(shown, ends[2 * index : 2 * index + 2])
        raise InputError(f"the edge {u} – {v} has {shown(data[index])}, not a weight or attributes")
    edges = _with_data(ends, data, reading, list(graph))
    _refuse_other_readings(graph, edges.nodes[len(graph) :], has_pairs_as_keys)
    return edges.merge_mirrored()


def _refuse_other_readings(graph: Mapping[Any, Any], strangers: list[Any], has_pairs_as_keys: bool) -> None:
    """`strangers` are the neighbours that are no keys."""
    advice = "give a list of edges instead"
    if has_pairs_as_keys and all(isinstance(value, Mapping) for value in graph.values()):
        name = next((node for node in strangers if isinstance(node, str)), None)
        if name is not None:
            raise InputError(
                f"the dict may map edges to attributes such as {shown(name)}, or nodes to neighbours; {advice}"
            )
    if not any(isinstance(key, tuple) for key in graph):
        for node in strangers:
            if isinstance(node, tuple) and len(node) == 2 and matrices.is_number(node[1]):
                raise InputError(f"the neighbour {shown(node)} may be one node, or a node with a weight; {advice}")


def _from_parts(graph: Mapping[Any, Any], reading: Reading) -> Edges:
    """The graph of a JSON request, whose list of vertices is complete if it is given."""
    if len(graph) == 3:
        raise InputError('a graph has "vertices" or "nodes", not both')
    listed = graph.get("vertices", graph.get("nodes"))
    nodes = None if listed is None else list(listed)
    edges = from_edges(_rows(graph["edges"]), reading, nodes)
    if nodes is not None and len(edges.nodes) > len(set(nodes)):
        raise InputError(
            f"an edge ends at {shown(edges.nodes[len(set(nodes))])}, which is not among the listed vertices"
        )
    return edges


def _rows(items: Iterable[Any]) -> list[Any]:
    rows = list(items)
    if set(map(type, rows)) <= {tuple, list}:
        return rows
    for index, row in enumerate(rows):
        is_unordered = isinstance(row, set | frozenset) and len(row) != 2
        if isinstance(row, str | bytes | Mapping) or not isinstance(row, Iterable) or is_unordered:
            raise InputTypeError(f"item {index} of the edges is {shown(row)}, but {_EDGE}")
    return [tuple(row) for row in rows]


def _is_data(datum: object) -> bool:
    return datum is None or isinstance(datum, Mapping) or matrices.is_number(datum)


def _one_of_each_type(data: list[Any]) -> Iterable[Any]:
    """Asking an abstract class about each of a million items would take longer than the solve."""
    return dict(zip(map(type, data), data)).values()


def _with_data(ends: list[Any], data: list[Any], reading: Reading, nodes: list[Any] | None) -> Edges:
    """Edges of which each has a number, attributes or None."""
    edges = Edges.between(ends, listed=nodes)
    has_numbers = any(map(matrices.is_number, _one_of_each_type(data)))
    if has_numbers and not reading.takes_values("the numbers of the edges"):
        edges.leave_out("the number that comes with each edge")
    elif reading.edge_weight is not None:
        edges.weights = [datum.get(reading.weight) if isinstance(datum, Mapping) else datum for datum in data]
        attributes = chain.from_iterable(datum for datum in data if isinstance(datum, Mapping))
        require_attribute(edges.weights, reading, attributes)
    return edges
