"""Zipped downloads."""

import gzip
import shutil
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath

from noxcost import InputError

MOST_UNPACKED_BYTES = 2_000_000_000
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".parquet")
TOO_LARGE = "it unpacks to over 2 GB, the most that noxcost reads. Unpack it, and split it."


def is_companion(name: str) -> bool:
    """Whether it is a lock file of Excel or LibreOffice, or the twin that macOS puts beside a file."""
    return PurePosixPath(name).name.startswith(("~$", ".~lock.", "._", ".DS_Store"))


@contextmanager
def reporting_damage() -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError) as error:
        raise InputError(f"it is damaged ({str(error)[:100]}). Save or download it again.") from None
    except (NotImplementedError, RuntimeError):
        raise InputError("it has a password, or is packed in a way that noxcost cannot read. Unpack it.") from None


def members(path: Path) -> list[str]:
    """The names of the files in a zip archive."""
    with reporting_damage(), zipfile.ZipFile(path) as archive:
        return [name for name in archive.namelist() if not name.endswith("/") and not is_companion(name)]


def unzip(path: Path, member: str, target: Path) -> None:
    with reporting_damage(), zipfile.ZipFile(path) as archive:
        if archive.getinfo(member).file_size > MOST_UNPACKED_BYTES:
            raise InputError(TOO_LARGE)
        with archive.open(member) as packed, target.open("wb") as file:
            shutil.copyfileobj(packed, file)


def gunzip(path: Path, target: Path) -> None:
    with reporting_damage(), gzip.open(path) as packed, target.open("wb") as file:
        while block := packed.read(1 << 22):
            file.write(block)
            if file.tell() > MOST_UNPACKED_BYTES:
                raise InputError(TOO_LARGE)
