"""Pages as Markdown and as HTML fragments, with every piece of text escaped."""

import re
from collections.abc import Iterable, Iterator

from noxcost.document import Block, Heading, Items, Lines, Page, Paragraph, plain_blocks, printable


def markdown(page: Page) -> str:
    return "\n\n".join([f"# {_escaped(page.title)}", *map(_markdown_block, plain_blocks(page.blocks))]) + "\n"


def _escaped(text: str) -> str:
    # An underscore inside a word starts no emphasis, and is left alone to keep names readable.
    inline = r"[\\`*\[\]<>|$~&#@]|(?<![^\W_])_|_(?![^\W_])|:(?=//)|(?<=www)\."
    return re.sub(inline, r"\\\g<0>", printable(text))


def _escaped_line(text: str) -> str:
    return re.sub(r"^(\d*)([-+=]|(?<=\d)[.)])(?=\s|$|[-=])", r"\1\\\2", _escaped(text.strip()))


def _markdown_block(block: Block) -> str:
    if isinstance(block, Heading):
        return f"## {_escaped(block.text)}"
    if isinstance(block, Paragraph):
        return _escaped_line(block.text)
    if isinstance(block, Items):
        return "\n".join(f"- {_escaped_line(item)}" for item in block.items)
    if isinstance(block, Lines):
        body = "\n".join(map(printable, block.lines))
        fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", body))])
        return f"{fence}text\n{body}\n{fence}"
    rows = [map(_escaped, block.headers), ["---:" if side == "r" else "---" for side in block.align]]
    for index, row in enumerate(block.rows):
        cells = [_escaped(cell.strip()) for cell in row]
        rows.append([f"**{cell}**" if cell and index in block.totals else cell for cell in cells])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def html(page: Page) -> str:
    """The page as a fragment of HTML."""
    body = "\n".join(part for block in plain_blocks(page.blocks) for part in _html_block(block))
    # The classes keep a notebook from typesetting what stands between two dollar signs.
    return f'<div class="noxcost tex2jax_ignore mathjax_ignore">\n{_tag("h3", page.title)}\n{body}\n</div>'


def _tag(name: str, *lines: str, style: str = "") -> str:
    from html import escape  # it loads a table of entities, which other formats should not wait for

    return f"<{name}{style}>" + "\n".join(escape(printable(line)) for line in lines) + f"</{name}>"


def _html_block(block: Block) -> Iterator[str]:
    def row(tag: str, cells: Iterable[str], sides: str, style: str = "") -> str:
        styles = (f' style="text-align:{"right" if side == "r" else "left"}{style}"' for side in sides)
        return f"<tr>{''.join(_tag(tag, cell, style=each) for cell, each in zip(cells, styles, strict=True))}</tr>"

    if isinstance(block, Heading):
        yield _tag("h4", block.text)
    elif isinstance(block, Paragraph):
        yield _tag("p", block.text)
    elif isinstance(block, Items):
        yield f"<ul>{''.join(_tag('li', item) for item in block.items)}</ul>"
    elif isinstance(block, Lines):
        yield _tag("pre", *block.lines)
    else:
        yield f"<table>\n<thead>{row('th', block.headers, block.align)}</thead>\n<tbody>"
        for index, cells in enumerate(block.rows):
            yield row("td", cells, block.align, ";font-weight:bold" if index in block.totals else "")
        yield "</tbody>\n</table>"
