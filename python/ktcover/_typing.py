"""`Unpack`, which Python 3.10 lacks. Annotations are not evaluated, and type checkers bring their own."""

import sys
from typing import TYPE_CHECKING

if sys.version_info >= (3, 11):
    from typing import Unpack
elif TYPE_CHECKING:
    from typing_extensions import Unpack
else:
    Unpack = None

__all__ = ["Unpack"]
