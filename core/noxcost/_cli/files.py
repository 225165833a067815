"""Writing a file whole or not at all."""

import contextlib
import os
import shutil
from collections.abc import Iterable, Iterator
from pathlib import Path

from noxcost._engine.errors import InputError


def refuse_to_overwrite(path: Path, inputs: Iterable[str | os.PathLike[str] | None]) -> None:
    for each in inputs:
        with contextlib.suppress(OSError):
            if each is not None and path.samefile(each):
                raise InputError(f"{path}: that is an input of this command. Give -o another name.")


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch file to write. It takes the place of `path` only if the block ends well."""
    scratch = None
    try:
        target = path.resolve()
        if not target.parent.is_dir():
            raise InputError(f"{path}: the folder {path.parent} does not exist. Create it, or choose another.")
        if target.exists() and not target.is_file():
            raise InputError(f"{path}: that is a folder or a device. Give -o the name of a file.")
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError
        scratch = target.with_name(f".{os.urandom(6).hex()}{target.suffix}")
        scratch.touch(exist_ok=False)
        yield scratch
        if target.exists():
            shutil.copymode(target, scratch)
        scratch.replace(target)
    except PermissionError:
        raise InputError(
            f"{path}: it cannot be written, and is unchanged. Close it if it is open in Excel or another "
            "program, or choose a file and folder that are not read-only."
        ) from None
    except OSError as error:
        reason = error.strerror or error
        raise InputError(f"{path}: it cannot be written ({reason}), and is unchanged. Try another place.") from None
    finally:
        if scratch:
            with contextlib.suppress(OSError):
                scratch.unlink()


def write(path: Path, content: str | bytes) -> None:
    if isinstance(content, str):
        # Without a mark, Excel reads a CSV in the system's code page.
        marked = path.suffix.lower() == ".csv" and not content.isascii()
        content = content.encode("utf-8-sig" if marked else "utf-8", "backslashreplace")
    with replacing(path) as scratch:
        scratch.write_bytes(content)
