"""The package is installed, and the variable ECONSPEED names the tool. `tests/run python` sees to both."""

import json
import os
import subprocess

import pytest


@pytest.fixture(autouse=True)
def fresh_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def tool():
    def run(*args, as_json=True):
        command = [os.environ["ECONSPEED"], *map(str, args), *(["--json"] if as_json else [])]
        printed = subprocess.run(command, capture_output=True, text=True, timeout=60).stdout
        return json.loads(printed) if as_json else printed

    return run
