"""Replays the lemmas of a refutation, as docs/refutations.md describes them."""

import re

from clauses import Formula
from rules import require


def parse_lemma(line: str) -> tuple[list[int], list[int]]:
    """The literals and the hints."""
    require(re.fullmatch(r"(-?[1-9][0-9]* )*0( [1-9][0-9]*)*", line), f"unreadable: {line}")
    numbers = [int(word) for word in line.split(" ")]
    end = numbers.index(0)
    return numbers[:end], numbers[end + 1 :]


def check_lemma(literals: list[int], hints: list[list[int]]) -> None:
    require(hints, "a lemma has no hints")
    false = set(literals)
    for hint in hints[:-1]:
        rest = [literal for literal in hint if literal not in false]
        require(len(rest) == 1 and -rest[0] not in false, "a hint forces no new literal")
        false.add(-rest[0])
    require(false.issuperset(hints[-1]), "a last hint is not false")


def replay(formula: Formula, lemmas: list[str]) -> None:
    require(lemmas, "there are no lemmas")
    clauses = list(formula.clauses)
    for number, line in enumerate(lemmas, start=1):
        literals, hints = parse_lemma(line)
        variables = {abs(literal) for literal in literals}
        require(len(variables) == len(literals), "a lemma names a variable twice")
        require(max(variables, default=0) <= formula.variables, "no such variable")
        require(max(hints, default=0) <= len(clauses), "no such clause")
        require((not literals) == (number == len(lemmas)), "the last lemma, and no other, must be empty")
        check_lemma(literals, [clauses[hint - 1] for hint in hints])
        clauses.append(literals)
