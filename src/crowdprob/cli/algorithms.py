"""`crowdprob algorithms`: the methods, and when to use each."""

from dataclasses import fields

from crowdprob.algorithms.loading import load_algorithm
from crowdprob.algorithms.registry import ALGORITHMS

_TRUTHS = {
    "none": "Learns nothing.",
    "optional": "Learns with or without truths.",
    "required": "Needs truths.",
}


def describe_algorithms() -> str:
    lines = []
    for name, entry in ALGORITHMS.items():
        algorithm = load_algorithm(name, {})
        defaults = [f"{each.name}={getattr(algorithm, each.name)}" for each in fields(algorithm)]
        parameters = f" Parameters: {', '.join(defaults)}" if defaults else ""
        lines += [name, f"    {entry.use}", f"    {_TRUTHS[algorithm.labels]}{parameters}"]
    return "\n".join([*lines, "", "Use one with: crowdprob infer FILE --algorithm NAME"])
