"""The error that users are meant to read."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Bad data or settings. The message says where and why, and is shown without a traceback."""


def unknown_name(kind: str, name: object, valid: Iterable[str]) -> InputError:
    """An error for a misspelt name that offers the nearest valid one."""
    choices = sorted(valid)
    if not choices:
        return InputError(f"Unknown {kind} {name!r}: there are none to choose from.")
    nearest = get_close_matches(str(name).lower(), choices, n=1, cutoff=0)[0]
    return InputError(
        f"Unknown {kind} {name!r}. Did you mean {nearest!r}? Valid: {', '.join(choices)}."
    )
