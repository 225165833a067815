"""The hooks. This module loads with every command, so it imports nothing until it is needed."""

import importlib
from collections.abc import Callable, Iterable
from typing import Any

from noxcost import Case, Register, Registry, hookimpl
from noxcost.toolkit import Format

# These came after the first release. If someone's plugin has one of the names, theirs keeps it.
NOXCOST_NEWER_NAMES = ("analyze", "docx", "evidence", "reconcile", "review", "serve")


def _late(module: str, function: str) -> Callable[..., Any]:
    return lambda *arguments: getattr(importlib.import_module(f"noxcost_tools.{module}"), function)(*arguments)


@hookimpl
def noxcost_register_formats(register: Register) -> None:
    register(Format("xlsx", (".xlsx",), _late("_formats.workbook", "render"), _late("_formats.workbook", "read")))
    register(Format("html", (".html", ".htm"), _late("_formats.report", "render_html")))
    render_docx = _late("_formats.report", "render_docx")
    register(Format("docx", (".docx",), render_docx, render_with_template=render_docx))
    register(Format("svg", (".svg",), _late("_formats.report", "render_svg")))
    register(Format("png", (".png",), _late("_formats.report", "render_png")))


@hookimpl
def noxcost_register_case_checks(register: Register) -> None:
    def faults_of_uncertainty(case: Case, registry: Registry) -> Iterable[str]:
        if not case.uncertainty:
            return ()
        from noxcost_tools._library.whatif.distributions import faults_of

        return faults_of(case.uncertainty, registry)

    register(faults_of_uncertainty)


@hookimpl
def noxcost_register_commands(register: Register) -> None:
    from noxcost_tools._commands.analyze import analyze
    from noxcost_tools._commands.evidence.command import evidence
    from noxcost_tools._commands.fleet.command import fleet
    from noxcost_tools._commands.reconcile.command import reconcile
    from noxcost_tools._commands.review.command import review
    from noxcost_tools._commands.whatif import breakeven, sensitivity, uncertainty
    from noxcost_tools._web.command import serve

    for command in (analyze, fleet, sensitivity, breakeven, uncertainty, reconcile, review, evidence, serve):
        register(command)
