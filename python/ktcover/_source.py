"""A graph as the solver takes it: a file, a table as CSV, or a JSON request."""

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from . import _collector, _graphs, _weights
from ._errors import InputError, InputTypeError, MissingFileError, shown
from ._labels import Labels, Names, Nodes, require_room
from ._options import ReadingOptions, among, spelled
from ._tables import Table
from ._values import is_hashable

File = Path | bytes
"""A file of the caller's, or the content of one that is made here."""

FILE_OPTIONS = ("header", "sheet")
"""The options that nothing in memory can take."""


@dataclass
class Source:
    """A graph that is ready to be sent."""

    file: File
    options: dict[str, Any]
    """The caller's options, without those that have been applied already."""
    names: Names | None = None
    """None for a file, whose labels are its nodes."""
    weights: File | None = None
    warnings: list[str] = field(default_factory=list)
    is_quiet: bool = False
    """Whether its warnings have been given already."""
    has_colouring: bool = False
    """Whether the answer that goes with it was given as colours."""

    def nodes(self, document: Mapping[str, Any]) -> Nodes:
        """The node of each label in one of the solver's answers."""
        return Nodes() if self.names is None else self.names.nodes(document.get("input") or {})


def as_path(value: object) -> Path | None:
    """The file that a value names, if it is a path."""
    if not isinstance(value, str | os.PathLike):
        return None
    name = os.fsdecode(value)
    if not os.path.exists(name):
        if "\n" in name or name.startswith(('{"', "[[")):
            raise MissingFileError(f"cannot read {shown(name)}: a string must be the path of a file, not its text")
        raise MissingFileError(f"cannot read {name!r}: there is no such file")
    return Path(name)


def refuse_file_options(options: Mapping[str, Any]) -> None:
    """For what is given in memory."""
    for name in FILE_OPTIONS:
        if name in options:
            raise InputError(f"{name}: only a file has a {name}")


@_collector.paused()
def of_graph(graph: object, options: dict[str, Any]) -> Source:
    """`options` has `weights` as a path or a snapshot."""
    options = dict(options)
    weights = options.pop("weights", None)
    t = int(options["t"]) if str(options.get("t")).isdecimal() else options.get("t")
    if not is_hashable(options.get("weight")):
        raise InputTypeError("weight: expected the name of an attribute or a column; give numbers in `weights`")
    path = as_path(graph)
    source = Source(path, options) if path else _of_object(graph, options, weighs_nodes=t == 1)
    source.weights = as_path(weights)
    if weights is None or source.weights:
        return source
    listed = _weights.listed(weights, source.names, t)
    if isinstance(source.names, Labels) and isinstance(source.file, bytes):
        # JSON can hold every label, and a weights file has no way to write the empty one.
        entries = json.dumps([{"clique": clique, "weight": weight} for clique, weight in listed])
        source.file = source.file.removesuffix(b"}") + f',"weights":{entries}}}'.encode()
    else:
        source.weights = _weights.as_file(listed)
    return source


def of_table(table: Table, options: dict[str, Any]) -> Source:
    return Source(table.as_csv(), table.options(options), table)


def _of_object(graph: object, options: dict[str, Any], weighs_nodes: bool) -> Source:
    refuse_file_options(options)
    for_tables = [name for name, value in among(options, ReadingOptions).items() if _is_for_tables(name, value)]
    reading = _graphs.Reading(options.get("weight"), weighs_nodes, options.get("format"), bool(for_tables))
    read = _graphs.read(graph, reading)
    if isinstance(read, Table):
        return of_table(read, options)
    if for_tables and read.nodes:
        raise InputError(f"{for_tables[0]}: this is for a table, and a {type(graph).__name__} is read as a graph")
    labels = Labels(read.nodes)
    options = {name: value for name, value in options.items() if name not in ReadingOptions.__optional_keys__}
    if reading.weight is not None:
        options["weight"] = "value"
    request = '{"graph":' + _graph_json(read, labels, weighs_nodes) + "}"
    return Source(request.encode(), options, labels, warnings=read.warnings)


def _is_for_tables(name: str, value: object) -> bool:
    """Every graph in memory is a matrix or a list of edges, and has one mode."""
    if name == "format":
        return value not in ("matrix", "edgelist")
    return name != "two_mode" or spelled(name, value) == "true"


def _graph_json(edges: _graphs.Edges, labels: Labels, weighs_nodes: bool) -> str:
    """Written by hand, since `json.dumps` would need a list for each edge and take several times as long."""
    text = labels.as_json()
    vertices, ends = list(text.values()), tuple(map(text.__getitem__, edges.ends))
    require_room(ends)
    forms = ["[%s,%s]"] * (len(ends) // 2)
    for index, weight in enumerate(edges.weights or ()):
        if weight is None:
            continue
        if weighs_nodes:
            vertices[index] = f'{{"id":{vertices[index]},"value":{_weights.whole(weight, edges.nodes[index])}}}'
        elif ends[2 * index] != ends[2 * index + 1]:
            forms[index] = f"[%s,%s,{_weights.whole(weight, *edges.ends[2 * index : 2 * index + 2])}]"
    directed = json.dumps(bool(edges.directed))
    return f'{{"directed":{directed},"vertices":[{",".join(vertices)}],"edges":[{",".join(forms) % ends}]}}'
