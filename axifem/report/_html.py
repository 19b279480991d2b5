"""Building HTML in which text stays text: whatever is not already Markup is escaped."""

import base64
import html
import io
from collections.abc import Iterable, Sequence

from PIL import Image

from axifem.report._terminal import Table

_VERDICTS = {"passed": "number passed", "FAILED": "number failed"}


class Markup(str):
    """Finished HTML."""


def join(parts: Iterable[object]) -> Markup:
    return Markup("".join(part if isinstance(part, Markup) else html.escape(str(part)) for part in parts))


def tag(name: str, /, *children: object, **attributes: str) -> Markup:
    """An element. Write ``class_`` for the attribute class."""
    written = "".join(f' {key.rstrip("_")}="{html.escape(text)}"' for key, text in attributes.items())
    return Markup(f"<{name}{written}>" if name in ("img", "meta") else f"<{name}{written}>{join(children)}</{name}>")


def figure(picture: bytes, caption: str) -> Markup:
    """A PNG, GIF or SVG picture, held in the page itself."""
    kind = {b"\x89PNG": "png", b"GIF8": "gif"}.get(picture[:4], "svg+xml")
    source = f"data:image/{kind};base64,{base64.b64encode(picture).decode()}"
    width, height = (1, 1) if kind == "svg+xml" else Image.open(io.BytesIO(picture)).size
    shape = {"class_": "wide"} if width > 1.7 * height else {}
    return tag("figure", tag("img", src=source, alt=caption), tag("figcaption", caption), **shape)


def table(given: Table) -> Markup:
    def line(cell: str, items: Sequence[object]) -> Markup:
        kinds = ("label" if i < given.labels else _VERDICTS.get(str(x), "number") for i, x in enumerate(items))
        return tag("tr", *(tag(cell, item, class_=kind) for item, kind in zip(items, kinds, strict=True)))

    head, body = tag("thead", line("th", given.heads)), tag("tbody", *(line("td", items) for items in given.rows))
    note = [tag("p", given.note, class_="note")] if given.note else []
    parts = tag("h3", given.title), tag("div", tag("table", head, body), class_="scroll"), *note
    return tag("div", *parts, class_="table short" if len(given.rows) <= 15 else "table") if given.rows else Markup()


def side_by_side(parts: Iterable[Markup], kind: str = "") -> Markup:
    return tag("div", *parts, class_=f"figures {kind}".strip())
