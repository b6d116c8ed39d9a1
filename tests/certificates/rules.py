"""How the second checker rejects a proof."""

from typing import Any

Json = dict[str, Any]


class Invalid(Exception):
    """The proof breaks a rule."""


def require(holds: object, rule: str) -> None:
    if not holds:
        raise Invalid(rule)
