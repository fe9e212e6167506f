"""What a standard decides, and the register of standards by their ``code``."""

from collections.abc import Iterable, Mapping
from typing import Any, ClassVar, TypeVar

from ...elements.remarks import Remark
from ...fem.errors import ModelError, unknown
from ..parsing.table import fold
from .methods import N2, DemandMethod
from .patterns import LOAD_PATTERNS, LoadPattern
from .spectrum import Spectrum

PUSHOVER = "pushover"
SCREENING = "screening"
MEMBERS = "members"
TIME_HISTORIES = "time_histories"
_USUAL_CODE = "table"
_CHECK_NAMES = {
    PUSHOVER: Remark("the pushovers"),
    SCREENING: Remark("the screening"),
    MEMBERS: Remark("the member checks"),
    TIME_HISTORIES: Remark("the time histories"),
}


def check_name(check: str) -> Remark:
    """As a sentence names it."""
    return _CHECK_NAMES.get(check) or Remark(check)


def check_names(checks: Iterable[str]) -> list[Remark]:
    return [check_name(check) for check in checks]


class Standard:
    """A subclass states where it differs from these. A key of ``[assessment]`` outranks it."""

    spectrum: ClassVar[type[Spectrum]]
    """Its keys and its ordinates. The default of its ``code`` is the standard's name."""
    method: ClassVar[DemandMethod] = N2()
    patterns: ClassVar[Mapping[str, LoadPattern]] = LOAD_PATTERNS
    usual_pattern: ClassVar[str] = "Ai"
    further_checks: ClassVar[tuple[str, ...]] = ()
    """The names of its checks beyond the four that any model can ask for."""
    advisory_checks: ClassVar[tuple[str, ...]] = (SCREENING,)
    """Those that do not count in the verdict."""
    limit_state: ClassVar[str | None] = None
    """That at which it checks the members; None if it does not."""
    without_member_checks: ClassVar[Remark | None] = None
    """What stands beside a verdict that has none, where the reader may expect them."""
    index_covers_penthouse: ClassVar[bool] = False
    """Whether a penthouse's Is stands for the acceleration of an appendage."""

    @property
    def checks(self) -> tuple[str, ...]:
        """In the order in which they are reported."""
        return PUSHOVER, SCREENING, MEMBERS, TIME_HISTORIES, *self.further_checks

    def usual_drift(self, method: DemandMethod | None) -> str:
        """The limit of a storey's drift."""
        return (method or DemandMethod).usual_drift

    def adds_uniform_pattern(self, method: DemandMethod | None) -> bool:
        return bool(method and method.adds_uniform_pattern)

    def pushed_patterns(self, given: str | None, method: DemandMethod | None) -> list[str]:
        """The names of those that are pushed, where the model has ``given`` one or none."""
        if not self.adds_uniform_pattern(method):
            return [given or self.usual_pattern]
        return [given if given and given != "uniform" else self.usual_pattern, "uniform"]

    def verdict(self, outcomes: Mapping[str, bool | None]) -> bool | None:
        """From the checks that count, by name: the worst. None is "not shown"."""
        worst_first = False, None, True
        return next((outcome for outcome in worst_first if outcome in outcomes.values()), None)


class IndexAlone(Standard):
    """With no spectrum, a pushover has no demand to meet."""

    advisory_checks = (PUSHOVER,)


STANDARDS: dict[str, Standard] = {}
AnyStandard = TypeVar("AnyStandard", bound=type[Standard])


def register_standard(kind: AnyStandard) -> AnyStandard:
    """A class decorator, which lets models name the standard."""
    STANDARDS[kind.spectrum.model_fields["code"].default] = kind()
    return kind


def read_spectrum_table(table: Any) -> Any:
    """The spectrum of the standard that a table's ``code`` names."""
    if isinstance(table, Spectrum):
        table = table.model_dump(exclude_unset=True) | {"code": table.code}
    if not isinstance(table, Mapping):
        return table
    typed = {fold(str(key)): value for key, value in table.items()}
    code = _known_code(typed.get("code", _USUAL_CODE))
    of_others = _keys_of_others(code)
    if stray := [key for key in typed if key in of_others and typed[key] is not None]:
        key = min(stray)
        cause = Remark(
            '{key} belongs to code = "{owner}", not "{code}"',
            key=key,
            owner=of_others[key],
            code=code,
        )
        raise ModelError.inside(key, cause)
    keys = {key: value for key, value in table.items() if fold(str(key)) not in of_others}
    return STANDARDS[code].spectrum.model_validate(keys)


def _known_code(typed: object) -> str:
    for code in STANDARDS:
        if fold(code) == fold(str(typed)):
            return code
    raise ModelError.at("code", unknown("standard", str(typed), STANDARDS))


def _keys_of_others(code: str) -> dict[str, str]:
    """The keys that a standard lacks and another has, each with the code of that other."""
    its_keys = {fold(key) for key in STANDARDS[code].spectrum.model_fields}
    return {
        fold(key): other
        for other, standard in STANDARDS.items()
        for key in standard.spectrum.model_fields
        if fold(key) not in its_keys
    }
