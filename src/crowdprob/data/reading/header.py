"""Finding the header among a file's first rows."""

from collections.abc import Sequence
from dataclasses import fields

from crowdprob.data.reading.cells import clean
from crowdprob.data.reading.names import roles_of, simplify
from crowdprob.data.reading.options import ReadOptions

HEAD_ROWS = 40
_COLUMN_OPTIONS = [each.name for each in fields(ReadOptions) if each.name.endswith("_column")]


def familiarity(row: Sequence[str], options: ReadOptions) -> int:
    """How many cells name a column that the reader looks for."""
    given = {simplify(name) for key in _COLUMN_OPTIONS if (name := getattr(options, key))}
    return sum(bool(roles_of(cell)) or simplify(cell) in given for cell in set(row[:200]))


def find_header(rows: Sequence[Sequence[str]], options: ReadOptions) -> int | None:
    """The header's index, after any title. None if no row has two cells."""
    if rows and len(rows[0]) > 2 and familiarity(rows[0], options) > 2:
        return 0
    sizes = [sum(bool(cell.strip()) for cell in row) for row in rows]
    widest = max(sizes, default=0)
    candidates = [index for index, size in enumerate(sizes) if size >= 2]
    if not candidates:
        return None
    known = {index: familiarity(rows[index], options) for index in candidates}
    # A wide table's header may lack a name for its first column.
    full = next(
        index
        for index in candidates
        if sizes[index] > 0.75 * widest
        or (sizes[index] == widest - 1 and not clean(rows[index][0]))
        or (known[index] and sizes[index] > max(2, widest / 2))
    )
    if known[full] and sizes[full] > 2:
        return full
    if not known[full] and _names_blocks(rows[full], rows[full + 1 : full + 2]):
        return full + 1
    return next((index for index in candidates if known[index] >= 2), full)


def _names_blocks(row: Sequence[str], below: Sequence[Sequence[str]]) -> bool:
    """Whether a row only groups the columns, above a header that starts with a column of ids."""
    over_ids = any(roles_of(each[0]) & {"claim", "peer"} for each in below if each)
    return over_ids and not clean(row[0])


def title_note(name: str, above: Sequence[Sequence[str]]) -> list[str]:
    if any(cell.strip() for row in above for cell in row):
        return [f"Skipped the title of {name}: its header is row {len(above) + 1}."]
    return []
