"""How far a solve has come, and the line that shows it."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass


@dataclass(frozen=True)
class Progress:
    """The state of a running solve."""

    phase: str
    """What the solver is doing, in a word. The last report of a solve has `"done"`."""
    value: int | None
    """The best value so far."""
    bound: int | None
    """The best bound so far."""
    seconds: float
    """The time since the solve began."""

    def __str__(self) -> str:
        known = [
            f"{name} {number}" for name, number in (("best", self.value), ("bound", self.bound)) if number is not None
        ]
        return "  ".join([f"{self.seconds:.1f} s", self.phase, *known])


Listener = Callable[[Progress], object]


@contextmanager
def listener(progress: bool | Listener | None) -> Iterator[Listener | None]:
    """What the option `progress` asks to be called with each report."""
    if progress is not True:
        yield progress if callable(progress) else None
        return
    line = _Line()
    try:
        yield line.draw
    finally:
        line.close()


class _Line:
    """A line on standard error that is redrawn in a terminal or notebook. A log file gets a line for each change."""

    def __init__(self) -> None:
        self._redraws = sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules)
        self._width = 0
        self._state: object = None

    def draw(self, progress: Progress) -> None:
        state = (progress.phase, progress.value, progress.bound)
        if self._redraws:
            text = str(progress)
            print("\r" + text.ljust(self._width), end="", file=sys.stderr, flush=True)
            self._width = len(text)
        elif state != self._state:
            print(progress, file=sys.stderr, flush=True)
        self._state = state

    def close(self) -> None:
        if self._width:
            print(file=sys.stderr, flush=True)
