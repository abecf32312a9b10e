import os
import subprocess
from pathlib import Path

import pytest

import landau_grid as lg

ROOT = Path(__file__).parents[2]
MAIN = ROOT / "dist/app/cli/main.js"
os.environ["LANDAU_BIN"] = str(MAIN)
os.environ["PYTHONPATH"] = str(Path(lg.__file__).parents[1])


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def landau():
    def run(*words, check=True):
        command = ["node", MAIN, *words]
        return subprocess.run(command, capture_output=True, text=True, check=check)

    return run


@pytest.fixture
def root():
    return ROOT
