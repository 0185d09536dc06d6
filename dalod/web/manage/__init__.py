"""The workbench's pages, under /manage.

Each module adds its routes to one Flask blueprint, which checks access for every route.
"""

from dalod.web.manage import codes, form_help, history, imports, login, records, search, specification, users
from dalod.web.manage.access import blueprint

__all__ = [
    "blueprint",
    "codes",
    "form_help",
    "history",
    "imports",
    "login",
    "records",
    "search",
    "specification",
    "users",
]
