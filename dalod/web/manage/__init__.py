"""The workbench's pages, under /manage. Each module adds its routes to the one blueprint, which guards them all."""

from dalod.web.manage import (
    assisting,
    codes,
    finding,
    history,
    imports,
    login,
    records,
    specification,
    users,
)
from dalod.web.manage.access import blueprint

__all__ = [
    "assisting",
    "blueprint",
    "codes",
    "finding",
    "history",
    "imports",
    "login",
    "records",
    "specification",
    "users",
]
