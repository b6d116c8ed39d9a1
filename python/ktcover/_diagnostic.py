"""An error or a warning in its parts."""

from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Remedy:
    """A keyword that would settle a doubt or a fault."""

    purpose: str
    """When or why to give it, such as "if it is a header"."""
    option: str
    value: Any = None
    """As you would give it. It is None where you must choose one."""

    def __str__(self) -> str:
        keyword = f"`{self.option}`" if self.value is None else f"{self.option}={_literal(self.value)}"
        return f"{self.purpose}, give {keyword}"


@dataclass(frozen=True)
class Diagnostic:
    """What an error or a warning says. As text it is the place, the cause and then each remedy."""

    code: str
    """Its kind, such as `"ambiguous_columns"`. It is `"other"` where no program has a use for the kind."""
    cause: str
    place: dict[str, Any] = field(default_factory=dict)
    """What applies of `within`, `option`, a file's `path` and `line`, and the `row` of a sheet or a frame."""
    remedies: tuple[Remedy, ...] = ()
    arguments: dict[str, Any] = field(default_factory=dict)
    """The labels, names and numbers that the cause speaks of."""

    def __str__(self) -> str:
        named = [self.place[name] for name in ("option", "path") if name in self.place]
        counted = [f"{name} {self.place[name]!r}" for name in ("line", "row") if name in self.place]
        text = ": ".join([*self.place.get("within", ()), *named, *counted, self.cause])
        return "; ".join([text, *map(str, self.remedies)])


def _literal(value: object) -> str:
    """As in Python's source, with the double quotes that the manual uses."""
    if isinstance(value, tuple) and len(value) > 1:
        return f"({', '.join(map(_literal, value))})"
    text = repr(value)
    return f'"{text[1:-1]}"' if type(value) is str and '"' not in text else text
