"""The `dalod user` commands, which manage who may log in to the workbench."""

from __future__ import annotations

import sys

import click

from dalod.cli import options
from dalod.cli.store import open_store, say
from dalod.cli.terminal import language
from dalod.core.messages import gettext

_password_stdin = click.option(
    "--password-stdin", is_flag=True, help="Read the password from standard input, and do not ask."
)


@click.group()
def user() -> None:
    """Manage who may log in to the workbench."""


@user.command()
@click.argument("name")
@click.option("--role", required=True, type=click.Choice(["admin", "researcher", "assistant"]))
@options.store
@_password_stdin
@options.lang
@click.pass_context
def add(context: click.Context, /, name: str, role: str, store: str, password_stdin: bool) -> None:
    """Add a user. It makes the store, if there is none."""
    from dalod.workbench import accounts

    hashed = accounts.hash_password(_password(context, password_stdin))
    with open_store(context, store).write(create=True) as writing:
        accounts.add(writing, "", name, role, hashed)
    say(context, gettext("Added {name}. Run `dalod serve`, and log in at /manage.").format(name=name))


@user.command()
@click.argument("name")
@options.store
@_password_stdin
@options.lang
@click.pass_context
def password(context: click.Context, /, name: str, store: str, password_stdin: bool) -> None:
    """Give a user a new password, which ends their sessions."""
    from dalod.workbench import accounts, login_and_lockout

    opened = open_store(context, store)
    with opened.read() as view:
        accounts.require_user(view, name)
    hashed = accounts.hash_password(_password(context, password_stdin))
    with opened.write() as writing:
        accounts.set_password(writing, "", name, hashed)
    login_and_lockout.clear_failed_logins(opened, name)
    say(context, gettext("The password is changed."))


@user.command("list")
@options.store
@options.lang
@click.pass_context
def list_users(context: click.Context, /, store: str) -> None:
    """List the users: role, then name."""
    from dalod.workbench import accounts

    with open_store(context, store).read() as view:
        for each in accounts.all_users(view):
            click.echo(f"{each.role:10}  {each.name}")


def _password(context: click.Context, from_stdin: bool) -> str:
    """Read a password from standard input, or ask for it twice on the terminal."""
    if from_stdin:
        return sys.stdin.buffer.readline().decode("utf-8-sig", "replace").rstrip("\r\n")
    if not sys.stdin.isatty():
        message = gettext("there is no terminal to ask for the password. Add --password-stdin.")
        raise click.UsageError(message.say(language(context)))
    asking, again = (text.say(language(context)) for text in (gettext("Password"), gettext("Once more")))
    return str(click.prompt(asking, hide_input=True, confirmation_prompt=again, err=True))
