"""The way to the catalogues in `clauses`, whose contents the engine knows nothing of."""

from __future__ import annotations

import importlib
from collections.abc import Mapping
from typing import Protocol


class Catalogue(Protocol):
    def names(self) -> list[str]:
        """The tabulated entries."""

    def look_up(self, name: str) -> tuple[str, Mapping[str, str]]:
        """An entry's proper name and the inputs that it gives, as a member file would. Raises ValueError."""


def _catalogues() -> Mapping[str, Catalogue]:
    found: Mapping[str, Catalogue] = importlib.import_module("eurorules.clauses.catalogues").CATALOGUES
    return found


def catalogue_names() -> list[str]:
    return list(_catalogues())


def catalogue(name: str) -> Catalogue:
    return _catalogues()[name]
