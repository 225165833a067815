"""From the bytes of a case file to its tables."""

import codecs
import re
import tomllib
from pathlib import Path
from typing import Any

from noxcost._engine.errors import InputError

MOST_BYTES = 1_000_000
MOST_SAVED_BYTES = 200_000_000  # an analysis is saved with all its worksheets
MOST_DOTS_IN_A_KEY = 16

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_TOO_DEEP = "it is nested far deeper than a case is. A case has [unit] and [scenario] tables."


def normal_key(key: object) -> str:
    text = str(key)
    return text if text.isidentifier() and text.islower() else re.sub(r"[\s-]+", "_", text.strip().lower())


def decode(data: bytes) -> str:
    """Text as editors and spreadsheets save it: UTF-8, UTF-16 or cp1252, with or without a mark."""
    encodings = [encoding for mark, encoding in _MARKS if data.startswith(mark)][:1]
    start = data[:2000]
    if not encodings and start.count(0) > len(start) // 4:
        encodings = ["utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"]
    for encoding in encodings or ["utf-8", "cp1252"]:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.lstrip("\ufeff")
    raise InputError("it is not text in UTF-8, UTF-16 or cp1252. Save it as plain text, in UTF-8.")


def read_text(path: Path) -> str:
    with path.open("rb") as file:
        data = file.read(MOST_BYTES + 1)
        if len(data) > MOST_BYTES and path.suffix.lower() in (".json", ".toml"):
            data += file.read(MOST_SAVED_BYTES - MOST_BYTES)
    if len(data) > (MOST_SAVED_BYTES if b"versions" in data else MOST_BYTES):
        raise InputError("it is over 1 MB, too large for a case. Give the TOML file that describes one unit.")
    return decode(data)


def read_toml(path: Path) -> dict[str, Any]:
    # A Ctrl-Z at the end, and no-break spaces before a key, come from old editors and pasted pages.
    text = re.sub(r"\r+\n?", "\n", read_text(path)).rstrip("\x1a")
    text = re.sub(r"(?m)^[^\n\"'#]+", lambda start: start[0].replace("\xa0", " "), text)
    # The parser takes quadratic time over a long dotted key.
    if re.search(rf"""(\.[ \t]*+([\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+){{{MOST_DOTS_IN_A_KEY}}}""", text):
        raise InputError(_TOO_DEEP)
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError(_TOO_DEEP) from None
    except ValueError as error:
        raise InputError(*_syntax_problems(text, str(error))) from None


def _syntax_problems(text: str, message: str) -> list[str]:
    """The parser stops at its first fault; blank that line and go on, to report the others too."""
    lines = text.split("\n")
    problems: list[str] = []
    while len(problems) < 10:
        found = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", message)
        number = int(found[1]) if found and found[1] else len("\n".join(lines).rstrip().split("\n"))
        line, reason = lines[number - 1].strip(), message[: found.start() if found else 80]
        if not line:
            return problems or [f"it is not valid TOML: {reason}."]
        problems.append(f"line {number}, `{line[:70]}`, is not valid TOML: {_fix(line, reason)}")
        lines[number - 1] = ""
        try:
            tomllib.loads("\n".join(lines))
            break
        except (ValueError, RecursionError) as error:
            message = str(error)
    return problems


def _fix(line: str, reason: str) -> str:
    key, equals, value = (part.strip() for part in line.partition("#")[0].partition("="))
    if "overwrite" in reason or "twice" in reason:
        return f"{key} is given twice. Keep one."
    if not equals:
        return "write key = value, or a heading such as [unit]."
    if not value:
        return f"{key} has no value. Give one, or delete the line."
    if re.search("[\u2018\u2019\u201c\u201d]", value):
        return 'use straight quotes ("), not curly ones.'
    if " " in key:
        return f"write the key as {normal_key(key[:60])}."
    if value[0] not in "\"'[{":
        return f'write a plain number, or put the value in quotes: {key[:40]} = "{value[:40]}".'
    return f"{reason}."
