"""Fills in a page that needs no other file. Users' text stays text."""

from importlib.metadata import version
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from .phrases import as_drift, as_quantity, as_ratio
from .translation import Translator


def render(template: str, say: Translator, **values: Any) -> str:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
    )
    environment.filters |= {
        "drift": as_drift,
        "figure": "{:z,.0f}".format,
        "decimal": "{:z,.2f}".format,
        "force": lambda value: "" if value is None else f"{value:z,.{int(abs(value) < 100)}f}",
        "amount": lambda value: f"{value:,.{0 if value >= 100 or value % 1 == 0 else 2}f}",
        "cost": "{:,.10g}".format,
        "ratio": as_ratio,
        "quantity": as_quantity,
    }
    return environment.get_template(template).render(version=version("retrofem"), _=say, **values)
