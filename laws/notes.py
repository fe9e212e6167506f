"""What the user is told about a model: what is doubtful in it, and what is assumed for it."""

from ..elements.remarks import Remark


class Notes:
    """Each text once, in the order in which it first came."""

    def __init__(self) -> None:
        self.warnings: dict[str, None] = {}
        self.assumptions: dict[str, None] = {}

    def warn(self, text: str) -> None:
        self.warnings[text] = None

    def assume(self, text: str) -> None:
        self.assumptions[text] = None

    def warn_outside(
        self, what: str, value: float, tested: tuple[float, float], remark: str = ""
    ) -> None:
        """Warn of a value that lies outside the range of the tests behind a formula."""
        low, high = tested
        if not low <= value <= high:
            self.warn(
                Remark(
                    "{what} = {value:g} is outside the tested {low:g} to {high:g}{remark}.",
                    what=what,
                    value=value,
                    low=low,
                    high=high,
                    remark=remark and Remark(remark),
                )
            )
