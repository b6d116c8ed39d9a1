"""Graphs in Python's own containers: lists of edges, and maps of neighbours."""

from collections.abc import Iterable, Mapping
from functools import partial
from itertools import chain
from typing import Any

from .._errors import InputError, InputTypeError, counted, shown
from .._tables import Table
from .._values import is_number
from . import matrices, mirrors
from .edges import Edges, Reading, distinct
from .libraries import require_attribute

_EDGE = "an edge is (u, v), (u, v, weight) or (u, v, {attributes})"

_COLUMN_NAMES = frozenset(("source", "target", "from", "to", "src", "dst", "subject", "object", "u", "v"))
"""A dict with two of these keys is more likely to hold the columns of a table than the neighbours of nodes."""


def from_iterable(items: Iterable[Any], reading: Reading, may_be_matrix: bool = True) -> Edges | Table:
    """Pairs and triples are edges, but a square of numbers with three or more rows may be a matrix."""
    rows = _rows(items)
    widths = set(map(len, rows))
    if len(widths) == 1 and (width := min(widths)) > 1:
        is_square = may_be_matrix and len(rows) == width > 2 and all(map(_is_entry, chain.from_iterable(rows)))
        is_marks = width > 2 and type(rows[0]) is list and all(map(_is_entry, rows[0])) and matrices.is_binary(rows)
        if reading.format == "matrix" or is_marks or (is_square and width > 3):
            return matrices.from_rows(rows, reading)
        if reading.asks_for_table or (is_square and reading.format is None):
            return matrices.as_table(rows)
    return from_edges(rows, reading)


def from_edges(rows: list[Any], reading: Reading, nodes: list[Any] | None = None) -> Edges:
    """Pairs and triples, with perhaps some `nodes` to come first."""
    widths = set(map(len, rows))
    if widths <= {2}:
        require_attribute([None] * len(rows) if reading.edge_weight is not None else [], reading, ())
        return Edges.between(list(chain.from_iterable(rows)), listed=nodes)
    data: list[Any] = [row[2] if len(row) == 3 else {} for row in rows]
    kinds = _one_of_each_type(data)
    if not (widths <= {2, 3} and all(map(_is_data, kinds))):
        index = next(index for index, row in enumerate(rows) if len(row) not in (2, 3) or not _is_data(data[index]))
        raise InputError(f"item {index} of the edges is {shown(rows[index])}, but {_EDGE}")
    if 2 in widths and any(map(is_number, kinds)):
        raise InputError(
            "the edges mix pairs with triples, which may be cliques or paths; give every edge a weight, or none"
        )
    return _with_data([end for row in rows for end in row[:2]], data, reading, nodes)


def from_mapping(graph: Mapping[Any, Any], reading: Reading) -> Edges:
    if "edges" in graph and graph.keys() <= {"edges", "vertices", "nodes"}:
        return _from_parts(graph, reading)
    has_pairs_as_keys = bool(graph) and all(isinstance(key, tuple | frozenset) and len(key) == 2 for key in graph)
    if has_pairs_as_keys and all(map(is_number, graph.values())):
        return from_edges([(*pair, weight) for pair, weight in graph.items()], reading)
    neighbours, repeats = _neighbours(graph)
    weight_of = None if reading.edge_weight is None else partial(_weight, name=reading.weight)
    ends, data, warnings = mirrors.merge(neighbours, weight_of)
    if not all(map(_is_data, _one_of_each_type(data))):
        index = next(index for index, datum in enumerate(data) if not _is_data(datum))
        u, v = map(shown, ends[2 * index : 2 * index + 2])
        raise InputError(f"the edge {u} – {v} has {shown(data[index])}, not a weight or attributes")
    edges = _with_data(ends, data, reading, list(graph))
    _refuse_other_readings(graph, edges, has_pairs_as_keys)
    edges.warnings += warnings + [f"merged {counted(repeats, 'repeated neighbour')}"] * (repeats > 0)
    return edges


