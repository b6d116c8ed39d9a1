"""The package finds its own command, and needs nothing else."""

import importlib.metadata
import os
import shutil
import subprocess
import sys
from pathlib import Path

import ktcover
import pytest

PACKAGE = Path(ktcover.__file__).parent


def lay_out(site, script, recorded):
    """Puts a copy of the package in `site` and its command at `script`, as an installer does."""
    shutil.copytree(PACKAGE, site / "ktcover")
    (metadata := site / f"ktcover-{ktcover.__version__}.dist-info").mkdir()
    if recorded:
        (metadata / "RECORD").write_text(f"{recorded},sha256=,{os.path.getsize(ktcover.find_binary())}\n")
    script.parent.mkdir(exist_ok=True)
    script.symlink_to(ktcover.find_binary())


def run_in(site, code, folder):
    """Runs Python with no other packages, and with another `ktcover` first on PATH."""
    (impostor := folder / "bin" / "ktcover").parent.mkdir(exist_ok=True)
    impostor.write_text("#!/bin/sh\nexit 9\n")
    impostor.chmod(0o755)
    settings = {"PYTHONPATH": str(site), "PATH": str(impostor.parent)}
    return subprocess.run([sys.executable, "-S", "-c", code], env=settings, capture_output=True, text=True, check=False)


@pytest.mark.parametrize(
    ("site", "script", "recorded"),
    [
        ("venv/lib/python3/site-packages", "venv/bin/ktcover", "../../../bin/ktcover"),
        ("packaged/lib/python3/site-packages", "packaged/bin/ktcover", None),
        ("pip/target", "pip/target/bin/ktcover", "../../bin/ktcover"),
        ("uv-target", "uv-target/bin/ktcover", "bin/ktcover"),
    ],
)
def test_each_layout_finds_its_own_command(site, script, recorded, tmp_path):
    lay_out(tmp_path / site, tmp_path / script, recorded)
    code = "import ktcover; print(ktcover.find_binary(), ktcover.cover([(1, 2)]).value)"
    assert run_in(tmp_path / site, code, tmp_path).stdout == f"{tmp_path / script} 1\n"
    (tmp_path / script).unlink()
    assert "install ktcover again" in run_in(tmp_path / site, code, tmp_path).stderr


def test_the_module_runs_the_command_of_the_same_version():
    printed = subprocess.check_output([sys.executable, "-m", "ktcover", "--version"], text=True)
    assert printed.split() == ["ktcover", ktcover.__version__]
    assert importlib.metadata.version("ktcover") == ktcover.__version__
    assert importlib.metadata.requires("ktcover") is None


def test_no_optional_package_is_imported():
    code = """
import sys, ktcover
ktcover.verify({1: [2]}, ktcover.cover([(1, 2)])), ktcover.letters([("a", "b", 0.5)])
print(sorted({"networkx", "igraph", "numpy", "scipy", "pandas", "statsmodels"} & set(sys.modules)))
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[]\n"


def test_a_users_program_is_type_checked(tmp_path):
    (tmp_path / "program.py").write_text("""import ktcover
result = ktcover.cover([(1, 2)], t=2, weights={(1, 2): 3}, columns=["a", 2], progress=lambda state: print(state.value))
total: int = result.value + result.cover["cost"] + ktcover.colour("graph.txt")[1]
ktcover.cover([(1, 2)], timelimit=3)
text: str = ktcover.verify([(1, 2)], result).value
import numpy as np
ktcover.cover([(1, 2)], t=1, weights=[(1, 3)], time_limit=np.float32(2), columns=np.array(["a", "b"]))
""")
    command = [sys.executable, "-m", "mypy", "--strict", "program.py"]
    report = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False).stdout
    assert [line.split(":")[1] for line in report.splitlines() if ": error:" in line] == ["4", "5"], report
