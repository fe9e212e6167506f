"""The kinds of part, old and added. Every module here is loaded, and registers its own."""

import pkgutil
from importlib import import_module

for _module in pkgutil.walk_packages(__path__, f"{__name__}."):
    import_module(_module.name)
