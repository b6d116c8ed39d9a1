"""Runs the shell commands of one page in one bash."""

import re
import shlex
from pathlib import Path

from commands import Command
from compare import difference, matches
from pages import Fault
from processes import Interpreter

SHOWS_ERROR = re.compile(r"\berror\b", re.IGNORECASE)
# How a failure shows early in a pipeline, whose exit code is only that of its last command.
PRINTED_ERROR = re.compile(r"^(?:error|curl|jq): |: command not found$", re.MULTILINE)


class Shell:
    def __init__(self, folder: Path, scratch: Path, environment: dict[str, str]) -> None:
        self.bash = Interpreter(["bash", "--noprofile", "--norc"], folder, environment)
        self.scratch = scratch
        self.status = 0

    def execute(self, command: Command) -> str:
        """Runs a command, with `$?` as the one before left it, and gives what it printed."""
        script, output = self.scratch / f"line-{command.line}.sh", self.scratch / f"line-{command.line}.out"
        script.write_text(command.text + "\n", encoding="utf-8")
        source = f"source {shlex.quote(str(script))} </dev/null >{shlex.quote(str(output))} 2>&1"
        self.status = int(self.bash.ask(f"(exit {self.status}); {source}; echo $?"))
        return output.read_text(encoding="utf-8", errors="replace")

    def check(self, command: Command, following: Command | None) -> None:
        """Runs a command. It may fail only if the page shows its error, or its exit code by `echo $?`."""
        printed = self.execute(command)
        shown = "\n".join(command.shown or [])
        shows_status = following is not None and following.shown and "$?" in following.text
        if self.status != 0 and not SHOWS_ERROR.search(shown) and not shows_status:
            raise Fault(command.line, f"exit code {self.status} from: {command.text}\n{printed}")
        if command.shown is not None and not matches(shown, printed):
            raise Fault(command.line, f"other output from: {command.text}\n{difference(shown, printed)}")
        if PRINTED_ERROR.search(printed) and not PRINTED_ERROR.search(shown) and not shows_status:
            raise Fault(command.line, f"an error that the page does not show, from: {command.text}\n{printed}")
