"""What commands share: their options, reading the case, and sending the output."""

import contextlib
import functools
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import click

from noxcost._cli import files
from noxcost._costing.case import Case, load_case, split_key
from noxcost._costing.saved import stuck_defaults
from noxcost._engine.errors import InputError, PluginError, did_you_mean
from noxcost._plugins.format import Format
from noxcost._plugins.registry import Registry, formats, installed, names_to_disable, plugins
from noxcost.document import Output, OutputOfCase, printable
from noxcost.protocols import CostResult

Command = Callable[..., Any]

FILE = click.Path(path_type=Path, readable=False)  # our own messages say why a file cannot be read


def say(message: str) -> None:
    """Print a line on stderr, with control characters spelt out."""
    click.echo(printable(message), err=True)


def current_registry() -> Registry:
    """The plugins of this run of the command line; outside one, those installed."""
    if click.get_current_context(silent=True) is None:
        return installed()
    context = click.get_current_context().find_root()
    if "noxcost.registry" not in context.meta:
        options = context.params
        disabled = options.get("disable_plugin") or ()
        with contextlib.redirect_stdout(sys.stderr):  # a plugin's prints stay out of the results
            registry = context.meta["noxcost.registry"] = Registry(*options.get("plugin") or (), disabled=disabled)
        known = names_to_disable(registry)
        for name in set(disabled).difference(known):
            say(f"warning: there is no plugin {name} to disable.{did_you_mean(name, known)}")
        report_plugins(registry)
    found: Registry = context.meta["noxcost.registry"]
    return found


def report_plugins(registry: Registry) -> None:
    """One line for each plugin with a problem that has not been mentioned yet."""
    reported = click.get_current_context().meta.setdefault("noxcost.reported", set())
    for plugin in plugins(registry):
        if plugin.problems and plugin not in reported:
            reported.add(plugin)
            say(f"warning: plugin {plugin.name}: {plugin.problems[0].splitlines()[0]} (see `noxcost plugin list`)")


def _overrides(context: click.Context, parameter: click.Parameter, settings: Sequence[str]) -> dict[str, str]:
    overrides = {}
    for setting in settings:
        key, equals, value = (part.strip() for part in setting.partition("="))
        if not (key and equals):
            raise InputError(f"--set {setting} is not KEY=VALUE. Write, for example, --set scr.removal_pct=85.")
        is_quoted = len(value) > 1 and value[0] == value[-1] and value[0] in "\"'"
        overrides[".".join(filter(None, split_key(key)))] = value[1:-1] if is_quoted else value
    return overrides


set_option = click.option(
    "--set",
    "overrides",
    multiple=True,
    metavar="KEY=VALUE",
    callback=_overrides,
    help="Override a key. It may be scoped: scr.removal_pct=85.",
)
range_option = click.option(
    "--allow-out-of-range", is_flag=True, help="Cost a unit outside a document's range, with a warning."
)
published_option = click.option(
    "--as-published", is_flag=True, help="Leave each method its own defaults and dollar-year."
)


def method_option(help_text: str) -> Callable[[Command], Command]:
    return click.option("-m", "--methodology", "ids", metavar="ID", multiple=True, help=help_text)


def case_options(command: Command) -> Command:
    """Add CASE, --set and --allow-out-of-range. The command gets `case` and `allow_out_of_range`."""

    @click.argument("case_path", metavar="CASE", type=FILE)
    @set_option
    @range_option
    @functools.wraps(command)
    def with_case(case_path: Path, overrides: dict[str, str], allow_out_of_range: bool, **rest: Any) -> Any:
        registry = current_registry()
        case = load_case(case_path, overrides, registry=registry)
        if overrides and case.saved.has_defaults_written_in:
            _warn_of_stuck_defaults(load_case(case_path, registry=registry), case)
        outcome = command(case=case, allow_out_of_range=allow_out_of_range or case.saved.allow_out_of_range, **rest)
        for warning in case.warnings:  # afterwards, since the command may have refused the same fault as an error
            say(f"warning: {warning}")
        return outcome

    return with_case


def _warn_of_stuck_defaults(saved: Case, changed: Case) -> None:
    before, after = ((case.unit.to_dict(), case.scenario.to_dict()) for case in (saved, changed))
    if stuck := stuck_defaults(before, after, current_registry()):
        say(
            f"warning: {saved.path} is a saved comparison, with its index, prices and targets written in. "
            f"These do not follow --set: {', '.join(stuck)}. Set them too, or start from the original case."
        )


