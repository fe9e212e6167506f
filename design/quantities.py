"""What the retrofits of a model are made of."""

from collections import defaultdict

from ..building.amounts import Amounts, total
from ..building.resolve import building_of
from ..description.model import Model
from .results import Quantities


def quantities_of(model: Model) -> list[Quantities]:
    """One for each type of retrofit."""
    by_type = defaultdict[str, list[Amounts]](list)
    for part in building_of(model).parts:
        if part.is_added:
            by_type[part.table.type].append(part.amounts())
    return [
        Quantities(type=kind, places=len(amounts), **total(amounts)._asdict())
        for kind, amounts in by_type.items()
    ]
