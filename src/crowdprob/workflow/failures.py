"""The causes of a failed run, gathered from the logs, since a cluster's jobs have no terminal."""

import re
from pathlib import Path

from crowdprob.workflow.job import DONE, FAILED, STARTED

UNFINISHED = (
    "It stopped before its end: it was killed, ran out of memory or time, or the disk is full."
)
_STAMP = r"^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d"


def failure_summary(results: Path, since: float) -> str:
    """A paragraph for each job that began a log after the time `since` and did not finish."""
    paragraphs = []
    for log in sorted(results.glob("*/logs/**/*.log")):
        if log.stat().st_mtime < since:
            continue
        text = log.read_text(encoding="utf-8", errors="replace")
        if re.search(rf"{_STAMP} {DONE}\n\Z", text, re.MULTILINE):
            continue
        name = re.match(rf"{_STAMP} {STARTED} (.*)", text)
        cause = re.search(rf"{_STAMP} {FAILED} (.*)", text, re.MULTILINE | re.DOTALL)
        paragraphs.append(
            f"{name[1] if name else log.stem} failed. "
            f"{cause[1].strip() if cause else UNFINISHED}\nLog: {log}"
        )
    advice = "Finished results are kept. Mend the cause, then run again with --rerun-incomplete."
    return "\n\n".join(["", *paragraphs, advice])
