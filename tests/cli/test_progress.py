import io
import sys
import threading

import pytest

from crowdprob.cli import progress


class Screen(io.StringIO):
    def __init__(self, terminal):
        super().__init__()
        self.terminal, self.drawn = terminal, threading.Event()

    def isatty(self):
        return self.terminal

    def write(self, text):
        if "Writing" in text:
            self.drawn.set()
        return super().write(text)


def test_long_work_shows_its_step_on_a_terminal(monkeypatch):
    monkeypatch.setattr(progress, "DELAY", 0)
    monkeypatch.setattr(sys, "stderr", screen := Screen(terminal=True))
    with progress.progress(2) as step:
        step("Reading")
        step("Writing")
        assert screen.drawn.wait(60)
    assert "1/2 steps" in screen.getvalue()


@pytest.mark.parametrize(("terminal", "delay"), [(False, 0), (True, 600)])
def test_a_log_and_short_work_get_no_bar(terminal, delay, monkeypatch):
    monkeypatch.setattr(progress, "DELAY", delay)
    monkeypatch.setattr(sys, "stderr", screen := Screen(terminal))
    with progress.progress(1) as step:
        step("Writing")
    assert screen.getvalue() == ""
