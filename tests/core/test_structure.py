import ast
import importlib
import re

import pytest

from support import BUILT_IN, ROOT

PUBLIC = (
    "noxcost",
    "noxcost.document",
    "noxcost.finance",
    "noxcost.hookspecs",
    "noxcost.methodology",
    "noxcost.protocols",
    "noxcost.summaries",
    "noxcost.testing",
    "noxcost.toolkit",
)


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


def test_the_engine_knows_no_boiler():
    text = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "core/noxcost/_engine").glob("*.py"))
    text = text.replace("fuels: tuple[str, ...] = ()", "")  # a model only carries what its methodology declares
    assert re.findall(r"(?i)boiler|\bnox\b|nox_|\bs?n?cr\b|\bfuel|\bcoal|capacity|_standard", text) == []


def test_no_package_reaches_into_anothers_private_attributes():
    named_tuple_api = {"_asdict", "_fields", "_replace", "_getframe", "_repr_html_"}
    packages = [*(ROOT / "core/noxcost").glob("_*/"), *(ROOT / "plugins").glob("noxcost_methods/*/")]
    packages += [*(ROOT / "plugins/noxcost_tools").glob("_[clf]*/*/"), ROOT / "plugins/noxcost_tools/_web"]
    for package in packages:
        nodes = [n for path in package.rglob("*.py") for n in ast.walk(ast.parse(path.read_text(encoding="utf-8")))]
        private = [n for n in nodes if isinstance(n, ast.Attribute) and re.fullmatch(r"_[a-z]\w*", n.attr)]
        defined = {n.name for n in nodes if isinstance(n, ast.FunctionDef)}
        defined |= {n.target.id for n in nodes if isinstance(n, ast.AnnAssign) and isinstance(n.target, ast.Name)}
        defined |= {n.attr for n in private if getattr(n.value, "id", "") == "self"}
        assert {n.attr for n in private} - defined - named_tuple_api == set(), package
