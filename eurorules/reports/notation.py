"""A rulebook's names as symbols, alone and in its prose."""

from __future__ import annotations

import re

from ..linking.model import Model
from . import presentation
from .document import Inline, Maths
from .maths import Node
from .symbols import GREEK, symbol


class Notation:
    def __init__(self, model: Model) -> None:
        self._values, self._shipped = model.values, presentation.is_shipped(model)

    def symbol(self, name: str) -> Node:
        if not self._shipped or name not in self._values:
            return symbol(name)
        return symbol(presentation.spelling(name, self._values[name].definition.ref))

    def prose(self, text: str) -> list[Inline]:
        """With a capital first, and with the symbols in it typeset."""
        first = text.partition(" ")[0]
        if first == "a" or (re.fullmatch("[a-z][-a-z']+[,:;]?", first) and first.rstrip(",:;") not in GREEK):
            text = text[0].upper() + text[1:]
        parts = re.split(r"\b([A-Za-z]+(?:_[A-Za-z0-9]+)+)\b", text)
        return [
            Maths(self.symbol(one)) if i % 2 and self._is_symbol(one) else one for i, one in enumerate(parts) if one
        ]

    def _is_symbol(self, word: str) -> bool:
        head = word.partition("_")[0]
        return (len(head) == 1 or head in GREEK) and word in self._values
