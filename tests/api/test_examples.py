"""The examples of the README and the manual, run in the order of their page."""

import doctest
import re
import shlex
from functools import wraps
from pathlib import Path

import pytest
from typer.main import get_command
from typer.testing import CliRunner

import shopwright
from shopwright.cli.app import app

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)

# The last of two equal flags holds. Only the effort changes, so the examples stay as printed.
QUICK_FLAGS = {
    "solve": ["--time-limit", "1"],
    "replan": ["--time-limit", "1"],
    "pareto": ["--time-limit", "1"],
    "compare": ["--seeds", "1", "--processes", "1"],
    "tune": ["--seeds", "1", "--processes", "1"],
    "reproduce": ["--quick", "--seeds", "1", "--processes", "1"],
}
QUICK_ARGUMENTS = {
    "tune": {"seeds": 1, "processes": 1},
    "reproduce": {"quick": True, "processes": 1},
}


def blocks(page):
    return re.findall(r"^```(\w*)\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)


def commands(block):
    """Each `shopwright` line's arguments, and the exit code that its comment promises."""
    for line in re.findall(r"^(?:\$ )?shopwright (.*)", block.replace("\\\n", " "), re.MULTILINE):
        promised = re.search(r"#.*exit code (\d)", line)
        yield shlex.split(line, comments=True), int(promised[1]) if promised else 0


def quickened(verb, arguments):
    return wraps(verb)(lambda *given, **named: verb(*given, **named | arguments))


def run_commands(block):
    for arguments, code in commands(block):
        finished = CliRunner().invoke(app, [*arguments, *QUICK_FLAGS.get(arguments[0], ())])
        assert finished.exit_code == code, (arguments, finished.exception, finished.output)


def run_console(block):
    ((arguments, _),) = commands(block)
    printed = CliRunner().invoke(app, arguments).stdout
    shown = block.partition("\n")[2]
    assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), printed


def run_python(block, names, capsys):
    capsys.readouterr()
    exec(block, names)
    if promised := re.findall(r"^print\(.*  # (.*)$", block, re.MULTILINE):
        assert capsys.readouterr().out.splitlines() == promised


def run_session(block, names):
    session = doctest.DocTestParser().get_doctest(block, names, "example", None, 0)
    failed, attempted = doctest.DocTestRunner().run(session, clear_globs=False)
    assert attempted
    assert not failed
    names |= session.globs


def run_table(block):
    Path("example.csv").write_text(block, "utf-8")
    assert shopwright.read("example.csv").jobs


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if {"sh", "console", "python", "pycon"} & dict(blocks(page)).keys()],
    ids=lambda page: page.stem,
)
def test_the_examples_run_and_give_what_they_show(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    names = {}
    runners = {
        "sh": run_commands,
        "console": run_console,
        "python": lambda block: run_python(block, names, capsys),
        "pycon": lambda block: run_session(block, names),
        "csv": run_table,
    }
    for verb, arguments in QUICK_ARGUMENTS.items():
        if f"shopwright.{verb}(" in page.read_text("utf-8"):
            monkeypatch.setattr(shopwright, verb, quickened(getattr(shopwright, verb), arguments))
    for language, block in blocks(page):
        if language in runners:
            runners[language](block)


def test_every_command_that_is_shown_has_those_flags():
    known = get_command(app).commands
    shown = [line for page in PAGES for _, block in blocks(page) for line, _ in commands(block)]
    assert {name for name, *_ in shown} <= known.keys()
    for name, *arguments in shown:
        flags = {flag for parameter in known[name].params for flag in parameter.opts}
        assert {word for word in arguments if word.startswith("--")} <= flags, name


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def leads_somewhere(page, link):
    name, _, anchor = link.partition("#")
    target = page.parent / name if name else page
    return target.exists() and (not anchor or anchor in anchors(target))


@each_page
def test_every_link_leads_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)]+)\)", page.read_text("utf-8"))
    assert [link for link in links if not leads_somewhere(page, link)] == []


def test_every_file_that_the_architecture_names_exists():
    text = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    named = re.findall(r"`([\w.]+/[\w./]+)`", text)
    assert named
    assert [name for name in named if not (ROOT / name).exists()] == []
