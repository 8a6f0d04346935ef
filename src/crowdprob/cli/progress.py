"""A progress bar that appears only on a terminal, and only once the work has taken a while."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

DELAY = 2.0
_TICK = 0.5


@contextmanager
def progress(n_steps: int) -> Iterator[Callable[[str], None]]:
    """Yield a function to call with the name of each step as it starts."""
    steps: list[str] = []
    finished, start = threading.Event(), time.monotonic()

    def draw() -> None:
        if finished.wait(DELAY):
            return
        from tqdm import tqdm

        layout = "{desc} |{bar}| {n}/{total} steps{postfix}"
        with tqdm(total=n_steps, bar_format=layout, leave=False, file=sys.stderr) as bar:
            while not finished.is_set():
                bar.n = max(len(steps) - 1, 0)
                bar.set_description_str("".join(steps[-1:]), refresh=False)
                bar.set_postfix_str(f"{time.monotonic() - start:.0f} s")
                finished.wait(_TICK)

    # A thread of its own keeps the clock running during a long step.
    thread = threading.Thread(target=draw, daemon=True)
    if sys.stderr.isatty():
        thread.start()
    try:
        yield steps.append
    finally:
        finished.set()
        if thread.is_alive():
            thread.join()
