"""Shows rows of text as a table. The first row is the header, and notes follow the last."""

import html
from collections.abc import Iterable

import jpype

from safesched._jvm import bridge


def as_text(rows: list[list[str]], notes: Iterable[str]) -> str:
    listed = jpype.JClass("java.util.ArrayList")
    table = bridge().textTable(listed([listed(row) for row in rows]))
    return "\n".join([str(table).rstrip("\n"), *notes])


def as_html(rows: list[list[str]], notes: Iterable[str]) -> str:
    def tags(tag: str, texts: Iterable[str]) -> str:
        return "".join(f"<{tag}>{html.escape(text)}</{tag}>" for text in texts)

    body = "".join(f"<tr>{tags('td', row)}</tr>" for row in rows[1:])
    table = f"<table><thead><tr>{tags('th', rows[0])}</tr></thead><tbody>{body}</tbody></table>"
    # The classes keep MathJax from reading a name with dollar signs as a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{table}{tags("p", notes)}</div>'
