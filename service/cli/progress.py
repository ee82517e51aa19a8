"""A progress bar on a terminal's standard error, for work that takes more than a moment."""

import sys
import threading
import time
from typing import Self

_QUIET_SECONDS, _TICK_SECONDS, _WIDTH = 0.7, 0.1, 30


class ProgressLine:
    """Until a share is known, and once it is 1, a mark moves along to show that work goes on."""

    def __init__(self) -> None:
        self._share: float | None = None
        self._is_over, self._painter = threading.Event(), threading.Thread(target=self._paint)

    def show(self, share: float) -> None:
        self._share = share

    def __enter__(self) -> Self:
        if sys.stderr.isatty():
            self._painter.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._is_over.set()
        if self._painter.ident:
            self._painter.join()

    def _paint(self) -> None:
        began, line = time.monotonic(), ""
        self._is_over.wait(_QUIET_SECONDS)
        while not self._is_over.wait(_TICK_SECONDS):
            seconds, share = time.monotonic() - began, self._share
            if share is None or share == 1:
                bar, said = "-" * (int(10 * seconds) % _WIDTH) + "#", "working"
            else:
                bar, said = "#" * int(share * _WIDTH), f"{share:.0%}"
            line = f"[{bar:-<{_WIDTH}}] {said:>7} {seconds:4.0f} s"
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
        if line:
            print(f"\r{' ' * len(line)}\r", end="", file=sys.stderr, flush=True)
