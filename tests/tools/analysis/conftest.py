import functools

import pytest

from noxcost import Registry

_shared_registry = functools.cache(Registry)


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # Linking every methodology afresh would take most of each test's time.
    monkeypatch.setattr("noxcost._cli.options.Registry", _shared_registry)