class _TemplateOption(click.Option):
    """--template goes to `emit` by way of the context. It gives way to a command's own option of that name."""

    @property
    def opts(self) -> list[str]:
        context = click.get_current_context(silent=True)
        others = [each for each in context.command.params if not isinstance(each, _TemplateOption)] if context else []
        return [] if any("--template" in each.opts for each in others) else ["--template"]

    @opts.setter
    def opts(self, _: list[str]) -> None:
        pass

    def get_help_record(self, ctx: click.Context) -> tuple[str, str] | None:
        return super().get_help_record(ctx) if self.opts else None

    def handle_parse_result(
        self, ctx: click.Context, opts: Mapping[str, Any], args: list[str]
    ) -> tuple[Any, list[str]]:
        """Refuse before any work is done, since not every output goes through `emit`."""
        if isinstance(template := opts.get("noxcost_template"), str) and not ctx.resilient_parsing:
            registry, path = current_registry(), Path(opts["output_path"]) if "output_path" in opts else None
            if path:
                files.refuse_to_overwrite(path, [template])
            is_named = "format_name" in opts or (path and registry.format_of(path))
            if not (is_named and choose_format(opts.get("format_name"), path, registry).render_with_template):
                takers = " or ".join(each.name for each in formats(registry).values() if each.render_with_template)
                advice = f"Write {takers} with -o, or drop --template." if takers else "Drop it."
                raise InputError(f"--template does not suit this format. {advice}")
            ctx.meta["noxcost.template"] = Path(template)
        return None, args


template_option = click.option(
    "--template",
    "noxcost_template",
    cls=_TemplateOption,
    expose_value=False,
    metavar="FILE",
    help="Take the styles, page set-up, header and footer from this document.",
)


def output_options(command: Command) -> Command:
    """Add --format, -o and --template. The command gets `format_name` and `output_path`, to pass to `emit`."""
    command = template_option(command)
    command = click.option(
        "-o",
        "--output",
        "output_path",
        metavar="FILE",
        type=FILE,
        help="Write to a file, in the format that its extension names.",
    )(command)
    return click.option(
        "--format",
        "format_name",
        metavar="NAME",
        help="table (default), json, toml, csv, markdown, or a plugin's.",
    )(command)


def result_options(command: Command) -> Command:
    """Add --strict, --format and -o, to pass to `emit_results`."""
    return click.option("--strict", is_flag=True, help="Exit with 1 if there is any warning.")(output_options(command))


def choose_format(format_name: str | None, output_path: Path | None, registry: Registry) -> Format:
    known = formats(registry)
    by_extension = registry.format_of(output_path) if output_path else known["table"]
    if format_name is None:
        if by_extension is None:
            endings = " ".join(extension for each in known.values() for extension in each.extensions)
            raise InputError(
                f"{output_path}: its extension names no format. End it in one of {endings}, or add --format."
            )
        return by_extension
    chosen = known.get(format_name.lower()) or registry.format_of(Path(f"file.{format_name}"))
    if chosen is None:
        raise InputError(f"--format {format_name} is not one of {', '.join(known)}.{did_you_mean(format_name, known)}")
    if by_extension not in (None, chosen, known["table"]):
        raise InputError(f"{output_path}: its extension does not suit --format {format_name}. Drop one of the two.")
    return chosen


def emit(output: Output, format_name: str | None, output_path: Path | None, inputs: Iterable[Path | None] = ()) -> None:
    """Render to stdout, or to a file: whole or not at all, and never over one of the `inputs`."""
    if output_path:
        plugin_files = click.get_current_context().find_root().params.get("plugin") or ()
        files.refuse_to_overwrite(output_path, [*inputs, *plugin_files])
    chosen = choose_format(format_name, output_path, current_registry())
    plain = type(output).of(*output)  # a plugin's format may know only the plain blocks
    getattr(plain, "__dict__", {}).update(getattr(output, "__dict__", {}))
    context = click.get_current_context(silent=True)
    if context and "noxcost.template" in context.meta and chosen.render_with_template:
        content = chosen.render_with_template(plain, context.meta["noxcost.template"])
    else:
        content = chosen.render(plain)
    if not isinstance(content, str | bytes):
        raise PluginError(f"The format {chosen.name} must return text or bytes, not {type(content).__name__}.")
    if output_path:
        files.write(output_path, content)
        say(f"Wrote {output_path}")
    elif isinstance(content, bytes) and sys.stdout.isatty():
        raise InputError("That format is not text. Add -o FILE.")
    elif isinstance(content, str) and (chosen.name == "table" or sys.stdout.isatty()):
        click.echo(content, nl=False)
    else:  # a program is reading, and expects UTF-8 whatever the console's code page
        click.echo(content if isinstance(content, bytes) else content.encode("utf-8", "backslashreplace"), nl=False)


def emit_results(
    output: Output,
    results: Iterable[CostResult],
    case: Case,
    strict: bool,
    format_name: str | None,
    output_path: Path | None,
) -> None:
    """`emit`, and then the warnings, which must be seen even when the output went to a file or a program."""
    output = OutputOfCase(*output)
    vars(output)["case"] = case
    emit(output, format_name, output_path, [case.path])
    warnings = [(r.methodology, f.message) for r in results for f in r.findings if f.severity == "warning"]
    if strict or output_path or format_name not in (None, "table"):
        for methodology, message in warnings:
            say(f"warning: {methodology}: {message}")
    if strict and (warnings or case.warnings):
        for warning in case.warnings:
            say(f"warning: {warning}")
        say("error: --strict allows no warnings.")
        raise SystemExit(1)
