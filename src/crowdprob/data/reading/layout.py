"""Telling a table's layout."""

from crowdprob.data.reading.columns import Columns
from crowdprob.data.reading.long import read_long
from crowdprob.data.reading.options import ReadOptions
from crowdprob.data.reading.records import Part
from crowdprob.data.reading.selection import wanted_rows
from crowdprob.data.reading.table import Table


def read_part(table: Table, options: ReadOptions, file_peer: str | None, notes: list[str]) -> Part:
    return read_long(Columns(table.keep(wanted_rows(table, options)), options), file_peer)
