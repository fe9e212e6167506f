"""Which layouts to assess next, by what each is expected to save on the best so far."""

import contextlib
import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ..description.assessment import Assessment
from ..description.standards.standard import PUSHOVER
from ..fem.errors import ModelError
from ..materials.law import Floats
from .appraisal import Appraisal
from .forecast import Layouts, Screened, log_chances, screened, usual_level
from .options import Choice, Options

_MOST_LISTED = 600
"""Up to so many layouts are all screened. Among more, it climbs from neighbour to neighbour."""
_FEWEST_ASSESSED, _MOST_ASSESSED, _SHARE_ASSESSED = 6, 36, 0.2
_WORTH_ASSESSING = 0.002
"""The least saving to expect, as a share of the best cost."""
_HOPELESS = 0.002
"""The least chance to pass, while nothing has."""
_SETTLED, _SETTLED_AT_LAST = 2, 10
"""How many of the best layouts must have had their neighbours screened; and before it gives up."""
_SHORTFALL_WEIGHT = 20.0


class Search:
    """Ask it for layouts, and tell it their appraisals. The order depends on the input alone."""

    def __init__(self, options: Options) -> None:
        self._options, self.screenings = options, dict[Choice, Screened]()
        self.appraisals: dict[Choice, Appraisal] = {}
        self._seen, self._climbed = set[Choice](), set[Choice]()
        self._needed = 1.0
        self._costs = np.array([options.cost([k]) for k in range(len(options.each))])
        self.screenings[frozenset()] = screened(options.base)
        self.listed = options.every_choice(_MOST_LISTED)
        self._screen(self.listed or [options.fullest()])
        share = _SHARE_ASSESSED * len(self.listed) - 1 if self.listed else math.inf
        self.budget = int(min(max(share, _FEWEST_ASSESSED), _MOST_ASSESSED))
        """The most that it assesses, or twice that while none passes."""
        count = len(options.each)
        self.abreast = 1 if self.listed else min(2 * math.ceil(count / 40), 8)
        """How many it asks for at once. If the workers set that, they would change the answer."""

    @property
    def best(self) -> Choice | None:
        """The cheapest that has passed, or is likely to."""
        return next(iter(self.passing()), None)

    def passing(self) -> list[Choice]:
        """Those that pass, or that time histories are likely to pass.

        The cheapest come first; and of those that cost alike, that with the most to spare.
        """
        found = (choice for choice, own in self.appraisals.items() if self._is_hopeful(own))
        return sorted(found, key=lambda choice: (self._options.cost(choice), -self.margin(choice)))

    def _is_hopeful(self, appraisal: Appraisal) -> bool:
        is_likely = min(appraisal.margins.values(), default=math.inf) >= self._needed
        return appraisal.passes or (appraisal.needs_time_histories and is_likely)

    def margin(self, choice: Choice) -> float:
        """The least, in all that counts, up to which a pass is likely."""
        margins = self.appraisals[choice].margins.values()
        return round(min([self.screenings[choice].index_margin, *margins]), 6)

    def is_proven(self, choice: Choice) -> bool:
        """Whether every cheaper layout has been screened or assessed, and cannot pass."""
        cost = self._options.cost
        out = {
            c for c, own in self.appraisals.items() if not (own.passes or own.needs_time_histories)
        }
        return self.listed is not None and all(
            own.shortfall or other in out
            for other, own in self.screenings.items()
            if cost(other) < cost(choice)
        )

    def tell(self, choice: Choice, appraisal: Appraisal) -> None:
        self.appraisals[choice] = appraisal

    def overrule(self, choice: Choice, appraisal: Appraisal, more: float) -> None:
        """A layout was not confirmed, so ask ``more`` times its margin of all others."""
        margins = self.appraisals[choice].margins
        self._needed = max(self._needed, more * min(margins.values(), default=1.0))
        self.appraisals[choice] = replace(appraisal, margins=margins)
        self.budget = max(self.budget, len(self.appraisals) + _FEWEST_ASSESSED)

    def ask(self) -> list[Choice]:
        """Some to assess side by side; none once no more is worth it."""
        left = self.budget * (1 + (self.best is None)) - len(self.appraisals)
        if left <= 0:
            return []
        wanted = self._promising(_SETTLED) or self._promising(_SETTLED_AT_LAST)
        if not wanted and not self.appraisals:  # the screening passes none, so take the nearest
            cost = self._options.cost
            return [
                min(
                    self.screenings, key=lambda c: (round(self.screenings[c].shortfall, 6), cost(c))
                )
            ]
        return self._unlike(wanted, min(self.abreast, left))

    def _unlike(self, ranked: list[Choice], count: int) -> list[Choice]:
        """The best that the screening can tell apart, since twins would teach the same."""
        found: dict[bytes, Choice] = {}
        for choice in ranked:
            found.setdefault(self.screenings[choice].scores.round(2).tobytes(), choice)
        return [*found.values()][:count]

    def _promising(self, settled: int) -> list[Choice]:
        """Those that are worth assessing, the best first."""
        while True:
            ranked = self._ranked()
            fresh = [c for c in [*ranked][:settled] if c not in self._climbed]
            fresh += [c for c in self.passing()[:1] if c not in self._climbed]
            if self.listed or not fresh:
                return [choice for choice, is_worth_it in ranked.items() if is_worth_it]
            self._climbed.add(fresh[0])
            self._screen(self._options.neighbours(fresh[0]))

    def _ranked(self) -> dict[Choice, bool]:
        """All that are not assessed, by the saving to expect; and whether that is enough."""
        choices, best = [*self.screenings], self.best
        shortfalls = np.array([own.shortfall for own in self.screenings.values()])
        costs = np.array([self._options.cost(choice) for choice in choices])
        to_beat = 1.25 * costs.max() + 1e-9 if best is None else self._options.cost(best)
        chances = self._log_chances()
        savings = np.log(np.maximum(1 - costs / max(to_beat, 1e-9), 1e-300)) + chances
        is_enough = (
            chances > math.log(_HOPELESS) if best is None else savings > math.log(_WORTH_ASSESSING)
        )
        merits = np.round(savings - _SHORTFALL_WEIGHT * shortfalls - (shortfalls > 0), 6)
        return {
            choices[k]: bool(is_enough[k] and not shortfalls[k] and costs[k] < to_beat)
            for k in np.argsort(-merits, kind="stable").tolist()
            if choices[k] not in self.appraisals
        }

    def _log_chances(self) -> Floats:
        layouts = Layouts.of(self.screenings, self._costs)
        settings = self._options.base.assessment or Assessment()
        total, level = np.zeros(len(self.screenings)), usual_level(settings.spectrum)
        rows = {choice: row for row, choice in enumerate(self.screenings)}
        for number, axis in enumerate("xy"[: layouts.scores.shape[1]]):
            known = {
                rows[c]: a.margins[axis] for c, a in self.appraisals.items() if axis in a.margins
            }
            if known or settings.counts(PUSHOVER):
                total += log_chances(layouts, number, level, known, self._needed)
        return total

    def _screen(self, choices: Iterable[Choice]) -> None:
        for choice in (choice for choice in choices if choice not in self._seen):
            self._seen.add(choice)
            with contextlib.suppress(ModelError):  # its options do not fit together
                self.screenings[choice] = screened(self._options.model_of(choice))
