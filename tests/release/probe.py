"""A program that reports what one version of dalod offers and does. `Dalod.probe` runs it.

It reads a function's name and arguments as JSON, and prints the result as JSON.
"""

import doctest
import inspect
import io
import json
import pkgutil
import sys
import typing
import warnings
from pathlib import Path

import click
from click.testing import CliRunner

import dalod
import dalod.dates
from dalod.cli import main


def run_commands(commands, stdin):
    results = (
        CliRunner().invoke(main, command, stdin, catch_exceptions=False, prog_name="dalod")
        for command in commands
    )
    return [(result.exit_code, result.stdout, result.stderr) for result in results]


def parameters():
    """Describe each command's flags, by spelling, and its arguments, by position."""

    def describe(command, context):
        found, arguments = {}, 0
        for parameter in command.get_params(context):
            spellings = [*parameter.opts, *parameter.secondary_opts]
            if isinstance(parameter, click.Argument):
                arguments += 1
                spellings = [f"argument {arguments}"]
            found |= dict.fromkeys(spellings, parameter.to_info_dict())
        yield context.command_path, found
        for name in command.list_commands(context) if isinstance(command, click.Group) else ():
            inner = command.get_command(context, name)
            yield from describe(inner, click.Context(inner, context, name))

    return dict(describe(main, click.Context(main, info_name="dalod", **main.context_settings)))


def routes(app, store, folder):
    """List each route's pattern and method. Only a release is asked, since this takes internal names."""
    rules = pkgutil.resolve_name(app)(pkgutil.resolve_name(store)(Path(folder))).url_map.iter_rules()
    return [(rule.rule, method) for rule in rules for method in rule.methods - {"HEAD", "OPTIONS"}]


def public_names():
    """Give each public function's parameters, and the built-in and public base classes of each class."""
    found = {name: getattr(dalod, name) for name in dalod.__all__}
    found |= {f"dates.{name}": getattr(dalod.dates, name) for name in ("parse", "iso_day", "Reading")}
    classes = {name: value for name, value in found.items() if inspect.isclass(value)}
    bases = classes | {"Exception": Exception}
    return {
        "classes": {
            name: [base for base in bases if issubclass(value, bases[base])]
            for name, value in classes.items()
        },
        "functions": {
            name: [
                (each.name, each.kind.name, None if each.default is each.empty else repr(each.default))
                for each in inspect.signature(value).parameters.values()
            ]
            for name, value in found.items()
            if name not in classes
        },
    }


def option_names():
    (options,) = typing.get_args(typing.get_type_hints(dalod.validate)["options"])
    return list(options.__annotations__)


def run_examples(page):
    """Run the Python examples of a manual's page. Return how many there are, and the failures' report."""
    test = doctest.DocTestParser().get_doctest(page.replace("```", ""), {}, "the manual", None, 0)
    report = io.StringIO()
    return doctest.DocTestRunner(verbose=False).run(test, out=report.write).attempted, report.getvalue()


def evaluate(setup, expressions):
    """Run a program, and then return each expression's value."""
    names = {}
    exec(setup, names)
    with warnings.catch_warnings(action="ignore"):
        return {expression: eval(expression, names) for expression in expressions}


def read_dates(texts, settings, attributes):
    """Return, for each text with each of the settings, the attributes of its reading."""
    found = {}
    for text in texts:
        for options in settings:
            reading = dalod.dates.parse(text, **options)
            found[f"{text} {options}"] = {name: getattr(reading, name) for name in attributes}
    return found


if __name__ == "__main__":
    site, function, arguments = json.load(sys.stdin)
    # Otherwise an editable install could make the tests compare today's code with itself.
    assert Path(dalod.__file__).parents[1].samefile(site), dalod.__file__
    print(json.dumps(globals()[function](*arguments), default=str))
