"""Labels for the caller's nodes.

The solver knows a vertex by a label: an integer or a text. A node that is one already stands for itself, and any other
goes by `str(node)`, as in the files that networkx writes. So the solver's messages and summaries name the caller's
nodes with no translation, and a saved result fits a saved graph.
"""

import contextlib
import json
import numbers
import re
import unicodedata
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, Protocol

from ._diagnostic import Diagnostic
from ._errors import TooLargeError, shown
from ._values import is_bool, is_hashable

Label = int | str

_INTEGERS = range(-(2**63), 2**63)
_INTEGER = re.compile("0|-?[1-9][0-9]{0,18}")

_UNSEEN = dict.fromkeys(map(ord, "\xad\u180e\u200b\u200e\u200f\u2060\ufeff"))
"""Characters that the solver ignores in a label, as it does the kind and the number of the spaces between words."""

_FREE_LENGTH = 256
_MOST_EXCESS = 256 << 20
"""The solver's limit on a result: what is past `_FREE_LENGTH` of each label may add up to this, counting every mention."""


class Nodes(dict[Label, Any]):
    """The node of each label. A name that the solver cuts from a cell such as "B-A" stands for itself."""

    def __missing__(self, label: Label) -> Any:
        # In a table, 7 and "7" are written alike, so either may come back.
        other = str(label) if isinstance(label, int) else int(label) if _INTEGER.fullmatch(label) else label
        return self.get(other, label)


class Names(Protocol):
    """How the caller's nodes and the solver's labels correspond."""

    def label(self, node: object) -> Label | None:
        """None for a node that the graph is known to lack."""

    def nodes(self, read: Mapping[str, Any]) -> Nodes:
        """`read` is the `input` of the solver's answer."""


class Labels:
    """A label for each node. No two are spelled alike, since 7 and "7" are one vertex to the solver."""

    def __init__(self, nodes: Iterable[Hashable], empty: str = "") -> None:
        """`empty` is the label of the empty string, which a table would take for an empty cell."""
        listed: list[Any] = list(nodes)
        labels = _natural_labels(listed)
        self.of_node: dict[Any, Label] = dict(zip(listed, labels))
        if _may_clash(labels, empty):
            self.of_node |= _rename(listed, empty)

    def label(self, node: object) -> Label | None:
        return self.of_node.get(node) if is_hashable(node) else None

    def nodes(self, read: Mapping[str, Any]) -> Nodes:
        return Nodes(zip(self.of_node.values(), self.of_node))

    def as_json(self) -> dict[Any, str]:
        """Each node's label as JSON text."""
        # One call for all is many times faster than one for each. No label has a line break once it is JSON.
        lines = json.dumps(list(self.of_node.values()), separators=("\n", ":"))[1:-1].splitlines()
        return dict(zip(self.of_node, lines))


def require_room(mentions: Sequence[str], distinct: Iterable[str] | None = None) -> None:
    """Refuses to spell out so much of long labels that the request would fill the memory.

    `distinct` has each of the mentions at least once, and is quicker to search for a long one.
    """
    longest = max(mentions if distinct is None else distinct, key=len, default="")
    if len(longest) > _FREE_LENGTH and sum(max(len(text) - _FREE_LENGTH, 0) for text in mentions) > _MOST_EXCESS:
        cause = (
            f"the input repeats over {_MOST_EXCESS >> 20} MiB of long labels, such as {shown(longest)}; shorten them"
        )
        raise TooLargeError(Diagnostic("long_labels", cause))


def _natural_labels(nodes: list[Any]) -> list[Label]:
    """The `natural_label` of each node, and where they are all of a kind, without a step of Python for each."""
    types = set(map(type, nodes))
    if types == {int} and min(nodes) in _INTEGERS and max(nodes) in _INTEGERS:
        return nodes
    if not any(issubclass(kind, numbers.Integral | str) for kind in types - {str}):
        with contextlib.suppress(ValueError):  # A text that is not Unicode, or an integer of thousands of digits.
            texts = list(map(str.__str__, map(str, nodes)))
            "".join(texts).encode()
            return list(texts)
    return [natural_label(node)[1] for node in nodes]


def _may_clash(labels: list[Label], empty: str) -> bool:
    """Whether two labels are spelled alike, or one is blank and so must give way to `empty`."""
    if set(map(type, labels)) == {int}:
        return len(set(labels)) < len(labels)
    texts = list(map(str, labels))
    text = "|" + "|".join(texts) + "|"
    is_plain = text.isascii() and text.isprintable() and not any(blank in text for blank in ("  ", " |", "| "))
    spellings = set(texts if is_plain else map(_spelling, texts))
    return len(spellings) < len(labels) or bool(empty and "" in spellings)


def _rename(nodes: list[Any], empty: str) -> dict[Any, Label]:
    """A label for each node, of which no two are spelled alike."""
    # Where two would be spelled alike, an integer keeps its label before a text, and a text before anything else.
    ranked = sorted(((*natural_label(node), node) for node in nodes), key=lambda entry: entry[0])
    taken: dict[str, int] = {}
    renamed: dict[Any, Label] = {}
    clashing = []
    for _, label, node in ranked:
        label = empty if empty and not _spelling(label) else label
        if _spelling(label) in taken:
            clashing.append((node, label))
            continue
        taken[_spelling(label)] = 1
        renamed[node] = label
    for node, label in clashing:
        base = text = ascii(label) if isinstance(node, str) else _encodable(f"{label} ({type(node).__name__})")
        while _spelling(text) in taken:
            taken[_spelling(base)] += 1
            text = f"{base} #{taken[_spelling(base)]}"
        taken[_spelling(text)] = 1
        renamed[node] = text
    return renamed


def natural_label(node: object) -> tuple[int, Label]:
    """How weak a node's claim to a label is, and the label that it gets if no other node has it."""
    if isinstance(node, numbers.Integral) and not is_bool(node) and hasattr(node, "__index__"):
        number = int(node)
        if number in _INTEGERS:
            return 0, number
    if isinstance(node, str):
        label = _encodable(str.__str__(node))
        return (1 if label == node else 2), label
    try:
        return 2, _encodable(str.__str__(str(node)))
    except ValueError:  # Python refuses to print an integer of thousands of digits.
        return 2, type(node).__name__


def _encodable(text: str) -> str:
    """The text itself, unless it has lone surrogates, as an undecodable file name does."""
    try:
        text.encode()
    except UnicodeEncodeError:
        return text.encode(errors="backslashreplace").decode()
    return text


def _spelling(label: Label) -> str:
    return " ".join(unicodedata.normalize("NFC", str(label).translate(_UNSEEN)).split())
