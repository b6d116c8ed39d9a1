"""Smallest clique covers of graphs, with certificates that prove how good they are.

>>> import ktcover
>>> ktcover.cover([("a", "b"), ("b", "c"), ("a", "c"), ("c", "d")]).cliques
[['c', 'd'], ['a', 'b', 'c']]
"""

from ._colour import color, colour
from ._diagnostic import Diagnostic, Remedy
from ._errors import (
    Error,
    FalseClaimError,
    InputError,
    InternalError,
    KtcoverWarning,
    NoAnswerError,
    NotCertifiedError,
    ServerError,
    TooLargeError,
    UndecidedError,
    UnprovedWarning,
)
from ._installation import find_binary, version
from ._letters import letters
from ._progress import Progress
from ._result import Result
from ._solve import cover, packing
from ._tools import Analysis, analyze, model
from ._verify import Verdict, verify

__version__ = version()
del version

__all__ = [
    "Analysis",
    "Diagnostic",
    "Error",
    "FalseClaimError",
    "InputError",
    "InternalError",
    "KtcoverWarning",
    "NoAnswerError",
    "NotCertifiedError",
    "Progress",
    "Remedy",
    "Result",
    "ServerError",
    "TooLargeError",
    "UndecidedError",
    "UnprovedWarning",
    "Verdict",
    "__version__",
    "analyze",
    "color",
    "colour",
    "cover",
    "find_binary",
    "letters",
    "model",
    "packing",
    "verify",
]

# A traceback then names an exception as users import it.
for _name in __all__:
    if _name.endswith(("Error", "Warning")):
        globals()[_name].__module__ = __name__
