"""What is sent to a worker, and what the worker does with it."""

import contextlib
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import Any

from ...fem.errors import ModelError
from ...materials.plugins import register_law, registered_laws
from .cases import Outcome, rehearse_case, solve_case
from .provenance import RELEASE, LawSource, law_source

Solver = Callable[[Iterable["Job"]], Generator[tuple[str, Outcome], None, None]]
"""Runs jobs somewhere, and yields each key and outcome as it comes."""
_agreed: dict[str, LawSource] = {}


class OtherCode(ModelError):
    """A worker would compute with code other than the study's."""


@dataclass
class Job:
    """A case, with the code that it must be computed by."""

    key: str
    tables: dict[str, Any]
    laws: dict[str, LawSource]
    assesses: bool = False
    task: Callable[[dict[str, Any]], object] | None = None
    """If it is a part of an assessment or of a design: what to find from the tables."""
    release: str = RELEASE
    factories: dict[str, Any] = field(init=False)

    def __post_init__(self) -> None:
        # Laws that the case does not name stay behind, and need not be picklable.
        self.factories = {n: made for n, made in registered_laws().items() if n in self.laws}


def solve_locally(job: Job) -> Any:
    """What its task finds; or with none, its `Outcome`."""
    _prepare(job, "files", "it was edited while in use. Start Python again, and resume")
    return job.task(job.tables) if job.task else solve_case(job.tables, job.assesses)


def solve_remotely(job: Job) -> Any:
    _prepare(job, "loaded", "install the same on every worker, and restart them")
    return job.task(job.tables) if job.task else solve_case(job.tables, job.assesses)


def rehearse(job: Job) -> None:
    """Compile what a job needs. If anything is wrong with it, the job itself will tell."""
    with contextlib.suppress(Exception):
        _prepare(job, "files", "")
        rehearse_case(job.tables)


def _prepare(job: Job, aspect: str, remedy: str) -> None:
    if job.release != RELEASE:
        raise OtherCode(f"a worker has retrofem {RELEASE}, not {job.release}; {remedy}")
    for name, factory in job.factories.items():
        register_law(name, factory)
    for name, wanted in job.laws.items():
        # Only before its first use here, after which a law may hold tables that it has filled.
        if _agreed.get(name) != wanted:
            try:
                found = law_source(name)
            except KeyError:
                raise OtherCode(f"a worker lacks the law {name!r}; {remedy}") from None
            if getattr(found, aspect) != getattr(wanted, aspect):
                raise OtherCode(f"a worker has another version of the law {name!r}; {remedy}")
            _agreed[name] = wanted


def outcome_of(future: Future[Outcome]) -> Outcome:
    """A worker's failure costs its case alone, unless the worker has the wrong code."""
    if isinstance(error := future.exception(), OtherCode):
        raise error
    return Outcome(status="error", reason=repr(error)) if error else future.result()
