"""These tests run against an installed wheel: `pip install dist/*.whl && pytest`."""

import contextlib
import os
import re
import subprocess
import time
from pathlib import Path

import ktcover
import pytest

KEY = "a-key-for-the-tests-0123456789"


def pytest_configure():
    if Path(__file__).parents[2] / "python" in Path(ktcover.__file__).parents:
        raise pytest.UsageError("ktcover was imported from the source tree; install the wheel")


@contextlib.contextmanager
def serving(folder, *flags):
    log = folder / "log"
    command = [ktcover.find_binary(), "serve", "--bind", "127.0.0.1:0", "--database-url", f"sqlite://{folder}/jobs.db"]
    settings = {name: value for name, value in os.environ.items() if not name.startswith("KTCOVER_")}
    with log.open("w") as out, subprocess.Popen([*command, *flags], stdout=out, stderr=out, env=settings) as process:
        try:
            while not (address := re.search(r"127\.0\.0\.1:[1-9]\d*", log.read_text())):
                assert process.poll() is None, log.read_text()
                time.sleep(0.02)
            yield f"http://{address[0]}"
        finally:
            process.terminate()


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("server")) as url:
        yield url


@pytest.fixture
def locked_server(tmp_path):
    """Its URL and its key."""
    with serving(tmp_path, "--api-keys", KEY) as url:
        yield url, KEY


@pytest.fixture(params=["local", "server"])
def where(request):
    """The options that make a test run once with the command, and once with a service."""
    return {"server": request.getfixturevalue("server")} if request.param == "server" else {}