def _neighbours(graph: Mapping[Any, Any]) -> tuple[dict[Any, Mapping[Any, Any]], int]:
    """Each node's neighbours as the keys of a dict, and how many repeats that has dropped."""
    neighbours: dict[Any, Mapping[Any, Any]] = {}
    repeats = 0
    for node, own in graph.items():
        if isinstance(own, Mapping):
            neighbours[node] = own
        elif _is_collection(own):
            neighbours[node] = distinct(listed := list(own))
            repeats += len(listed) - len(neighbours[node])
        else:
            raise InputTypeError(f"the neighbours of {shown(node)} must be a list, set or dict, not {shown(own)}")
    return neighbours, repeats


def _refuse_other_readings(graph: Mapping[Any, Any], edges: Edges, has_pairs_as_keys: bool) -> None:
    advice = "give a list of edges instead"
    strangers = edges.nodes[len(graph) :]  # The neighbours that are no keys.
    if has_pairs_as_keys and all(isinstance(value, Mapping) for value in graph.values()):
        is_bare = not edges.ends and type(graph) is dict
        if is_bare or any(isinstance(node, str) for node in strangers):
            raise InputError(f"the dict may map edges to attributes, or nodes to neighbours; {advice}")
    headings = [key for key in graph if isinstance(key, str) and key.lower() in _COLUMN_NAMES]
    if len(headings) >= 2 and strangers and graph.keys().isdisjoint(edges.ends[1::2]):
        first, second = map(shown, headings[:2])
        raise InputError(f"{first} and {second} may be columns of a table, or nodes with their neighbours; {advice}")
    if not any(isinstance(key, tuple) for key in graph):
        for node in strangers:
            if isinstance(node, tuple) and len(node) == 2 and is_number(node[1]):
                raise InputError(f"the neighbour {shown(node)} may be one node, or a node with a weight; {advice}")


def _from_parts(graph: Mapping[Any, Any], reading: Reading) -> Edges:
    """The graph of a JSON request, whose list of vertices is complete if it is given."""
    if len(graph) == 3:
        raise InputError('a graph has "vertices" or "nodes", not both')
    for name, part in graph.items():
        if not _is_collection(part) and (part is not None or name == "edges"):
            raise InputTypeError(f"the graph's {name} must be a list, not {shown(part)}")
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
    if getattr(rows[0], "_fields", ())[:1] == ("Index",):
        raise InputError("the rows begin with the frame's index; give the frame itself, or itertuples(index=False)")
    for index, row in enumerate(rows):
        is_unordered = isinstance(row, set | frozenset) and len(row) != 2
        if not _is_collection(row) or isinstance(row, Mapping) or is_unordered:
            raise InputTypeError(f"item {index} of the edges is {shown(row)}, but {_EDGE}")
    return [tuple(row) for row in rows]


def _is_collection(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes) and getattr(value, "shape", None) != ()


def _is_entry(cell: object) -> bool:
    return cell is None or is_number(cell)


def _is_data(datum: object) -> bool:
    return datum is None or isinstance(datum, Mapping) or is_number(datum)


def _weight(datum: Any, name: object) -> Any:
    # Asking the abstract class alone would be slow.
    return datum.get(name) if isinstance(datum, (dict, Mapping)) else datum


def _one_of_each_type(data: list[Any]) -> Iterable[Any]:
    """Asking an abstract class about each of a million items would take longer than the solve."""
    return dict(zip(map(type, data), data)).values()


def _with_data(ends: list[Any], data: list[Any], reading: Reading, nodes: list[Any] | None) -> Edges:
    """Edges of which each has a number, attributes or None."""
    edges = Edges.between(ends, listed=nodes)
    has_numbers = any(map(is_number, _one_of_each_type(data)))
    if has_numbers and not reading.takes_values("the numbers of the edges"):
        edges.leave_out("the number that comes with each edge")
    elif reading.edge_weight is not None:
        edges.weights = [_weight(datum, reading.weight) for datum in data]
        attributes = chain.from_iterable(datum for datum in data if isinstance(datum, Mapping))
        require_attribute(edges.weights, reading, attributes)
    return edges
