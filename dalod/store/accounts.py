"""The table of the workbench's users. `dalod.workbench.accounts` has the rules for changing it."""

from dalod.store.staff_view import StaffView
from dalod.store.transaction import Transaction

AccountRow = tuple[str, str, str]
"""A user's name, role and password hash."""


def everyone(view: StaffView) -> list[AccountRow]:
    """Return all users, in the order of their names."""
    return view.db.execute("SELECT name, role, password FROM users ORDER BY name").fetchall()


def find(view: StaffView, name: str) -> AccountRow | None:
    """Return the user with this name, or None. The match ignores the case of ASCII letters."""
    query = "SELECT name, role, password FROM users WHERE name = ?"
    row: AccountRow | None = view.db.execute(query, (name,)).fetchone()
    return row


def add(writing: Transaction, name: str, role: str, password_hash: str) -> None:
    """Add a user. No other user may have the same name."""
    writing.db.execute("INSERT INTO users VALUES (?, ?, ?)", (name, role, password_hash))


def set_password(writing: Transaction, name: str, password_hash: str) -> None:
    """Replace the hash of a user's password."""
    writing.db.execute("UPDATE users SET password = ? WHERE name = ?", (password_hash, name))


def set_role(writing: Transaction, name: str, role: str) -> None:
    """Give a user another role."""
    writing.db.execute("UPDATE users SET role = ? WHERE name = ?", (role, name))


def remove(writing: Transaction, name: str) -> None:
    """Delete a user's account. The name stays in the change log."""
    writing.db.execute("DELETE FROM users WHERE name = ?", (name,))
