"""The one way to a report: from saved data, whether a verb has just saved it or did so long ago."""

import warnings
from collections.abc import Iterator
from os import PathLike
from pathlib import Path
from typing import Any

from ....elements.remarks import Remark, remark_on
from ....fem.errors import ModelError
from ...report.contents import Contents
from ...report.phrases import as_argument
from ...report.translation import Translator
from ..folder import DESIGNS_ASSESSMENT, SUMMARIES, OutputFolder
from ..locks import newest
from .file import DATA_FILE, ReportData, damaged, packed, unpacked

REPORT = "report.html"
REPORT_FILES = (REPORT, DATA_FILE)


def report_files(
    contents: Contents, language: str, troubles: list[str]
) -> Iterator[tuple[str, bytes]]:
    """The data first, so that it can be kept even if the report that is made from it fails.

    ``troubles`` gains a warning for each picture that cannot be drawn.
    """
    data = packed(contents)
    yield DATA_FILE, data
    yield REPORT, page_of(unpacked(data), language, troubles).encode()


def page_of(data: ReportData, language: str, troubles: list[str]) -> str:
    """Each page is imported when it is wanted, since only some need matplotlib."""
    say = Translator(language, data.translations)
    contents: Any = data.contents
    match contents.verb:
        case "screen":
            from ...report.screening import screening_html

            return screening_html(contents, say)
        case "design":
            from ...report.design import design_html

            return design_html(contents, say)
        case "assess":
            from ...report.assessment import assessment_html

            return assessment_html(contents, say, troubles)
    from ...report.run import run_html

    return run_html(contents, say, troubles)


def write_report(folder: str | PathLike[str], *, language: str = "en") -> Path:
    """Write a folder's report again from its saved results, and return its path.

    Nothing is analysed. A design's assessment gets its report too. A folder that lacks what a
    report needs raises `ModelError`, and is left as it is.
    """
    for trouble in rewrite_reports(Path(folder), language):
        warnings.warn(trouble, stacklevel=2)
    return newest(Path(folder) / REPORT)


def rewrite_reports(folder: Path, language: str) -> list[str]:
    """The same, which returns its warnings. Nothing is written until every page is made."""
    Translator(language)  # refuses one that is not known
    if not newest(folder / DATA_FILE).is_file():
        raise ModelError.at(str(folder), _why_no_data(folder, language))
    sources = {REPORT: folder}
    inner = folder / DESIGNS_ASSESSMENT
    troubles: list[str] = []
    if _verb_of(folder) == "design" and newest(inner / DATA_FILE).is_file():
        sources[f"{DESIGNS_ASSESSMENT}/{REPORT}"] = inner
    elif _verb_of(folder) == "design" and inner.is_dir():
        troubles.append(remark_on(inner, _why_no_data(inner, language)))
    with OutputFolder(folder, patterns=sources) as output:
        pages = {name: _page_from(source, language, troubles) for name, source in sources.items()}
        for name, page in pages.items():
            output.write(name, page)
        output.settle()
    return troubles + output.troubles()


def _page_from(folder: Path, language: str, troubles: list[str]) -> str:
    file = newest(folder / DATA_FILE)
    try:
        data = unpacked(file.read_bytes())
        try:
            return page_of(data, language, troubles)
        except Exception as error:  # each value has its type, but they do not fit together
            raise damaged(repr(error)) from error
    except ModelError as error:
        remark = Remark(
            "{fault}. The report is left as it is. To make both again: {command}",
            fault=error.faults[0].message,
            command=_remaking_command(folder, language) or Remark("repeat the command"),
        )
        raise ModelError.at(str(file), remark) from error


def _why_no_data(folder: Path, language: str) -> Remark:
    if not folder.is_dir():
        return Remark("is not a folder")
    if command := _remaking_command(folder, language):
        return Remark(
            "has no {file}, which a report is made from. An earlier retrofem wrote it, or its run "
            "did not finish. Any report there is left as it is. To make both: {command}",
            file=DATA_FILE,
            command=command,
        )
    return Remark("holds no results of run, screen, assess or design, so it has no report")


def _verb_of(folder: Path) -> str | None:
    verbs = (verb for name, verb in SUMMARIES.items() if newest(folder / name).is_file())
    return next(verbs, None)


def _remaking_command(folder: Path, language: str) -> str | None:
    """None if no verb that has a report wrote the folder."""
    if folder.name == DESIGNS_ASSESSMENT and _verb_of(folder.parent) == "design":
        folder = folder.parent
    if (verb := _verb_of(folder)) is None:
        return None
    model_copy = newest(folder / "model.toml")
    has_the_input = verb != "design" and model_copy.is_file()  # a design's has lost its candidates
    model = as_argument(str(model_copy)) if has_the_input else "MODEL"
    words = ["retrofem", verb, model, "-o", as_argument(str(folder))]
    if newest(folder / "as-built.csv").is_file():
        words.append("--compare")
    if language != "en":
        words += ["--language", language]
    return " ".join(words)
