import pytest

from shopwright.runs.children import Child, ChildDiedError

PROGRAM = """
import os, sys, time
from shopwright.runs.children import serve
serve(lambda expression, send: send(eval(expression)))
"""


@pytest.fixture
def child(tmp_path, monkeypatch):
    (tmp_path / "evaluating.py").write_text(PROGRAM)
    monkeypatch.syspath_prepend(tmp_path)
    child = Child("evaluating", COLOUR="blue")
    yield child
    child.end()
    assert not child.alive


def test_what_a_child_prints_or_reads_does_not_touch_the_pipes(child):
    for expression in ("os.write(1, b'noise')", "sys.stdin.read()", "os.environ['COLOUR']"):
        child.send(expression)
    assert [next(child.answers()) for _ in range(3)] == [5, "", "blue"]


def test_a_crash_comes_after_the_earlier_answers_and_tells_its_cause_to_all_who_ask(child):
    child.send("6 * 7")
    child.send("1 / 0")
    assert next(child.answers()) == 42
    for _ in range(2):
        with pytest.raises(ChildDiedError, match=r"exit code 1 \(ZeroDivisionError"):
            next(child.answers())


def test_a_busy_child_blocks_neither_a_large_request_nor_a_caller_that_gives_up(child):
    child.send("time.sleep(10**6)")
    child.send(" " * 10**7)
    patience = iter([True, True, False])
    assert list(child.answers(lambda: next(patience))) == []
    assert child.alive
