"""Eurocode 3 as text that an engineer can read, and a machine can check, run and optimise against."""

from __future__ import annotations

import importlib
import os
from typing import TYPE_CHECKING, Any

from .errors import InputError, RuleError
from .results.result import Result
from .rulebook import Rulebook, load
from .version import VERSION

if TYPE_CHECKING:
    from .comparing.comparison import compare
    from .comparing.rule_diff import diff
    from .results.many import Results
    from .units.registry import Quantity

# Python run in a clone finds this folder before any installed copy, and here the solver and the clauses lie beside it.
_CLONE = os.path.dirname(os.path.dirname(__file__))
if os.path.isfile(os.path.join(_CLONE, "clauses", "catalogues.py")):
    __path__.append(_CLONE)

__version__ = VERSION
__all__ = [
    "InputError",
    "Quantity",
    "Result",
    "Results",
    "RuleError",
    "Rulebook",
    "compare",
    "diff",
    "load",
    "optimise",
]

# These bring slow imports with them, so each is loaded when it is first used.
_LATE = {
    "Quantity": ".units.registry",
    "Results": ".results.many",
    "compare": ".comparing.comparison",
    "diff": ".comparing.rule_diff",
    "optimise": ".solver.run",
}


def __getattr__(name: str) -> Any:
    if name not in _LATE:
        raise AttributeError(f"module 'eurorules' has no attribute {name!r}")
    value = globals()[name] = getattr(importlib.import_module(_LATE[name], __name__), name)
    return value


def __dir__() -> list[str]:
    return __all__
