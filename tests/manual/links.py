"""Checks that a page's relative links lead to a file, and to a heading in it."""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote

from pages import Fault, Page, read_page

CODE = re.compile(r"`[^`]*`")
LINK = re.compile(r"""\]\(([^)\s]+)[^)]*\)|\b(?:src|href)="([^"]+)"|^\[[^]]+\]: (\S+)""")
HEADING = re.compile(r"#+ (.*)")
SCHEME = re.compile(r"[a-z]+:")


def anchors(page: Page) -> set[str]:
    """The names that GitHub gives the headings."""
    seen: Counter[str] = Counter()
    for _, line in page.prose:
        if heading := HEADING.fullmatch(line):
            words = re.sub(r"\]\([^)]*\)", "", heading[1]).strip().lower()
            seen[re.sub(r"[^\w -]", "", words).replace(" ", "-")] += 1
    return {f"{name}-{repeat}" if repeat else name for name, count in seen.items() for repeat in range(count)}


def relative_links(page: Page) -> Iterator[tuple[int, Path, str]]:
    """Each link's line, file and anchor."""
    for number, line in page.prose:
        for link in LINK.finditer(CODE.sub("", line)):
            target = link[1] or link[2] or link[3]
            if not SCHEME.match(target):
                name, _, anchor = unquote(target).partition("#")
                yield number, (page.path.parent / name).resolve() if name else page.path, anchor


def broken_links(page: Page) -> Iterator[Fault]:
    for line, path, anchor in relative_links(page):
        if not path.exists():
            yield Fault(line, f"a link leads to {path}, which does not exist")
        elif anchor and (path.suffix != ".md" or anchor not in anchors(read_page(path))):
            yield Fault(line, f"a link leads to #{anchor}, but {path.name} has no such heading")


def unlisted(readme: Page, manual: list[Path]) -> Iterator[Fault]:
    linked = {path for _, path, _ in relative_links(readme)}
    for path in manual:
        if path not in linked:
            yield Fault(1, f"no link leads to docs/{path.name}")
