"""Parquet files."""

import pyarrow as pa
import pyarrow.parquet as pq

from crowdprob.data.format import FORMAT_KEY, FORMAT_VERSION
from crowdprob.data.reading.cells import clean
from crowdprob.data.reading.size import Budget
from crowdprob.data.reading.table import Table
from crowdprob.errors import InputError


def read_parquet(data: bytes, name: str, budget: Budget) -> Table:
    try:
        file = pq.ParquetFile(pa.BufferReader(data))
        about, schema = file.metadata, file.schema_arrow
        version = (schema.metadata or {}).get(FORMAT_KEY, FORMAT_VERSION)
        if version != FORMAT_VERSION:
            raise InputError(
                f"{name} is in crowdprob's format {version.decode(errors='replace')}, but this "
                f"version reads format {FORMAT_VERSION.decode()}."
            )
        flat = [field.name for field in schema if not pa.types.is_nested(field.type)]
        stored = sum(about.row_group(i).total_byte_size for i in range(about.num_row_groups))
        budget.check(name, stored, len(data))
        # Runs of equal values take almost no room in the file, but do in memory.
        budget.spend(name, max(stored, 8 * about.num_rows * len(flat)))
        budget.check(name, about.num_rows * len(flat), len(data))
        # As dictionaries, repeated texts are held once.
        file = pq.ParquetFile(pa.BufferReader(data), read_dictionary=flat)
        table = file.read(list(dict.fromkeys(flat)), use_threads=False)
        columns = [_readable(column) for column in table.columns]
    except (pa.ArrowException, OSError) as error:
        raise InputError(f"{name} is a damaged Parquet file: {error}") from None
    header = tuple(map(clean, table.column_names))
    return Table(name, header, columns, range(1, table.num_rows + 1))


def _readable(column: pa.ChunkedArray) -> pa.ChunkedArray:
    """The column if its cells can be shown as text, and otherwise their Python forms."""
    kind = column.type
    if pa.types.is_null(kind):
        return column.cast(pa.large_string())
    if pa.types.is_float16(kind):
        return column.cast(pa.float32())
    if pa.types.is_primitive(kind) or pa.types.is_decimal(kind):
        return column
    try:
        for chunk in column.chunks:
            (chunk.dictionary if pa.types.is_dictionary(kind) else chunk).cast(pa.large_string())
        if not isinstance(kind, pa.BaseExtensionType):
            return column
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        pass
    cells = [None if cell is None else str(cell) for cell in column.to_pylist()]
    return pa.chunked_array([cells], pa.large_string())
