"""Reads a graph in memory, whichever library holds it."""

import io
from collections.abc import Iterable, Mapping
from typing import Any

from .. import _tables
from .._errors import InputError, InputTypeError
from .._tables import Table
from .._values import as_lists, is_a
from . import libraries, matrices, plain
from .edges import Edges, Reading

__all__ = ["Edges", "Reading", "read"]


def read(graph: Any, reading: Reading) -> Edges | Table:
    """What its type shows to be a graph comes as edges. Anything else is a table, for the solver to make sense of."""
    if _tables.is_frame(graph):
        table = _tables.of_frame(graph)
        return table if len(table.row_names) else Edges([], [])
    if is_a(graph, "networkx", "Graph"):
        return libraries.from_networkx(graph, reading)
    if is_a(graph, "igraph", "Graph"):
        return libraries.from_igraph(graph, reading)
    if is_a(graph, "rustworkx", "PyGraph", "PyDiGraph"):
        return libraries.from_rustworkx(graph, reading)
    if reading.weight is not None and reading.weighs_nodes:
        raise InputError(
            "weight: at t = 1 it names an attribute of the nodes, and these have none; list them in `weights`"
        )
    return _read_container(graph, reading)


def _read_container(graph: Any, reading: Reading) -> Edges | Table:
    # Some sparse matrices, and the views of networkx, are mappings too.
    if is_a(graph, "scipy.sparse", "sparray", "spmatrix"):
        return matrices.from_sparse(graph, reading)
    if is_a(graph, "networkx.classes.reportviews", "OutEdgeView"):
        return plain.from_iterable(graph(data=reading.weight is not None), reading, may_be_matrix=False)
    if is_a(graph, "numpy", "ndarray") and graph.shape != (0,) and graph.dtype.kind not in "OV":
        return _read_array(graph, reading)
    if is_a(graph, "pandas", "Series") and not _holds_edges(graph):
        raise InputError("a series may hold edges, or each name's neighbours; give its tolist() or its to_dict()")
    # Other libraries' tables and matrices would give their columns or their entries, and not edges.
    is_foreign = hasattr(graph, "columns") or is_a(graph, "networkx.classes.reportviews", "NodeView", "DiDegreeView")
    if is_foreign or isinstance(graph, bytes | bytearray | io.IOBase) or not isinstance(graph, Iterable):
        raise InputTypeError(
            f"cannot read a graph from this {type(graph).__name__}; give a graph of networkx, igraph or rustworkx, "
            "a matrix, a data frame of pandas or polars, a list of edges, a dict of neighbours or a file's path"
        )
    return plain.from_mapping(graph, reading) if isinstance(graph, Mapping) else plain.from_iterable(graph, reading)


def _read_array(array: Any, reading: Reading) -> Edges | Table:
    if array.ndim == 2 and (array.dtype.kind not in "biufc" or len(array) == 0):
        return plain.from_iterable(as_lists(array), reading)
    return matrices.from_dense(array, reading)


def _holds_edges(series: Any) -> bool:
    """`groupby` makes a series with each node's neighbours, whose index has the nodes."""
    return _tables.only_numbers_rows(series.index) and all(isinstance(item, tuple | frozenset) for item in series)
