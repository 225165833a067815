"""`noxcost plugin new`."""

import importlib.util
import keyword
import shutil
import tempfile
from importlib import resources
from pathlib import Path

from noxcost._engine.mistakes import is_name
from noxcost._errors import InputError
from noxcost._registry import Registry

FILES = {
    "pyproject.toml": "pyproject.toml",
    "README.md": "README.md",
    "method.py": "src/PLUGIN/__init__.py",
    "test_method.py": "tests/test_PLUGIN.py",
}


def write_plugin(name: str, parent: Path, registry: Registry) -> None:
    if not is_name(name) or name.endswith("_") or keyword.iskeyword(name):
        raise InputError(f"{name} cannot name a plugin. Use lower-case letters, digits and _, as in acme_sncr.")
    if (parent / name).exists():
        raise InputError(f"{parent / name}: it exists already. Choose another name, or move it away.")
    if name in registry.scopes or name in registry.scenario_keys() or importlib.util.find_spec(name):
        raise InputError(f"{name} is taken by a methodology, a key or a Python module. Choose another name.")
    scratch = None
    try:
        scratch = Path(tempfile.mkdtemp(dir=parent, prefix=f".{name}."))
        for template, target in FILES.items():
            text = (resources.files(__package__) / "templates" / f"{template}.txt").read_text(encoding="utf-8")
            path = scratch / name / target.replace("PLUGIN", name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text.replace("PLUGIN", name), encoding="utf-8")
        (scratch / name).rename(parent / name)
    except OSError as error:
        raise InputError(f"{parent / name}: it cannot be written ({error.strerror}). Try another folder.") from None
    finally:
        if scratch:
            shutil.rmtree(scratch, ignore_errors=True)
