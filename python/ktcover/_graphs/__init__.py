"""Reads a graph in memory, whichever library holds it."""

import io
import sys
from collections.abc import Iterable, Mapping
from typing import Any

from .._errors import InputError, InputTypeError
from . import frames, libraries, matrices, plain
from .edges import Edges, Reading

__all__ = ["Edges", "Reading", "is_a", "read"]


def is_a(value: object, module: str, *classes: str) -> bool:
    """`isinstance` that imports nothing: an object of a module's class can exist only once the module is loaded."""
    found = (getattr(sys.modules.get(module), name, None) for name in classes)
    return any(isinstance(kind, type) and isinstance(value, kind) for kind in found)


def read(graph: Any, reading: Reading) -> Edges:
    if reading.format not in (None, "matrix", "edgelist"):
        raise InputError(f'format: a graph that is not a file may be "matrix" or "edgelist", not {reading.format!r}')
    is_frame = is_a(graph, "pandas", "DataFrame")
    if reading.columns is not None and not is_frame:
        raise InputError("columns: only a data frame or a file has columns")
    if is_a(graph, "networkx", "Graph"):
        return libraries.from_networkx(graph, reading)
    if is_a(graph, "igraph", "Graph"):
        return libraries.from_igraph(graph, reading)
    if reading.weight is not None and reading.weighs_nodes:
        raise InputError(
            "weight: at t = 1 it names an attribute of the nodes, and these have none; list them in `weights`"
        )
    return frames.from_frame(graph, reading) if is_frame else _read_container(graph, reading)


def _read_container(graph: Any, reading: Reading) -> Edges:
    # Some sparse matrices, and the views of networkx, are mappings too.
    if is_a(graph, "scipy.sparse", "sparray", "spmatrix"):
        return matrices.from_sparse(graph, reading)
    if is_a(graph, "networkx.classes.reportviews", "OutEdgeView"):
        return plain.from_edges(list(graph(data=reading.weight is not None)), reading)
    if is_a(graph, "numpy", "ndarray") and (graph.ndim != 1 or graph.dtype.kind not in "OV") and graph.shape != (0,):
        if graph.ndim != 2 or matrices.array_is_matrix(graph, reading):
            return matrices.from_dense(graph, reading)
        if hasattr(graph, "mask") and graph.mask.any():
            raise InputError("some cells of the edges are masked; drop those edges or fill them in")
        return plain.from_edges(matrices.as_lists(graph), reading)
    if is_a(graph, "pandas", "Series") and not frames.holds_edges(graph):
        raise InputError("a series may hold edges, or each name's neighbours; give its tolist() or its to_dict()")
    # Other libraries' tables and matrices would give their columns or their entries, and not edges.
    is_foreign = hasattr(graph, "columns") or is_a(graph, "networkx.classes.reportviews", "NodeView", "DiDegreeView")
    if is_foreign or isinstance(graph, bytes | bytearray | io.IOBase) or not isinstance(graph, Iterable):
        raise InputTypeError(
            f"cannot read a graph from this {type(graph).__name__}; give a graph of networkx or igraph, a matrix, "
            "a pandas data frame, a list of edges, a dict of neighbours or a file's path"
        )
    return plain.from_mapping(graph, reading) if isinstance(graph, Mapping) else plain.from_iterable(graph, reading)
