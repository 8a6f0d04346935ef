"""Where results go: never over an input, and all of them or none."""

import sys
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

import pandas as pd

from crowdprob.data.export import check_suffix, delimited, has_formulas, write_as
from crowdprob.data.reading.sources import STDIN, expand
from crowdprob.errors import InputError
from crowdprob.files import atomic

# A table and its file, or None for standard output.
Output = tuple[pd.DataFrame, Path | None]


def check_targets(targets: Sequence[Path], sources: Sequence[str]) -> None:
    """Refuse, before the work starts, a file that can't or must not be written."""
    if len({target.resolve() for target in targets}) < len(targets):
        raise InputError(f"--output and --peers are the same file, {targets[0]}.")
    for target in targets:
        if target.is_dir():
            raise InputError(f"Can't write {target}: it is a folder.")
        if target.exists() and any(_is_among(target, source) for source in sources):
            raise InputError(f"{target} is an input, and would be overwritten. Use another name.")
        check_suffix(target)
        if not target.parent.is_dir():
            raise InputError(f"Can't write {target}: there is no folder {target.parent}.")


def _is_among(target: Path, source: str) -> bool:
    files = [Path("/dev/stdin")] if source == STDIN else expand(source)
    return any(file.exists() and target.samefile(file) for file in files)


def write_files(outputs: Sequence[Output]) -> None:
    """No file takes its name until all are written."""
    with ExitStack() as stack:
        for table, path in outputs:
            if path is not None:
                try:
                    write_as(table, stack.enter_context(atomic(path)), check_suffix(path))
                except OSError as error:
                    raise InputError(f"Can't write {path}: {error.strerror or error}.") from None


def print_table(table: pd.DataFrame) -> None:
    """CSV in UTF-8, whatever the terminal's encoding."""
    sys.stdout.flush()
    sys.stdout.buffer.writelines(delimited(table, ","))
    sys.stdout.buffer.flush()


def output_notes(outputs: Sequence[Output]) -> list[str]:
    notes = [f"Wrote {path}." for _, path in outputs if path is not None]
    if any(
        has_formulas(table)
        for table, path in outputs
        if path is None or check_suffix(path) in (".csv", ".tsv")
    ):
        notes.append(
            "Text that a spreadsheet would run as a formula has an apostrophe in front. "
            "Output to .xlsx or .parquet leaves it as it is."
        )
    return notes
