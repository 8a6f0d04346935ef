"""The entry point: choose a command, and turn its failures into messages."""

import os
import sys
from collections.abc import Sequence

from crowdprob.cli.parser import build_parser, with_negative_scale
from crowdprob.errors import InputError

FAILED, INTERRUPTED, CLOSED_PIPE = 1, 130, 141
_STDOUT = 1


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit code."""
    try:
        code = _dispatch(list(sys.argv[1:] if argv is None else argv))
        sys.stdout.flush()
        return code
    except BrokenPipeError:
        _discard_output()
        return CLOSED_PIPE
    except KeyboardInterrupt:
        return INTERRUPTED
    except InputError as error:
        message = str(error)
    except OSError as error:
        _discard_output()
        message = f"{error.filename or 'Standard output'}: {error.strerror or error}."
    except MemoryError:
        message = "There is not enough memory for this input."
    print(f"Error: {message}", file=sys.stderr)
    return FAILED


def _dispatch(argv: list[str]) -> int:
    if argv[:1] == ["run"] and argv[1:] not in (["-h"], ["--help"]):
        from crowdprob.cli.run import run_workflow

        return run_workflow(argv[1:])
    parser = build_parser()
    arguments = parser.parse_args(with_negative_scale(argv))
    if arguments.command == "infer":
        from crowdprob.cli.infer import run_inference

        run_inference(arguments)
    elif arguments.command == "algorithms":
        from crowdprob.cli.algorithms import describe_algorithms

        print(describe_algorithms())
    else:
        parser.print_help()
    return 0


def _discard_output() -> None:
    """Otherwise Python tries again at exit to write what it could not, and complains."""
    if sys.stdout is sys.__stdout__:
        os.dup2(os.open(os.devnull, os.O_WRONLY), _STDOUT)
