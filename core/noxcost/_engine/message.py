"""Text that has several readers.

A message is a string, worded for the terminal. It also knows which of its words are keys or ids, for which other
readers get names, and which of its sentences are advice, which is left out for a reader who cannot act on it.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

# Who a piece of text is for. Each reader gets the pieces up to their own level.
AGENCY, PREPARER, TERMINAL = range(3)
_MARK = re.compile(r"\[\[([a-z][\w.]*(?: = [^\]]+)?)\]\]")


class Piece(NamedTuple):
    text: str
    level: int = AGENCY
    is_name: bool = False  # a key, an id or a choice; a key may have a scope before it and ` = value` after
    label: str = ""  # a reader's words for the name, once they are known


class Message(str):
    """Some texts in a row. Unlike an f-string, `+` and this constructor keep the marks of those that are messages."""

    pieces: tuple[Piece, ...]

    def __new__(cls, *texts: str | Piece) -> "Message":
        pieces: list[Piece] = []
        for text in texts:
            pieces += [text] if isinstance(text, Piece) else pieces_of(text)
        message = super().__new__(cls, "".join([piece.text for piece in pieces]))
        message.pieces = tuple([piece for piece in pieces if piece.text])
        return message

    def __add__(self, other: str) -> "Message":
        return Message(self, other) if isinstance(other, str) else NotImplemented

    def __radd__(self, other: str) -> "Message":
        return Message(other, self) if isinstance(other, str) else NotImplemented

    @property
    def fact(self) -> "Message":
        """What is so, without what to do about it."""
        return up_to(AGENCY, self)

    @property
    def to_do(self) -> "Message":
        """What to do about it, or nothing."""
        first, *rest = [piece._replace(level=AGENCY) for piece in self.pieces if piece.level == PREPARER] or [Piece("")]
        return Message(first._replace(text=first.text.lstrip()), *rest)


def pieces_of(text: str) -> tuple[Piece, ...]:
    return text.pieces if isinstance(text, Message) else (Piece(str(text)),)


def marked(text: str, advice: str = "") -> Message:
    """A message from text in which keys, ids and choices stand in double brackets: `[[life_years = 20]]`.

    Join what a user typed to it with `+`, so that it stays as typed.
    """
    return Message(*_parsed(text), *at_level(PREPARER, Message(" ", *_parsed(advice)) if advice else ""))


def _parsed(text: str) -> Iterable[Piece]:
    if isinstance(text, Message):
        return text.pieces
    return (Piece(part, is_name=bool(place % 2)) for place, part in enumerate(_MARK.split(text)))


def named(name: str, label: str = "") -> Message:
    """A key, an id or a choice. Without a label, a reader gets that of the installed one."""
    return Message(Piece(name, is_name=True, label=label))


def joined(separator: str, texts: Iterable[str]) -> Message:
    """`str.join` for messages."""
    return Message(*[each for text in texts for each in (separator, text)][1:])


def at_level(level: int, text: str) -> list[Piece]:
    return [piece._replace(level=max(level, piece.level)) for piece in pieces_of(text)]


def up_to(level: int, text: str) -> Message:
    return Message(*(piece for piece in pieces_of(text) if piece.level <= level))


def as_template(text: str) -> Message:
    """A template that gives just this text."""
    return Message(*(p._replace(text=p.text.replace("{", "{{").replace("}", "}}")) for p in pieces_of(text)))


def filled(template: str, values: Mapping[str, Any], choices: Mapping[str, Callable[[Any], str]]) -> Message:
    """The template with a value in each `{field}`. One among the `choices` is a name, labeled by its function."""
    pieces = []
    for piece in pieces_of(template):
        parts = [piece.text] if piece.is_name or not choices else re.split(r"(?<!\{)(\{\w+\})", piece.text)
        for part in parts:
            text, label_of = part.format_map(values), choices.get(part[1:-1]) if part[:1] == "{" else None
            label = label_of(text) if label_of else piece.label
            pieces.append(Piece(text, piece.level, piece.is_name or bool(label_of), label))
    return Message(*pieces)


def with_guessed_marks(template: str) -> Message:
    """A template that marks nothing gets a mark on each whole word that has an underscore, as keys and ids do."""
    pieces = pieces_of(template)
    if any(piece.is_name for piece in pieces):
        return Message(*pieces)
    return Message(
        *(
            Piece(part, piece.level, bool(place % 2))
            for piece in pieces
            for place, part in enumerate(re.split(r"(?<![{\w./\\])((?:[a-z]\w*\.)?[a-z]\w*_\w+)", piece.text))
        )
    )
