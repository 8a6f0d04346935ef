"""Digests of the code that a job runs. Snakemake does not follow imports, so this does."""

import ast
import hashlib
from functools import cache
from importlib.metadata import version
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
# A new numpy may draw other random numbers, and fits are only comparable on the same draws.
LIBRARIES = ("numpy", "scipy", "pandas")


@cache
def source_digest(script: Path, *modules: str) -> str:
    """Covers `script`, the `modules` that it loads by name, and all they import of the package."""
    found, waiting = set(), [*modules, *_read(script)[1]]
    while waiting:
        path = _file(waiting.pop())
        if path and path not in found:
            found.add(path)
            waiting += _read(path)[1]
    parts = [_read(path)[0] for path in (script, *sorted(found))]
    return hashlib.sha256(" ".join([*parts, *_versions()]).encode()).hexdigest()[:16]


@cache
def _versions() -> list[str]:
    return [version(library) for library in LIBRARIES]


@cache
def _file(module: str) -> Path | None:
    """None for what is outside the package, and for its `__init__` files, which hold no logic."""
    top, *rest = module.split(".")
    path = PACKAGE.joinpath(*rest).with_suffix(".py")
    return path if top == PACKAGE.name and rest and path.is_file() else None


@cache
def _read(path: Path) -> tuple[str, list[str]]:
    """A file's checksum, and every name that it imports and that could be a module."""
    text, names = path.read_bytes(), []
    waiting: list[ast.AST] = [ast.parse(text, path)]
    while waiting:
        node = waiting.pop()
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            names += [str(node.module), *(f"{node.module}.{alias.name}" for alias in node.names)]
        else:  # No import can hide in an expression.
            waiting += [
                each for each in ast.iter_child_nodes(node) if not isinstance(each, ast.expr)
            ]
    return hashlib.sha256(text).hexdigest(), names
