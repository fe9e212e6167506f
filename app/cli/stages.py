"""``retrofem assess`` on the terminal: each stage's progress, and then what it has found."""

from pathlib import Path

from ...assessment.results import AssessmentResult, Stage
from ...elements.remarks import Remark
from ..report.translation import Translator
from ..results.locks import newest
from ..studies.assessment import AssessmentRun
from .console import progress, say, say_each
from .time_left import progress_with_time_left
from .verdicts import say_details, say_pushovers, say_time_histories

_NAMES = {
    Stage.PUSHOVERS: Remark("pushovers"),
    Stage.TIME_HISTORIES: Remark("time histories"),
    Stage.DETAILS: Remark("further pushovers for the report"),
}
_FINDINGS = {
    Stage.PUSHOVERS: say_pushovers,
    Stage.TIME_HISTORIES: say_time_histories,
    Stage.DETAILS: say_details,
}


def assess_in_stages(
    run: AssessmentRun, model_file: str, folder: Path, words: Translator
) -> AssessmentResult:
    warned: list[str] = []
    while True:
        stage = run.assessor.pending[0]
        result = _advance(run, stage, words)
        _FINDINGS[stage](result, model_file, words)
        warnings = [text for text in result.further_warnings() if text not in warned]
        say_each("warning", warnings, "yellow", words)
        warned += warnings
        report = newest(folder / "report.html")
        if not result.pending:
            say(words("results: {report}", report=report))
            return result
        if result.pending[0] == Stage.TIME_HISTORIES:
            phrase = (
                "The pushovers' result is in {report}. Time histories come next. Ctrl-C keeps that "
                "result, and the same command resumes."
            )
        else:
            phrase = "The verdict is final, and is in {report}. What comes next only adds to that."
        say(words(phrase, report=report), "bold")


def _advance(run: AssessmentRun, stage: Stage, words: Translator) -> AssessmentResult:
    name = words(_NAMES[stage])
    if stage == Stage.TIME_HISTORIES:
        bar = progress_with_time_left(name, run.assessor.under_way, words)
    else:
        bar = progress(name, in_lines=words)
    with bar as tell:
        return run.advance(tell)
