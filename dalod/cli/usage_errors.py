"""Translate click's errors about a command line into the user's language, since click has only English."""

import click

from dalod.core.messages import Text, comma_separated, gettext, sentences


def usage_message(error: click.UsageError) -> Text:
    """Return the translatable error message for a wrong command line, ending with how to get help."""
    command = error.ctx.command_path if error.ctx else "dalod"
    return sentences(_cause(error), gettext("For help, run: {command} --help").format(command=command))


def _cause(error: click.UsageError) -> Text | str:
    """Return what is wrong with a command line: dalod's translatable message, or else click's English."""
    if isinstance(error, click.NoSuchOption):
        unknown = gettext("There is no option {option}.").format(option=error.option_name)
        similar = gettext("Did you mean {options}?").format(
            options=comma_separated(error.possibilities or ())
        )
        return sentences(unknown, similar if error.possibilities else None)
    if isinstance(error, click.BadParameter) and error.param:
        is_option = isinstance(error.param, click.Option)
        name = max(error.param.opts, key=len) if is_option else error.param.human_readable_name
        if isinstance(error, click.MissingParameter):
            return gettext("{name} is missing.").format(name=name)
        reason = _allowed_values(error.param.type) or error.message
        return gettext("The value of {name} is wrong: {reason}.").format(name=name, reason=reason)
    return error.format_message()


def _allowed_values(kind: object) -> Text | None:
    """Return advice on the values that a click choice or range accepts, or None for any other type."""
    if isinstance(kind, click.Choice):
        return gettext("use one of {choices}").format(choices=comma_separated(map(str, kind.choices)))
    if isinstance(kind, click.IntRange | click.FloatRange):
        if kind.max is None:
            return gettext("give a number from {least} up").format(least=kind.min)
        return gettext("give a number from {least} to {most}").format(least=kind.min, most=kind.max)
    return None
