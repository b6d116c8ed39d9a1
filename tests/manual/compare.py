"""Compares a command's output with what the page shows."""

import difflib
import re

ANYTHING = "…"

# What changes from run to run. Where the page shows one of these, any other of its kind matches.
VARYING = [
    r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}",  # a job's id
    r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:\.\d+)?",  # an RFC 3339 time
    r"\w{3}, \d\d \w{3} \d{4} \d\d:\d\d:\d\d GMT",  # an HTTP date
    r" *\b\d+(?:\.\d+)? m?s\b",  # a duration, with the blanks that align it
    r"""seconds["']?[:=] ?\d+(?:\.\d+)?(?:e-?\d+)?""",  # a duration in a field
]
LOOSE = re.compile("|".join(f"({pattern})" for pattern in [ANYTHING, *VARYING]))


def line_pattern(shown: str) -> re.Pattern[str]:
    pattern, end = "", 0
    for loose in LOOSE.finditer(shown):
        assert loose.lastindex
        pattern += re.escape(shown[end : loose.start()]) + f"(?:{['.*', *VARYING][loose.lastindex - 1]})"
        end = loose.end()
    return re.compile(pattern + re.escape(shown[end:]))


def trimmed(text: str) -> list[str]:
    """The lines of `text`, without the blanks at their ends that a page cannot show."""
    return [line.rstrip() for line in text.rstrip().splitlines()]


def matches(shown: str, printed: str) -> bool:
    lines = trimmed(printed)
    # How many of the printed lines the shown ones so far can account for.
    counts = {0}
    for line in trimmed(shown):
        if line.strip() == ANYTHING:
            counts = set(range(min(counts), len(lines) + 1))
        else:
            pattern = line_pattern(line)
            counts = {count + 1 for count in counts if count < len(lines) and pattern.fullmatch(lines[count])}
        if not counts:
            return False
    return len(lines) in counts


def difference(shown: str, printed: str) -> str:
    """A diff in which a printed line that matches a shown one counts as equal to it."""
    expected = trimmed(shown)
    patterns = [(line_pattern(line), line) for line in expected if line.strip() != ANYTHING]
    actual = [next((like for pattern, like in patterns if pattern.fullmatch(line)), line) for line in trimmed(printed)]
    return "\n".join(difflib.unified_diff(expected, actual, "shown", "printed", lineterm=""))
