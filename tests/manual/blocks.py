"""Runs the blocks of one page, in order, in a fresh folder that holds a copy of examples/."""

import itertools
import json
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from commands import Command, commands_of
from pages import Block, Fault, Page
from processes import Interpreter, NoAnswer, end_descendants, is_listening, wait_for_port
from shell import Shell

DEFAULT_PORT = 8080
# Matches where `ktcover serve` is the command itself, perhaps after variables.
STARTS_SERVER = re.compile(r"^\s*(?:\w+=\S*\s+)*ktcover serve\b(?!.*--help)", re.MULTILINE)
RUN = {"console", "sh", "python", "r"}
ONLY_SHOWN = {"text", "json", "ini", "toml", "yaml", "csv"}
# `cargo test --doc` runs this page's Rust.
RUST_PAGE = "rust.md"


class Reader:
    """Does what the page tells its reader to do."""

    def __init__(self, scratch: Path, binary: Path, examples: Path) -> None:
        folder, programs = scratch / "page", scratch / "bin"
        shutil.copytree(examples, folder / "examples")
        # For the scripts that a page runs "in a checkout", such as the one that starts PostgreSQL.
        (folder / "tests").symlink_to(Path(__file__).resolve().parents[1])
        programs.mkdir()
        (programs / "ktcover").symlink_to(binary)
        environment = {name: value for name, value in os.environ.items() if not name.startswith("KTCOVER_")}
        environment["PATH"] = os.pathsep.join([str(programs), str(Path(sys.executable).parent), os.environ["PATH"]])
        self.shell = Shell(folder, scratch, environment)
        driver = Path(__file__).with_name("python_blocks.py").resolve()
        self.python = Interpreter([sys.executable, str(driver)], folder, environment)
        self.line = 1

    def follow(self, block: Block) -> Iterator[Fault]:
        self.line = block.line
        if block.language == "python":
            answer = json.loads(self.python.ask(json.dumps([block.line, block.text])))
            yield from (Fault(line, message) for line, message in answer)
            return
        if block.language == "r":
            script = self.shell.scratch / f"line-{block.line}.R"
            script.write_text(block.text, encoding="utf-8")
            commands = [Command(block.line, f"Rscript '{script}'", None)]
        else:
            commands = commands_of(block)
        for command, following in itertools.zip_longest(commands, commands[1:]):
            self.line = command.line
            try:
                self.shell.check(command, following)
            except Fault as fault:
                yield fault


def blocks_to_run(page: Page) -> list[Block]:
    return [block for block in page.blocks if block.language in RUN and not block.reason_not_run]


def unknown_languages(page: Page) -> Iterator[Fault]:
    known = RUN | ONLY_SHOWN | ({"rust"} if page.path.name == RUST_PAGE else set())
    for block in page.blocks:
        if block.language.partition(",")[0] not in known and not block.reason_not_run:
            advice = f"use one of {', '.join(sorted(known))}, or put <!-- not run: REASON --> above it"
            yield Fault(block.line - 1, f"no test runs a block marked `{block.language}`: {advice}")


def starts_server(blocks: list[Block]) -> bool:
    commands = [command for block in blocks if block.language in ("console", "sh") for command in commands_of(block)]
    return any(STARTS_SERVER.search(command.text) for command in commands)


def run_blocks(page: Page, binary: Path, examples: Path) -> Iterator[Fault]:
    yield from unknown_languages(page)
    blocks = blocks_to_run(page)
    if not blocks:
        return
    has_own_server = starts_server(blocks)
    uses_port = has_own_server or str(DEFAULT_PORT) in page.path.read_text(encoding="utf-8")
    if uses_port and is_listening(DEFAULT_PORT):
        raise Fault(1, f"port {DEFAULT_PORT} is taken, and this page needs it: stop the program that listens there")
    with tempfile.TemporaryDirectory(prefix="ktcover-manual-") as scratch:
        reader = Reader(Path(scratch), binary, examples)
        try:
            if uses_port and not has_own_server:
                reader.shell.execute(Command(0, "ktcover serve &", None))
                wait_for_port(DEFAULT_PORT)
            for block in blocks:
                yield from reader.follow(block)
        except NoAnswer as silence:
            yield Fault(reader.line, str(silence))
        finally:
            end_descendants()
