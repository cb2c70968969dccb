"""Fixtures for the tests of the command line. The functions are in support/program.py."""

import json

import pytest


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def write_json(tmp_path):
    """Writes a JSON file, such as an experiment, into the test's folder, and returns its path."""

    def write(content, name="experiment.json"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(content, indent=1))
        return path

    return write
