"""Numbering claims and peers in the order that they first appear."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from crowdprob.data.reading.cells import Texts


def number_ids(cells: Texts, used: np.ndarray) -> tuple[np.ndarray, pa.Array]:
    """Each record's number, -1 where it is not `used`, and the ids that they stand for."""
    order = pc.unique(cells.codes if used.all() else cells.codes[used]).to_numpy()
    numbers = np.full(len(cells.values), -1, dtype=np.int32)
    numbers[order] = np.arange(len(order))
    codes = numbers[cells.codes]
    codes[~used] = -1
    return codes, cells.values.take(order)


def loose(name: str) -> str:
    """An id without the differences that typing and spreadsheets make: "007" is like "7.0"."""
    plain = " ".join(name.casefold().lstrip("'").split())
    number = re.fullmatch(r"0*(\d+?)(?:[.,]0+)?", plain)
    return number[1] if number else plain


def lookalike_note(ids: pa.Array, noun: str) -> list[str]:
    """Ids that differ only in case stay apart, but may be a slip."""
    lower = pc.utf8_lower(ids)
    if lower.equals(ids):
        return []
    groups = lower.dictionary_encode().indices.to_numpy()
    sizes = np.bincount(groups)
    if sizes.max() == 1:
        return []
    one, two = ids.take(np.flatnonzero(groups == sizes.argmax())[:2]).to_pylist()
    return [f"Warning: {one!r} and {two!r} differ only in case, and were kept as two {noun}s."]
