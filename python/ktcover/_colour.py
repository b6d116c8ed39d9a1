"""Colourings: covers of the nodes by cliques of the complement."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from . import _claims, _source
from ._errors import InputError
from ._labels import Labels
from ._options import SearchOptions, given
from ._solve import solve, warn_if_unproved
from ._typing import Unpack
from ._values import is_hashable


def colour(graph: object, **options: Unpack[SearchOptions]) -> dict[Any, int]:
    """Gives each node a colour, numbered from 0, so that no edge joins two of one colour, with the fewest colours.

    The graph and the options are those of `cover`. `start` may also be a colouring, such as networkx's `greedy_color`
    gives. If the search ends before the number of colours is proved to be the least, an `UnprovedWarning` says so.
    """
    asked = given("colour", options, SearchOptions) | {"t": 1, "complement": True}
    source = _source.of_graph(graph, asked)
    start = asked.get("start")
    if isinstance(start, Mapping) and all(map(is_hashable, start.values())):
        source.options["start"], source.has_colouring = _claims.colour_classes(start), True
    result = solve("cover", source, asked, graph)
    # A node may lie in several cliques of the cover, and takes the colour of the first.
    colours: dict[Any, int] = {}
    count = 0
    for clique in result.cover["cliques"]:
        if fresh := [node for node in clique["vertices"] if node not in colours]:
            colours.update(dict.fromkeys(fresh, count))
            count += 1
    is_weighted = len(colours) < result.graph["vertices"] or result.packing["value"] != len(result.packing["cliques"])
    if is_weighted:
        raise InputError(
            "the file is a request with weights, and a colouring has none; use cover(t=1, complement=True)"
        )
    warn_if_unproved(result, count, result.certified_bound, "colour")
    return {node: colours[node] for node in source.names.of_node} if isinstance(source.names, Labels) else colours


color = colour
