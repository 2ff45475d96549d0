"""`eurorules diff`."""

from __future__ import annotations

import argparse

from ..comparing.rule_diff import diff
from ..comparing.text import change_lines
from ..comparing.variant import label, load_variant
from ..results.result import FORMAT
from . import options as shared
from . import terminal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("variants", nargs=2, metavar="VARIANT", help=shared.VARIANT_HELP)
    shared.add_rulebook_options(parser)
    shared.add_json_option(parser)


def run(options: argparse.Namespace) -> int:
    old, new = (load_variant(variant, options.code, options.annex, options.rules) for variant in options.variants)
    changes = diff(old, new)
    if options.json:
        records = [change.to_dict() for change in changes]
        terminal.write_json({"format": FORMAT, "old": label(old), "new": label(new), "differences": records})
    else:
        terminal.write(change_lines(changes, [label(old), label(new)], terminal.style, terminal.width()))
    return 0
