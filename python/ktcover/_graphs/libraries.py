"""The graphs of networkx, igraph and rustworkx."""

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import chain
from typing import Any

from .._errors import InputError, shown
from .._values import is_a, is_hashable, is_missing, is_number
from .edges import Edges, Reading


def from_networkx(graph: Any, reading: Reading) -> Edges:
    edges = Edges(list(graph), _ends(graph), directed=graph.is_directed())
    if reading.weight is not None:
        holders = [item[-1] for item in (graph.nodes if reading.weighs_nodes else graph.edges)(data=True)]
        edges.weights = [data.get(reading.weight) for data in holders]
        require_attribute(edges.weights, reading, chain.from_iterable(holders))
    return edges


def _ends(graph: Any) -> list[Any]:
    """In the order of `graph.edges`, which for a simple graph takes longer to walk."""
    if graph.is_directed() or graph.is_multigraph():
        return list(chain.from_iterable(graph.edges()))
    ends: list[Any] = []
    seen: set[Any] = set()
    for node, neighbours in graph.adjacency():
        for neighbour in neighbours:
            if neighbour not in seen:
                ends += node, neighbour
        seen.add(node)
    return ends


def from_igraph(graph: Any, reading: Reading) -> Edges:
    nodes, warnings = list(range(graph.vcount())), []
    if "name" in graph.vs.attributes():
        names = graph.vs["name"]
        if fault := _fault_in_names(names):
            warnings.append(f"{fault}, so all go by their indices instead")
        else:
            nodes = names
    ends = list(map(nodes.__getitem__, chain.from_iterable(graph.get_edgelist())))
    edges = Edges(nodes, ends, directed=graph.is_directed(), warnings=warnings)
    if reading.weight is not None:
        holders = graph.vs if reading.weighs_nodes else graph.es
        edges.weights = holders[reading.weight] if reading.weight in holders.attributes() else [None] * len(holders)
        require_attribute(edges.weights, reading, holders.attributes())
    return edges


def from_rustworkx(graph: Any, reading: Reading) -> Edges:
    """The nodes are the payloads if each is a name of its own. Where they are attributes or None, the indices are."""
    indices, payloads = list(graph.node_indices()), graph.nodes()
    fault = _fault_in_names(payloads)
    nodes = dict(zip(indices, indices if fault else payloads))
    ends = list(map(nodes.__getitem__, chain.from_iterable(graph.edge_list())))
    edges = Edges(list(nodes.values()), ends, directed=is_a(graph, "rustworkx", "PyDiGraph"))
    if fault and any(map(_is_name, payloads)):
        edges.warnings.append(f"{fault}, so all go by their indices instead")
    if reading.weight is not None:
        holders = payloads if reading.weighs_nodes else graph.edges()
        takes_values = any(map(is_number, holders)) and reading.takes_values("the numbers of the edges")
        edges.weights = [
            own.get(reading.weight) if isinstance(own, Mapping) else own if takes_values else None for own in holders
        ]
        require_attribute(edges.weights, reading, (key for own in holders if isinstance(own, Mapping) for key in own))
    return edges


def require_attribute(weights: list[Any], reading: Reading, attributes: Iterable[object]) -> None:
    """Refuses a `weight` that nothing has, which is likely to be misspelled."""
    if weights and all(weight is None for weight in weights):
        noun, plural = ("node", "nodes (t = 1)") if reading.weighs_nodes else ("edge", "edges (t = 2)")
        names = ", ".join(map(shown, dict.fromkeys(attributes))) or "no attributes"
        raise InputError(f"weight: no {noun} has a value for {shown(reading.weight)}; the {plural} have {names}")


def _is_name(value: object) -> bool:
    return is_hashable(value) and not is_missing(value)


def _fault_in_names(names: list[Any]) -> str | None:
    for index, name in enumerate(names):
        if not _is_name(name):
            return f"vertex {index} has no usable name, but {shown(name)}"
    return next((f"two vertices are named {shown(name)}" for name, count in Counter(names).items() if count > 1), None)
