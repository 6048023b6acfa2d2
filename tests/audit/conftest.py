import shutil
from pathlib import Path

import pytest
from support import EXAMPLES

import railrisk


@pytest.fixture(scope="session")
def made(tmp_path_factory):
    path = tmp_path_factory.mktemp("made") / "report.pdf"
    railrisk.allocate(EXAMPLES / "remote-control" / "study.toml").write(path)
    return path


@pytest.fixture
def report(made):
    return Path(shutil.copy(made, "report.pdf"))
