"""Reads a Markdown page as fenced blocks and the prose around them."""

import re
from dataclasses import dataclass
from pathlib import Path

FENCE = re.compile(r"(\s*)```(.*)")
NOT_RUN = re.compile(r"\s*<!-- not run: (.+) -->\s*")


class Fault(Exception):
    """Something wrong at a line of a page."""

    def __init__(self, line: int, message: str) -> None:
        super().__init__(message)
        self.line = line


@dataclass
class Block:
    language: str
    line: int
    """The page's number for the first line of `lines`."""
    lines: list[str]
    reason_not_run: str | None

    @property
    def text(self) -> str:
        return "\n".join(self.lines) + "\n"


@dataclass
class Page:
    path: Path
    blocks: list[Block]
    prose: list[tuple[int, str]]
    """The lines outside the blocks, with their numbers."""


def read_page(path: Path) -> Page:
    page = Page(path, [], [])
    block: Block | None = None
    indent = previous = ""
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
        fence = FENCE.fullmatch(line)
        if block and fence and not fence[2]:
            block = None
        elif block:
            block.lines.append(line.removeprefix(indent))
        elif fence:
            marker = NOT_RUN.fullmatch(previous)
            block = Block(fence[2].strip(), number + 1, [], marker[1] if marker else None)
            page.blocks.append(block)
            indent = fence[1]
        else:
            page.prose.append((number, line))
        previous = line
    if block:
        raise Fault(block.line - 1, "this block is never closed")
    return page
