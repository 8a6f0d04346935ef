"""From a file to a table. The format is told by the content, and only broken JSON by its name."""

import re
from pathlib import Path

from crowdprob.data.reading.content import display_name, read_content
from crowdprob.data.reading.decoding import to_utf8
from crowdprob.data.reading.delimited import read_delimited
from crowdprob.data.reading.json_lines import is_json, read_json
from crowdprob.data.reading.options import ReadOptions
from crowdprob.data.reading.size import Budget
from crowdprob.data.reading.table import Table
from crowdprob.errors import InputError


def read_table(
    path: Path, options: ReadOptions, budget: Budget, notes: list[str], *, truths: bool = False
) -> Table:
    name, data = display_name(path), read_content(path, budget)
    if data.startswith(b"PK\x03\x04"):
        from crowdprob.data.reading.workbook import read_workbook

        return read_workbook(data, name, options, budget, truths, notes)
    if data.startswith(b"PAR1") and b"\0" in data:
        from crowdprob.data.reading.parquet import read_parquet

        return read_parquet(data, name, budget)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            f"{name} is an old or password-protected workbook. Save it as plain xlsx or CSV."
        )
    budget.spend(name, len(data))
    data = to_utf8(data, name, options.encoding, notes)
    if not re.search(rb"\S", data):
        raise InputError(f"{name} is empty.")
    if is_json(data) or re.search(r"\.(jsonl|ndjson)(\.gz)?$", name.lower()):
        return read_json(data, name, budget)
    return read_delimited(data, name, options, notes)
