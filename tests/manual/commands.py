"""Splits a `console` or `sh` block into its commands."""

import subprocess
from dataclasses import dataclass

from pages import Block, Fault

PROMPT = "$ "


@dataclass
class Command:
    line: int
    text: str
    shown: list[str] | None
    """The output that the page shows, or None in a block that shows no output."""


def is_complete(text: str) -> bool:
    """Whether bash would run `text` rather than ask for another line."""
    if text.endswith("\\"):
        return False
    parsed = subprocess.run(["bash", "-n"], input=text + "\n", capture_output=True, text=True, check=False)
    # An open here-document is only a warning.
    return parsed.returncode == 0 and not parsed.stderr


def commands_of(block: Block) -> list[Command]:
    commands: list[Command] = []
    continues = False
    for number, line in enumerate(block.lines, block.line):
        if continues:
            commands[-1].text += "\n" + line
        elif block.language == "sh":
            if not line.strip() or line.lstrip().startswith("#"):
                continue
            commands.append(Command(number, line, None))
        elif line.startswith(PROMPT):
            commands.append(Command(number, line.removeprefix(PROMPT), []))
        elif commands and commands[-1].shown is not None:
            commands[-1].shown.append(line)
            continue
        else:
            raise Fault(number, f"a console block must begin with `{PROMPT}`")
        continues = not is_complete(commands[-1].text)
    if continues:
        raise Fault(commands[-1].line, "bash cannot parse this command")
    return commands
