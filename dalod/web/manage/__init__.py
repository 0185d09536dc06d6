"""The workbench's pages, under /manage.

Each module of this package adds its routes to one Flask blueprint, which checks access for every route.
"""

from importlib import import_module
from pkgutil import iter_modules

from dalod.web.manage.access import blueprint

__all__ = ["blueprint"]

for _module in iter_modules(__path__):
    import_module(f"{__name__}.{_module.name}")
