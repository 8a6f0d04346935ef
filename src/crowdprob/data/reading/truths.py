"""A file of truths, with whatever else it says about the claims."""

from pathlib import Path

from crowdprob.data.reading.cells import EMPTY, numbers, texts
from crowdprob.data.reading.claims import Claims, describe_claims
from crowdprob.data.reading.columns import ABOUT_CLAIMS, Columns, find_named, no_such_column
from crowdprob.data.reading.formats import read_table
from crowdprob.data.reading.ids import number_ids
from crowdprob.data.reading.options import ReadOptions
from crowdprob.data.reading.records import Part, Records
from crowdprob.data.reading.selection import nothing_selected, wanted_rows
from crowdprob.data.reading.size import Budget
from crowdprob.data.reading.table import Table
from crowdprob.errors import InputError


def read_key(
    files: list[Path], options: ReadOptions, notes: list[str], *, alone: bool = False
) -> Claims:
    """Unless it is read `alone`, options may name columns that only the ratings have."""
    budget = Budget(options.max_size_mb)
    tables = [read_table(file, options, budget, notes, truths=True) for file in files]
    parts = [_part(table, options, alone) for table in tables]
    if not any(map(len, parts)) and any(len(table.rows) for table in tables):
        raise nothing_selected(tables, options)
    notes.append(f"Read {parts[0].table.name} for truths, with {parts[0].description}.")
    records = Records(parts)
    ids = texts(records.column("claim"))
    used = ids.filled()
    if "truth" in records:
        given = numbers(records.column("truth"), options.missing).kind != EMPTY
        if (orphan := given & ~used).any():
            raise InputError(f"The truth {records.show(orphan.argmax(), 'truth')} has no claim.")
        if not given.any():
            notes.append(f"Warning: {parts[0].table.name} holds no truths.")
    return describe_claims(records, *number_ids(ids, used), options, notes)


def _part(table: Table, options: ReadOptions, alone: bool) -> Part:
    if (name := options.truth_claim_column) and find_named(table, name) is None:
        raise no_such_column(table, name, "truth_claim_column")
    columns = Columns(table.keep(wanted_rows(table, options, strict=alone)), options, truths=True)
    columns.require("claim")
    # In a table of ratings, a "label" or an "answer" is a peer's and not the truth.
    columns.truths = not columns.candidates("peer") or len(table.header) == 2
    columns.choose_all(ABOUT_CLAIMS[1:])
    only_describes = len(columns.chosen) > 1 and not columns.unused()
    if alone or not only_describes:
        columns.require("truth")
    return Part.of_rows(columns, columns.describe())
