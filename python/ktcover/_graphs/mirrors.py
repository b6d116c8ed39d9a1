"""In a matrix or a map of neighbours, an edge that is listed from both of its ends is no repeat."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from .._errors import counted
from .edges import star


class Merged(NamedTuple):
    ends: list[Any]
    """As in `Edges`."""
    data: list[Any]
    """What the map has for each edge."""
    warnings: list[str]


def merge(neighbours: Mapping[Any, Mapping[Any, Any]], weight_of: Callable[[Any], Any] | None) -> Merged:
    """Each edge once. If its two weights differ, both stay, and the solver names the conflict."""
    merged, mirrored, loops = Merged([], [], []), 0, 0
    earlier: dict[Any, Mapping[Any, Any]] = {}
    for u, own in neighbours.items():
        kept = [
            v
            for v in own
            if v not in earlier or u not in earlier[v] or (weight_of and weight_of(earlier[v][u]) != weight_of(own[v]))
        ]
        merged.ends.extend(star(u, kept))
        merged.data.extend(map(own.__getitem__, kept))
        mirrored += len(own) - len(kept)
        loops += u in own
        earlier[u] = own
    if mirrored and (lone := len(merged.data) - loops - mirrored):
        merged.warnings.append(f"ignored direction: kept {counted(lone, 'edge')} listed from one end only")
    return merged
