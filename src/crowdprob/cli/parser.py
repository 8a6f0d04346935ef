"""The commands, their options and their help."""

import argparse
import json
import re
from dataclasses import fields
from typing import Any

from crowdprob import __version__
from crowdprob.data.reading.options import ReadOptions

DEFAULT_ALGORITHM = "latent_evidence"

_EXAMPLES = """\
examples:
  crowdprob infer ratings.csv                      each claim's probability
  crowdprob infer ratings.csv --truth answers.csv  recalibrated on the truths that you know
  crowdprob algorithms                             the methods, and when to use each
  crowdprob run --config ratings=ratings.csv       the whole study, with figures and a report

Each command has its own --help."""

_INFER = """\
Print each claim's probability as CSV, with a summary on standard error.

The simplest input has a row per rating:

  claim,peer,rating
  c1,p1,0.9
  c1,p2,0.7
  c2,p1,0.2

Tables with a row per peer or per claim work too, as Google Forms and Qualtrics export them."""

_INFER_EXAMPLES = """\
examples:
  crowdprob infer ratings.csv > probabilities.csv
  crowdprob infer ratings.xlsx --truth answers.csv --output result.xlsx --peers peers.csv
  crowdprob infer qualtrics.csv --rating-columns 'Q5_*' --scale 1-7
  crowdprob infer 'responses/*.csv' --repeats last
  crowdprob infer trials.csv --claim-column stim --rating-column slider --where wave=2
  crowdprob infer votes.csv --algorithm dawid_skene --param prior=learn"""

_RUN = """\
Run the Snakemake workflow, writing to results/ in the current folder.

Options go to Snakemake. Without --cores, --jobs, --profile or --executor it uses all cores.

examples:
  crowdprob run --cores 2                                     every figure, on simulated ratings
  crowdprob run --config ratings=mine.csv truth=answers.csv   the study on your own ratings
  crowdprob run --dry-run                                     what would be done
  crowdprob run --profile slurm                               on a Slurm cluster"""


def build_parser() -> argparse.ArgumentParser:
    style: dict[str, Any] = {
        "formatter_class": argparse.RawDescriptionHelpFormatter,
        "allow_abbrev": False,
    }
    parser = argparse.ArgumentParser(
        prog="crowdprob",
        description="Turn many people's ratings of claims into calibrated probabilities.",
        epilog=_EXAMPLES,
        **style,
    )
    parser.add_argument("--version", action="version", version=f"crowdprob {__version__}")
    commands = parser.add_subparsers(dest="command", title="commands", metavar="COMMAND")
    infer = commands.add_parser(
        "infer",
        help="give each claim's probability",
        usage="crowdprob infer FILE [options]",
        description=_INFER,
        epilog=_INFER_EXAMPLES,
        **style,
    )
    _add_infer_options(infer)
    _add_reader_options(infer)
    commands.add_parser("algorithms", help="list the methods, and when to use each")
    commands.add_parser(
        "run",
        help="run the whole study",
        usage="crowdprob run [snakemake options]",
        description=_RUN,
        **style,
    )
    return parser


def with_negative_scale(argv: list[str]) -> list[str]:
    """Attach a value such as -3..3 to --scale, since argparse would take it for an option."""
    attached: list[str] = []
    for argument in argv:
        if attached[-1:] == ["--scale"] and re.match(r"-[\d.]", argument):
            attached[-1] += f"={argument}"
        else:
            attached.append(argument)
    return attached


def _add_infer_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "ratings",
        metavar="FILE",
        help="CSV, TSV, xlsx, Parquet or JSON Lines, gzipped or not; a folder or a quoted pattern "
        "of such files; or - for standard input",
    )
    add("--truth", metavar="FILE", help="the known truths, in the columns claim and truth")
    add("-o", "--output", metavar="FILE", help="write to .csv, .tsv, .xlsx or .parquet instead")
    add("--peers", metavar="FILE", help="write each peer's count, reliability, bias and confidence")

    add = parser.add_argument_group("method").add_argument
    add("--algorithm", metavar="NAME", default=DEFAULT_ALGORITHM, help="default: %(default)s")
    add(
        "--param",
        metavar="NAME=VALUE",
        type=_parameter,
        action="append",
        default=[],
        help="a parameter of the algorithm (repeatable)",
    )
    add("--seed", metavar="N", type=_count, default=0, help="for all that is random (default: 0)")
    add(
        "--max-failed-checks",
        metavar="N",
        type=_count,
        default=0,
        help="exclude peers who fail more attention checks than this (default: 0)",
    )
    add(
        "--min-completion",
        metavar="SHARE",
        type=_share,
        default=0.0,
        help="exclude peers who rated a smaller share of the claims, from 0 to 1 (default: 0)",
    )


def _add_reader_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading (needed only where the file leaves it unclear)")
    for field in fields(ReadOptions):
        about = field.metadata
        group.add_argument(
            f"--{field.name.replace('_', '-')}",
            metavar=about["metavar"],
            action="append" if about["many"] else "store",
            help=about["help"] + (" (repeatable)" if about["many"] else ""),
        )


def _parameter(text: str) -> tuple[str, Any]:
    name, equals, value = (part.strip() for part in text.partition("="))
    if not (name and equals):
        raise argparse.ArgumentTypeError(f"takes NAME=VALUE, such as bins=5, not {text!r}")
    for parse in (int, float, json.loads):
        try:
            return name, parse(value)
        except ValueError:
            continue
    return name, value


def _count(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"takes a whole number of at least 0, not {text!r}")
    return int(text)


def _share(text: str) -> float:
    try:
        if 0 <= (share := float(text)) <= 1:
            return share
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"takes a share from 0 to 1, such as 0.8, not {text!r}")
