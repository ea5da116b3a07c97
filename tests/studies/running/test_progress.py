import io
import re
import sys
from contextlib import closing

import pytest

from shopwright.studies.running.progress import ProgressBar


def shown_by_a_study(monkeypatch, on_terminal, shown=True):
    screen = io.StringIO()
    screen.isatty = lambda: on_terminal
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setenv("TERM", "xterm")
    with closing(ProgressBar(3, 1, shown)) as bar:
        for remark in ("", "waiting", "waiting"):
            bar.tell(remark)
        bar.advance()
        bar.advance()
    return screen.getvalue()


def test_a_log_gets_news_once_and_the_end(monkeypatch):
    text = re.sub(r"\d:\d\d:\d\d", "T", shown_by_a_study(monkeypatch, on_terminal=False))
    assert text == "1/3 runs, T gone, -:--:-- left, waiting\n3/3 runs, T gone, T left\n"


def test_a_terminal_gets_every_step_on_one_line(monkeypatch):
    text = shown_by_a_study(monkeypatch, on_terminal=True)
    assert all(words in text for words in ("loading or compiling", "2/3 runs", "3/3 runs"))
    assert text.count("\n") == 1


@pytest.mark.parametrize("on_terminal", [False, True])
def test_a_quiet_study_shows_nothing(monkeypatch, on_terminal):
    assert not shown_by_a_study(monkeypatch, on_terminal, shown=False)
