"""The README's commands, run as typed, print what it shows."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.app.servers import SCRIPTS

README = Path(__file__).parents[2] / "README.md"
END = "END-OF-COMMAND"


def transcript():
    """(command, output) from the `console` blocks. A command goes on while its lines are indented."""
    blocks = re.findall(r"```console\n(.*?)```", README.read_text(), re.DOTALL)
    return re.findall(r"^\$ (.*\n(?: .*\n)*)((?:[^$].*\n)*)", "".join(blocks), re.MULTILINE)


def comparable(output):
    """Without line breaks, the graph's uid and the count of flows, which are not unique."""
    return re.sub(r'"flows":\d+|"uid":"[^"]*",?', "", re.sub(r"\s+", "", output))


@pytest.mark.skipif(not (shutil.which("curl") and shutil.which("sh")), reason="needs curl and sh")
def test_the_commands_print_what_is_shown(server):
    environment = os.environ | {"LIVECUT_URL": server, "PATH": f"{SCRIPTS}{os.pathsep}{os.environ['PATH']}"}
    commands, shown = zip(*transcript(), strict=True)
    assert sum(command.startswith("curl") for command in commands) >= 4
    script = f"echo {END}\n".join(commands).replace("localhost:8000", server).replace("uv run ", "")
    result = subprocess.run(
        ["sh", "-ec", script], env=environment, capture_output=True, text=True, check=True
    )
    assert list(map(comparable, result.stdout.split(END))) == list(map(comparable, shown))


def test_the_python_example_prints_what_is_shown(capsys):
    (example,) = re.findall(r"```python\n(.*?)```", README.read_text(), re.DOTALL)
    exec(example, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"print.*  # (.*)", example)
