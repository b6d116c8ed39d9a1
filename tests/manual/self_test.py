#!/usr/bin/env python3
"""Checks that run.py passes a true page, and names the line of each kind of fault in a false one.

usage: self_test.py KTCOVER
"""

import socket
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from links import unlisted
from pages import Page

TRUE_PAGE = """\
# A `true` page

[Itself](#a-true-page), and a server on port 8080.

```console
$ cat > graph.txt <<'END'
a b
END
$ name='two
lines'
$ echo "$name" \\
    took 12.5 s
two
lines took 0.1 s
$ seq 5
1
…
5
$ ktcover solve graph.txt -t 0
error: t: …
$ false
$ echo $?
1
$ curl -s --data-binary @graph.txt localhost:8080/cover | jq -r .id
00000000-0000-0000-0000-000000000000
```

```python
edges = open("graph.txt").read().split()
```

```python
>>> edges
['a', …]
```

<!-- not run: it fails -->
```sh
false
```
"""

# Each page, and the start of what is said about it.
FALSE_PAGES = [
    ("```console\n$ true\n$ echo 4 cliques\n3 cliques\n```", "3: other output from: echo 4 cliques\n--- shown"),
    ("```console\n$ seq 2\n1\n```", "2: other output"),
    ("```console\n$ seq 3\n…\n2\n```", "2: other output"),
    ("```console\n$ echo late\n0.1 s\n```", "2: other output"),
    ("```console\n$ echo 1; false\n1\n```", "2: exit code 1"),
    ("```console\n$ ktcover solve missing.txt\n…\n```", "2: exit code 2"),
    ("```console\n$ echo 'open\n```", "2: bash cannot parse"),
    ("```sh\ntrue\nfalse\ntrue\n```", "3: exit code 1"),
    ("```sh\nktcover solve missing.txt | cat\n```", "2: an error that the page does not show"),
    ("```sh\nexit\n```", "2: this ended the page's interpreter"),
    ("```python\n1 / 0\n```", "2: Traceback"),
    ("```python\n>>> 1\n1\n>>> 2\n3\n```", "4: other output"),
    ("```r\nstop()\n```", "2: exit code"),
    ("```bash\nfalse\n```", "1: no test runs"),
    ("```sh\ntrue", "1: this block is never closed"),
    ("\n[a](missing.md)", "2: a link leads to"),
    ("# One\n[a](page.md#two)", "2: a link leads to #two"),
]


def run(text):
    with tempfile.TemporaryDirectory() as folder:
        page = Path(folder, "page.md")
        page.write_text(text, encoding="utf-8")
        command = [sys.executable, Path(__file__).with_name("run.py"), sys.argv[1], page]
        return subprocess.run(command, capture_output=True, text=True, check=False)


class Runner(unittest.TestCase):
    def test_a_true_page_passes_and_its_skipped_block_is_listed(self):
        done = run(TRUE_PAGE)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertIn("not run: it fails", done.stdout)

    def test_each_fault_is_named_with_its_line(self):
        for text, message in FALSE_PAGES:
            with self.subTest(text):
                done = run(text)
                self.assertEqual(done.returncode, 1)
                self.assertIn(f"page.md:{message}", done.stdout)

    def test_a_page_that_the_readme_leaves_out_is_named(self):
        readme = Page(Path("/project/README.md"), [], [(1, "[a](docs/a.md)")])
        faults = unlisted(readme, [Path("/project/docs/a.md"), Path("/project/docs/b.md")])
        self.assertEqual([str(fault) for fault in faults], ["no link leads to docs/b.md"])

    def test_a_taken_port_is_named(self):
        with socket.create_server(("127.0.0.1", 8080)):
            self.assertIn("port 8080 is taken", run(TRUE_PAGE).stdout)

    def test_a_daemon_does_not_outlive_its_page(self):
        with tempfile.NamedTemporaryFile("r") as note:
            done = run(f"```sh\n(setsid sleep 600 & echo $! > {note.name})\n```")
            self.assertEqual(done.returncode, 0, done.stdout)
            self.assertFalse(Path("/proc", str(int(note.read()))).exists())


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
