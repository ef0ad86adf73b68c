"""Settings, as `livecut serve` takes them."""

import re
from dataclasses import fields
from pathlib import Path

import pytest

from app.cli import main
from app.runtime.settings import Settings

MANUAL = Path(__file__).parents[3] / "docs" / "operations.md"


@pytest.fixture
def start(monkeypatch):
    """Returns the settings that the server would run with, or the exit status."""

    def run(flags="", **variables):
        started = []
        with monkeypatch.context() as patch:
            patch.setattr("app.runtime.server.serve", started.append)
            for name, value in variables.items():
                patch.setenv(f"LIVECUT_{name.upper()}", str(value))
            status = main(["serve", *flags.split()])
        return started[0] if started else status

    return run


def test_the_defaults_keep_to_this_machine(start):
    assert start() == start(token="") == Settings(host="127.0.0.1", port=8000)


@pytest.mark.parametrize("setting", fields(Settings), ids=lambda setting: setting.name)
def test_each_is_a_flag_and_a_variable_and_is_documented(start, setting):
    name, flag = setting.name, f"--{setting.name.replace('_', '-')}"
    value = {"log_level": "debug", "log_format": "text", "cors_origin": "http://a"}.get(name, "77")
    by_flag = start(flag if setting.type is bool else f"{flag} {value}")
    assert by_flag == start(**{name: 1 if setting.type is bool else value})
    assert getattr(by_flag, name) != setting.default
    row = re.findall(rf"^\| `{flag}[ `].*", MANUAL.read_text(), re.MULTILINE)[0]
    if type(setting.default) in (int, float):
        assert f"| {setting.default:.0f}" in row.replace(",", "")


def test_a_flag_overrules_a_variable_that_it_excludes(start):
    assert start("--memory", data="/data") == start(memory=1, data="/data") == Settings(memory=True)
    assert start("--data here", memory=1) == Settings(data=Path("here"))
    assert start("--no-auth", token="a", read_token="b") == Settings(no_auth=True)
    assert start("--token a", no_auth=1) == Settings(token="a")


@pytest.mark.parametrize(
    ("flags", "variables", "naming"),
    [
        ("--memory --data here", {}, "not both"),
        ("", {"no_auth": 1, "token": "secret"}, "not both"),
        ("--token=", {}, "--token"),
        ("--token secreté", {}, "ASCII"),
        ("--token secret --read-token secret", {}, "differ"),
        ("--cors-origin example.org", {}, "--cors-origin"),
        ("--cors-origin https://example.org/page", {}, "--cors-origin"),
        ("--allow-host http://example.org", {}, "--allow-host"),
        ("--max-read-seconds nan", {}, "--max-read-seconds"),
        ("", {"max_levels": 0}, "--max-levels"),
    ],
)
def test_wrong_settings_stop_the_start(start, capsys, flags, variables, naming):
    assert start(flags, **variables) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert naming in line
    assert "secret" not in line
