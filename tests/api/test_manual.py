import re
from pathlib import Path

from typer.main import get_command

import shopwright
from shopwright.cli.app import app

DOCS = Path(__file__).resolve().parents[2] / "docs"


def test_every_public_name_is_in_the_manual():
    quoted = re.findall(r"`(\w+)", (DOCS / "python.md").read_text(encoding="utf-8"))
    assert not set(shopwright.__all__) - set(quoted)


def test_the_manual_has_exactly_the_flags_of_the_commands():
    commands = get_command(app).commands.values()
    flags = {flag for command in commands for taken in command.params for flag in taken.opts}
    told = set(re.findall(r"--[a-z][a-z-]*", (DOCS / "commands.md").read_text(encoding="utf-8")))
    assert told - {"--help", "--version"} == {flag for flag in flags if flag.startswith("--")}
