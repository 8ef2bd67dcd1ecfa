"""Runs commands in a folder of their own."""

import io
from pathlib import Path

import pandas as pd
import pytest

from tests.released.product import exit_code


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Gives a function that runs a command, and returns its CSV as a table and its messages."""
    monkeypatch.chdir(tmp_path)

    def run(command, *, hives=None, code=0):
        if hives is not None:
            Path("hives.csv").write_bytes(hives.encode() if isinstance(hives, str) else hives)
            command += " --input hives.csv"
        assert exit_code([*command.split(), *([] if " -o " in command else ["-o", "-"])]) == code
        output, messages = capsys.readouterr()
        if not output:
            return None, messages
        table = pd.read_csv(io.StringIO(output))
        return table, messages

    return run
