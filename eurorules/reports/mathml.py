"""Mathematics as MathML Core."""

from __future__ import annotations

from collections.abc import Callable
from html import escape

from .maths import Atom, Barred, Fenced, Fraction, Linked, Node, Operator, Root, Row, Script, is_tall, italic


def mathml(node: Node, target: Callable[[str], str | None]) -> str:
    """`target` gives the identifier of a key."""

    def markup(node: Node) -> str:
        match node:
            case Atom(kind="letter"):
                return f"<mi>{italic(node.text)}</mi>" if italic(node.text) != node.text else _text(node.text)
            case Atom(kind="number"):
                return f"<mn>{escape(node.text)}</mn>"
            case Atom():
                return _text(node.text, node.kind if node.kind != "upright" else "")
            case Operator(text="") if node.space < 0:
                return f'<mspace style="margin-left:{2 * node.space:g}em"></mspace>'
            case Operator(text=""):
                return f'<mspace width="{2 * node.space:g}em"></mspace>'
            case Operator():
                spaces = f'lspace="{node.space:g}em" rspace="{node.space:g}em"'
                return f'<mo {spaces} stretchy="false">{escape(node.text)}</mo>'
            case Row():
                return f"<mrow>{''.join(map(markup, node.items))}</mrow>"
            case Fraction():
                return f"<mfrac>{markup(node.above)}{markup(node.below)}</mfrac>"
            case Root():
                return f"<msqrt>{markup(node.body)}</msqrt>"
            case Barred():
                return f'<mrow class="barred">{markup(node.body)}</mrow>'
            case Script():
                tag = "m" + "sub" * bool(node.below) + "sup" * bool(node.above)
                return f"<{tag}>{''.join(markup(part) for part in (node.base, node.below, node.above) if part)}</{tag}>"
            case Fenced():
                fence = '<mo lspace="0" rspace="0" stretchy="true">{}</mo>' if is_tall(node.body) else "<mn>{}</mn>"
                return f"<mrow>{fence.format(node.fences[0])}{markup(node.body)}{fence.format(node.fences[1])}</mrow>"
            case Linked():
                if (identifier := target(node.target)) is None:
                    return markup(node.body)
                # MathML Core has no links of its own, but its tokens may hold HTML.
                link = f'<a href="#{identifier}" title="{escape(node.hint)}">'
                return f"<mn>{link}<math>{markup(node.body)}</math></a></mn>"

    return f"<math>{markup(node)}</math>"


def _text(text: str, style: str = "") -> str:
    # Not <mtext>: a browser takes that for a space, and then moves the spacing of the sign beside it.
    attributes = f' class="{style}"' * bool(style) + ' mathvariant="normal"' * (len(text) == 1)
    return f"<mi{attributes}>{escape(text)}</mi>"
