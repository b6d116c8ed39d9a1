"""Prints the licences of the code that is compiled into the binary, which must accompany every copy of it."""

import json
import re
import subprocess
from collections import defaultdict
from pathlib import Path

LICENCE_FILE = re.compile(r"(^|[-_.])(licen[cs]e|copying|copyright|notices?)([-_.]|$)", re.IGNORECASE)
SOURCE_SUFFIXES = {".rs", ".py", ".toml", ".yml", ".html"}


def cargo(*arguments: str) -> str:
    return subprocess.run(["cargo", *arguments, "--locked"], check=True, stdout=subprocess.PIPE, text=True).stdout


def licence_files(folder: Path) -> list[Path]:
    """They are sought at every depth, since a crate such as highs-sys holds another project's source."""
    files = (path for path in folder.rglob("*") if LICENCE_FILE.search(path.name) and path.is_file())
    return sorted(path for path in files if path.suffix not in SOURCE_SUFFIXES)


def main() -> None:
    tree = cargo("tree", "--edges", "normal,no-proc-macro", "--prefix", "none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    holders: dict[str, list[str]] = defaultdict(list)
    print("ktcover's binary holds code from these projects. The texts of their licences follow the list.\n")
    print("D3: ISC\nGCC's C++ library: GPL-3.0-or-later WITH GCC-exception-3.1\nSwagger UI: Apache-2.0")
    holders[Path("src/http/page/vendor/d3.LICENSE").read_text().strip()].append("D3")
    for crate in json.loads(cargo("metadata", "--format-version", "1", "--filter-platform", "host-tuple"))["packages"]:
        if crate["source"] and (crate["name"], f"v{crate['version']}") in linked:
            print(f"{crate['name']} {crate['version']}: {crate['license']}")
            for file in licence_files(Path(crate["manifest_path"]).parent):
                holders[file.read_text(errors="replace").strip()].append(crate["name"])
    for text, names in holders.items():
        print(f"\n\n==== {', '.join(dict.fromkeys(names))}\n\n{text}")


if __name__ == "__main__":
    main()
