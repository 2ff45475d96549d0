"""The `eurorules` command."""

from __future__ import annotations

import argparse
import gc
import importlib
import io
import os
import sys
from collections.abc import Sequence

from ..errors import EurorulesError
from ..version import VERSION
from .terminal import BAD_INPUT, complain

# Each is a module here, with `add_arguments(parser)` and `run(options)`. Only the one in use is imported.
COMMANDS = {
    "check": "check member files (.toml) or schedules (.csv, .xlsx)",
    "explain": "show a rule or a clause: where it stands, what it uses, what uses it",
    "list": "list the codes, annexes, sections, grades or inputs",
    "compare": "check one member under several variants, and show where they part",
    "diff": "show the rules that differ between two variants",
    "verify": "show that rules are right: worked examples, proofs, properties, coverage, mutation",
    "optimise": "find the best design of a study",
}
_OTHER_SPELLINGS = {"optimize": "optimise"}
_INTERRUPTED = 130


def program() -> int:
    """`main`, as a process of its own."""
    # A run is short and makes little garbage, so looking for it often, and once more on leaving, only costs time.
    gc.set_threshold(100_000)
    status = main()
    gc.freeze()
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    # Python gives None for a stream that is closed, where only the exit status is wanted.
    sys.stdout, sys.stderr = sys.stdout or io.StringIO(), sys.stderr or io.StringIO()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    name = _OTHER_SPELLINGS.get(arguments[0], arguments[0]) if arguments else ""
    try:
        if name not in COMMANDS:
            overview = _overview()
            overview.parse_args(arguments)
            overview.print_help(sys.stderr)
            return BAD_INPUT
        command = importlib.import_module(f"{__package__}.{name}")
        parser = argparse.ArgumentParser(f"eurorules {name}", description=COMMANDS[name], allow_abbrev=False)
        command.add_arguments(parser)
        status: int = command.run(parser.parse_intermixed_args(arguments[1:]))
        sys.stdout.flush()
    except SystemExit as stop:
        return int(stop.code or 0)
    except EurorulesError as error:
        complain(error)
        return BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        # The reader, such as `head`, has gone. Python would complain again on closing the stream.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except OSError as error:  # a full disk, say, which must not pass for a member that fails
        complain(f"{error.filename or 'eurorules'}: {(error.strerror or str(error)).lower()}")
        return BAD_INPUT
    return status


def _overview() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "eurorules",
        description="Eurocode 3 as text that an engineer can read, and a machine can check, run and optimise against.",
        epilog="Exit status: 0 pass, 1 fail, 2 bad input, 3 outside scope. Each command has its own --help.",
    )
    parser.add_argument("--version", action="version", version=f"eurorules {VERSION}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, summary in COMMANDS.items():
        commands.add_parser(
            name, help=summary, aliases=[other for other, one in _OTHER_SPELLINGS.items() if one == name]
        )
    return parser
