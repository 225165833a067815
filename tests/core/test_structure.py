import ast
import importlib

import pytest

from support import BUILT_IN, ROOT

PUBLIC = ("noxcost", "noxcost.finance", "noxcost.hookspecs", "noxcost.protocols", "noxcost.testing", "noxcost.toolkit")


def test_the_core_imports_no_plugin_and_knows_none_by_name():
    text = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "core").rglob("*.py"))
    assert [name for name in (*BUILT_IN, "noxcost_methods", "noxcost_tools") if name in text] == []


@pytest.mark.parametrize("package", ["noxcost_methods", "noxcost_tools"])
def test_our_plugins_use_only_the_public_api(package):
    for path in (ROOT / "plugins" / package).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and (node.module or "").split(".")[0] == "noxcost":
                assert node.module in PUBLIC, path
                assert {alias.name for alias in node.names} <= {
                    *importlib.import_module(node.module).__all__,
                    "toolkit",
                }
