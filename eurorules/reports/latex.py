"""Mathematics as the TeX that Markdown viewers read."""

from __future__ import annotations

import re

from .maths import THIN, Atom, Barred, Fenced, Fraction, Linked, Node, Operator, Root, Row, Script, is_tall
from .symbols import GREEK

# TeX has no command for a Greek letter that looks like a Latin one.
_LIKE_LATIN = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))
_LETTERS = {letter: f"\\{name} " for name, letter in GREEK.items()} | _LIKE_LATIN
_LETTERS |= {"ε": r"\varepsilon ", "φ": r"\varphi "}
_SIGNS = {
    **{"−": "-", "×": r"\times ", "⋅": r"\cdot ", "≤": r"\le ", "≥": r"\ge ", "≠": r"\ne ", "⇒": r"\Rightarrow "},
    **{"∈": r"\in ", "∉": r"\notin ", "<": " < ", ">": " > ", "^": r"\uparrow ", ":": r"\colon ", ",": ",", ";": ";"},
    **{"{": r"\lbrace ", "}": r"\rbrace ", "|": r"\vert ", "⌊": r"\lfloor ", "⌋": r"\rfloor "},
    **{"⌈": r"\lceil ", "⌉": r"\rceil ", "(": "(", ")": ")", "+": "+", "=": "=", "/": "/"},
}
# Each is harmless both as TeX and, in a viewer without mathematics, as Markdown.
_IN_TEXT = {
    **{"\\": r"\backslash", "{": r"\lbrace", "}": r"\rbrace", "[": r"\lbrack", "]": r"\rbrack", "|": r"\vert"},
    **{"*": r"\ast", "~": r"\sim", "^": r"\wedge", "`": r"\prime", "<": "<", ">": ">", ":": ":", "@": "@"},
    **{"$": r"\text{＄}", "_": r"\_", "&": r"\&", "#": r"\#", "%": r"\%", "·": r"\cdot", "−": "-"},
    **{digit: f"{{}}^{index}" for index, digit in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **_LETTERS,
}
_SPECIAL = re.compile(f"([{re.escape(''.join(_IN_TEXT))}]|(?<=www)\\.)")


def latex(node: Node | None) -> str:
    match node:
        case Atom(kind="letter"):
            return _LETTERS.get(node.text, node.text)
        case Atom(kind="bracket"):
            return _SIGNS[node.text]
        case Atom(kind="number" | "result") if re.fullmatch("[−0-9.]+", node.text):
            number = node.text.replace("−", "-")
            return rf"\mathbf{{{number}}}" if node.kind == "result" else number
        case Atom():
            return _text(node.text, "textbf" if node.kind == "result" else "text")
        case Operator(text=""):
            return r"\qquad " if node.space > 0.5 else r"\ " * (node.space > THIN.space)
        case Operator():
            return _SIGNS.get(node.text) or rf"\ \text{{{node.text}}}\ "
        case Row():
            return "".join(map(latex, node.items))
        case Fraction():
            return rf"\dfrac{{{latex(node.above)}}}{{{latex(node.below)}}}"
        case Root():
            return rf"\sqrt{{{latex(node.body)}}}"
        case Barred():
            return rf"\bar{{{latex(node.body)}}}"
        case Script():
            scripts = (f"{sign}{{{latex(part)}}}" for sign, part in (("_", node.below), ("^", node.above)) if part)
            return f"{{{latex(node.base)}}}{''.join(scripts)}"
        case Fenced():
            left, right = (r"\left", r"\right") if is_tall(node.body) else ("", "")
            return f"{left}{_SIGNS[node.fences[0]]}{latex(node.body)}{right}{_SIGNS[node.fences[1]]}"
        case Linked():
            return latex(node.body)
    return ""


def _text(text: str, command: str) -> str:
    parts = enumerate(_SPECIAL.split(text))
    return "".join(
        f"{{{_IN_TEXT.get(part, part)}}}" if i % 2 else rf"\{command}{{{part}}}" for i, part in parts if part
    )
