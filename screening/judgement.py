"""The states of a building, and the words in which they are judged."""

from collections.abc import Iterable

from ..description.model import Model
from ..elements.remarks import Remark, any_obstacle

AS_BUILT, RETROFITTED, RIGID_JOINTS = "as_built", "retrofitted", "rigid_joints"
STATE_NAMES = {
    AS_BUILT: Remark("As built"),
    RETROFITTED: Remark("Retrofitted"),
    RIGID_JOINTS: Remark("With rigid joints"),
}
VERDICTS = {True: "passes", False: "fails", None: "not shown"}
NOTABLY_LESS = 0.98
"""A margin that falls below this share of what it was has a cause worth naming."""
Check = bool | None
"""None where a method does not show the answer."""


def all_of(checks: Iterable[Check]) -> Check:
    """False if any is; and else None if any is open, or if there is none."""
    found = set(checks)
    return False if False in found else True if found == {True} else None


def unless_obstructed(check: Check, doubts: Iterable[str]) -> Check:
    """An obstacle leaves no pass shown. A fail stays a fail."""
    return None if check and any_obstacle(doubts) else check


def least_margin(margins: Iterable[float | None]) -> float | None:
    """Where one is not known, the least of the others says something only if it falls short."""
    listed = list(margins)
    least = min((margin for margin in listed if margin is not None), default=None)
    return None if least is None or (None in listed and least >= 1) else least


def agreeing(margin: float | None, check: Check) -> float | None:
    """None where a rule that no figure expresses has decided against the ``margin``."""
    return margin if margin is None or check in (None, margin >= 1) else None


def built_states(model: Model) -> dict[str, Model]:
    """As built; and retrofitted, if there is a retrofit."""
    added = (part.added for parts in (model.members, model.panels) for part in parts.values())
    if not model.retrofits and not any(added):
        return {AS_BUILT: model}
    return {AS_BUILT: model.as_built(), RETROFITTED: model}
