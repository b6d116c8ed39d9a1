"""Questions about the caller's objects, which import none of the libraries that made them."""

import numbers
import sys
from decimal import Decimal
from typing import Any


def is_a(value: object, module: str, *classes: str) -> bool:
    """`isinstance` that imports nothing: an object of a module's class can exist only once the module is loaded."""
    found = (getattr(sys.modules.get(module), name, None) for name in classes)
    return any(isinstance(kind, type) and isinstance(value, kind) for kind in found)


def is_bool(value: object) -> bool:
    """Whether it is Python's or numpy's True or False."""
    return type(value).__name__ in ("bool", "bool_")


def is_number(value: object) -> bool:
    """numpy counts its durations among the integers."""
    return (isinstance(value, numbers.Real | Decimal) and type(value).__name__ != "timedelta64") or is_bool(value)


def is_hashable(value: object) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True


def is_missing(value: object) -> bool:
    """Whether it is None, NaN, NaT or pandas' NA."""
    if isinstance(value, numbers.Number) or type(value).__name__ == "datetime64":
        return bool(value != value)  # noqa: PLR0124 - math.isnan overflows on a large integer
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def as_lists(array: Any) -> Any:
    """A numpy array's `tolist`, except that it does not turn dates and durations into integers."""
    if array.dtype.kind not in "mM" or array.ndim == 0:
        return array.tolist()
    return list(map(as_lists, array) if array.ndim > 1 else array)
