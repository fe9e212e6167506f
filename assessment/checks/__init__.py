"""The checks that a verdict is made of. Each is one module, and registers itself by name."""

import pkgutil
from importlib import import_module

for _module in pkgutil.iter_modules(__path__):
    import_module(f"{__name__}.{_module.name}")
