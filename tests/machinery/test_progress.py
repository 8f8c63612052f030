import io
import sys
import threading

from exactfls.machinery import progress


def test_long_work_shows_on_a_terminal(monkeypatch):
    shown = threading.Event()

    class Terminal(io.StringIO):
        def isatty(self):
            return True

        def flush(self):
            shown.set()

    monkeypatch.setattr(sys, "stderr", Terminal())
    with progress.progress("quick"):
        pass
    assert sys.stderr.getvalue() == ""
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    with progress.progress("inverting", 4):
        shown.wait(60)
    assert "exactfls: inverting 0%" in sys.stderr.getvalue()


def test_the_progress_line_gives_the_time_left(monkeypatch):
    monkeypatch.setattr(progress.time, "monotonic", lambda: 160.0)
    assert str(progress.Task("solving", total=100, done=20, started=100.0)) == "solving 20%, about 4 min left"
    assert (
        str(progress.Task("eliminating", 100, is_steady=False, done=20, started=100.0)) == "eliminating 20%"
    )
