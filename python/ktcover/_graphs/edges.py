"""The one form into which every kind of graph in memory is brought."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from .._errors import InputError, InputTypeError, shown
from .._values import is_hashable, is_missing

VALUE_NAMES = ("weight", "value", 3, "3")
"""What `weight` may call a number that has no name: a matrix's entry, or the third item of an edge."""


@dataclass(frozen=True)
class Reading:
    """The options that say how to read a graph."""

    weight: Hashable | None = None
    weighs_nodes: bool = False
    format: str | None = None
    asks_for_table: bool = False
    """Whether an option is given that only a table can take, such as `two_mode`."""

    @property
    def edge_weight(self) -> Hashable | None:
        return None if self.weighs_nodes else self.weight

    def takes_values(self, whose: str) -> bool:
        """Whether the edges' nameless numbers are their weights."""
        if self.edge_weight is not None and self.edge_weight not in VALUE_NAMES:
            raise InputError(f'weight: {whose} have no name such as {shown(self.weight)}; give weight="weight"')
        return self.edge_weight is not None


@dataclass
class Edges:
    """A graph as it was given. Loops, repeats and direction are left for the solver to drop, with its warnings."""

    nodes: list[Any]
    ends: list[Any]
    """The first and the second end of the first edge, then those of the second edge, and so on."""
    weights: list[Any] | None = None
    """Each edge's weight, or at t = 1 each node's. None among them is a missing one."""
    directed: bool = False
    warnings: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        if not set(map(type, self.nodes)) <= {int, str, tuple}:
            for node in filter(is_missing, self.nodes):
                raise InputError(f"{node!r} stands for a missing value, and cannot be a node; drop it, or name it")

    @classmethod
    def between(cls, ends: list[Any], weights: list[Any] | None = None, listed: list[Any] | None = None) -> "Edges":
        """A graph whose nodes are those `listed`, and then the other ends in the order in which they appear."""
        mentions = listed + ends if listed else ends
        graph = cls(list(distinct(mentions)), ends, weights)
        types = set(map(type, mentions))
        if len(types) > 1 and not types <= {int, str, tuple}:
            graph._warn_of_equals(mentions)
        return graph

    def leave_out(self, what: str) -> None:
        self.warnings.append(f"left out {what}; weights are used only when the `weight` option names them")

    def _warn_of_equals(self, mentions: list[Any]) -> None:
        first = {node: node for node in self.nodes}
        for _, node in dict.fromkeys(zip(map(type, mentions), mentions)):
            if type(node) is not type(first[node]) and str(node) != str(first[node]):
                self.warnings.append(f"took {shown(first[node])} and {shown(node)} as one node, as they are equal")
                return


def distinct(nodes: list[Any]) -> dict[Any, None]:
    """Each node once, as the keys."""
    try:
        return dict.fromkeys(nodes)
    except TypeError:
        node = next((node for node in nodes if not is_hashable(node)), None)
        raise InputTypeError(f"{shown(node)} cannot be a node, because it is not hashable") from None


def star(node: Any, neighbours: list[Any]) -> list[Any]:
    """The ends of the edges from a node to its neighbours."""
    ends = [node] * (2 * len(neighbours))
    ends[1::2] = neighbours
    return ends
