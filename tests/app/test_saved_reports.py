"""A report is a function of what its folder has saved."""

import gzip
import json
import math
import random
import shutil
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pytest
from models import LINEAR, cantilever
from portals import candidates_portal, portal
from schools import BRACE, school

from retrofem.app import run, run_screening, save_model, write_report
from retrofem.app.cli import execute
from retrofem.app.report.kept_warnings import _sentences, with_its_parts
from retrofem.app.report.translation import Translator
from retrofem.app.results.report_data.encoding import Unreadable, decoded, encoded
from retrofem.app.results.report_data.file import DATA_FILE
from retrofem.building.outline import Prism, Strut
from retrofem.elements import remarks
from retrofem.elements.places import Place
from retrofem.elements.remarks import Remark, blanks_in, register_translations
from retrofem.materials import Elastic, plugins, register_law
from retrofem.materials.law import Floats
from retrofem.meshing.boxes import Box
from retrofem.retrofit import ModelError

BRACED = school(spans=(4200,), retrofits=[BRACE], drift="1/400", steps=8).replace(
    {"analysis.spacing": 900}
)
JOBS = {
    "a run": (["run", "--compare"], BRACED),
    "a screening": (["screen"], BRACED),
    "an assessment": (["assess", "--workers", "1"], BRACED),
    "a design": (["design", "--workers", "1"], candidates_portal()),
}
WORK = (
    "retrofem.description.model.Model.__init__",
    "retrofem.simulation.mesher.build.MeshedModel.__init__",
    "retrofem.screening.screen.Screening.__init__",
)


def pages_in(folder):
    return {page.relative_to(folder): page.read_bytes() for page in folder.rglob("report.html")}


def forbidden(*_, **__):
    raise AssertionError("a report must not work anything out")


@pytest.mark.parametrize("job", JOBS)
def test_a_report_rebuilt_in_the_other_language_is_that_languages_own(job, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (verb, *flags), model = JOBS[job]
    save_model(model, "m.toml")
    for language in ("en", "ja"):
        assert execute([verb, "m.toml", "-o", language, "--language", language, *flags]) == 0
    english, japanese = pages_in(Path("en")), pages_in(Path("ja"))
    assert len(english) == (2 if verb == "design" else 1) and english != japanese
    assert not any(b"could not be made" in page for page in english.values())

    moved = Path("en").rename("moved elsewhere")
    for file in (Path("m.toml"), *moved.rglob("*.toml"), *moved.rglob("*.csv")):
        file.unlink()
    for work in WORK:
        monkeypatch.setattr(work, forbidden)
    assert execute(["report", str(moved), "--language", "ja"]) == 0
    assert pages_in(moved) == japanese
    assert write_report(moved) == moved / "report.html"
    assert pages_in(moved) == english


@pytest.fixture(scope="module")
def screened(tmp_path_factory):
    folder = tmp_path_factory.mktemp("screened")
    run_screening(portal(), folder)
    return folder


def edited(change):
    def edit(data):
        document = json.loads(gzip.decompress(data))
        change(document)
        return gzip.compress(json.dumps(document).encode())

    return edit


def result_with(**values):
    return edited(lambda document: document["contents"]["result"].update(values))


PRYING = {"sentence": "{a.__class__}", "values": {"a": 1}}
DAMAGE = {
    "empty": (lambda data: b"", "is cut short"),
    "half": (lambda data: data[: len(data) // 2], "is cut short"),
    "one bit": (lambda data: data[:-6] + bytes([data[-6] ^ 1]) + data[-5:], "is damaged"),
    "text": (lambda data: b"a letter", "is damaged"),
    "a list": (lambda data: gzip.compress(b"[]"), "is not a report's data"),
    "nested": (lambda data: gzip.compress(b"[" * 100_000), "is damaged"),
    "newer": (edited(lambda document: document.update(format=99)), "needs a newer retrofem"),
    "no key": (edited(lambda document: document["contents"].pop("result")), "has no result"),
    "a word": (result_with(Iso="high"), "result.Iso is not a number"),
    "no storeys": (result_with(storeys={}), "is damaged"),
    "prying": (result_with(warnings=[PRYING]), "result.warnings.1 has a blank"),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_damaged_data_is_named_and_the_report_is_left(damage, screened, tmp_path, capsys):
    folder = shutil.copytree(screened, tmp_path / "out")
    spoil, cause = DAMAGE[damage]
    (folder / DATA_FILE).write_bytes(spoil((folder / DATA_FILE).read_bytes()))
    for language, words in (("en", cause), ("ja", "報告書")):
        assert execute(["report", str(folder), "--language", language]) == 2
        said = capsys.readouterr().err
        assert DATA_FILE in said and words in said and "retrofem screen" in said
    assert pages_in(folder) == pages_in(screened)


def test_a_folder_without_results_or_with_a_users_report_is_refused(screened, tmp_path):
    with pytest.raises(ModelError, match="is not a folder"):
        write_report(tmp_path / "nowhere")
    with pytest.raises(ModelError, match="holds no results"):
        write_report(tmp_path)
    shutil.copy(screened / DATA_FILE, tmp_path)
    (tmp_path / "report.html").write_text("mine")
    with pytest.raises(ModelError, match="move it"):
        write_report(tmp_path)
    assert (tmp_path / "report.html").read_text() == "mine"


def test_a_report_needs_neither_a_scripts_laws_nor_its_translations(tmp_path, monkeypatch):
    english = ["The ties are as drawn.", "Nobody translated this."]
    with monkeypatch.context() as script:
        script.setattr(remarks, "_SUPPLIED", remarks._SUPPLIED.copy())
        script.setitem(remarks._SUPPLIED, "ja", {})
        script.setattr(plugins, "_registered", {})
        register_translations("ja", {english[0]: "タイは図面どおり。", "passes": "不合格"})
        register_law("tie", lambda: Elastic(2e5))
        changes = {"materials.round.law": {"name": "tie"}, "warnings": english}
        run_screening(portal().replace(changes), tmp_path)
    page = write_report(tmp_path, language="ja").read_text("utf-8")
    assert "タイは図面どおり。" in page and english[1] in page and "不合格" not in page


def test_a_translation_must_have_its_sentences_blanks():
    with pytest.raises(ValueError, match="same names in braces"):
        register_translations("ja", {"{n} ties": "タイ {count} 本"})


def test_a_picture_that_failed_is_drawn_when_the_report_is_written_again(tmp_path, monkeypatch):
    with monkeypatch.context() as broken:
        broken.setattr("matplotlib.figure.Figure.savefig", forbidden)
        run(cantilever(analysis=LINEAR), tmp_path)
    assert "<img" not in (tmp_path / "report.html").read_text("utf-8")
    assert "<img" in write_report(tmp_path).read_text("utf-8")


@dataclass
class Sample:
    said: list[str]
    colours: dict[Place, str]
    shapes: tuple[Prism | Strut, ...]
    curve: Floats
    limit: float | None
    later: list[int] = field(default_factory=list)


def random_remark(pick, depth):
    place = Place("column", pick.choice(["X", "通り{1}"]), 2, 1).at("foot")
    leaves = [pick.random(), 3, math.inf, "nan", "<{b}>", place, [place, 2.5], Path("a b")]
    value = random_remark(pick, depth - 1) if depth else pick.choice(leaves)
    return remarks.remark_on(value, Remark("{n} values", n=pick.choice(leaves)))


@pytest.mark.parametrize("seed", range(20))
def test_records_come_back_whole_through_strict_json(seed):
    pick = random.Random(seed)
    shapes = [Prism(Box(0j, complex(pick.random(), 3)), 120.0), Strut(1j, 2 + 5j, 200.0)]
    sample = Sample(
        said=[random_remark(pick, seed % 4), "a user's {name}", Remark("As built")],
        colours={Place.named(Remark("ground")): "red", Place("storey", level=seed): "amber"},
        shapes=tuple(pick.choices(shapes, k=4)),
        curve=np.reshape(pick.choices([0.1, -math.inf, math.nan], k=3 * seed), (seed, 3)),
        limit=pick.choice([None, math.inf, 0.25]),
    )
    back = decoded(Sample, json.loads(json.dumps(encoded(sample), allow_nan=False)))
    japanese = Translator("ja")
    assert back.said == sample.said and japanese.each(*back.said) == japanese.each(*sample.said)
    assert list(map(japanese.place, back.colours)) == list(map(japanese.place, sample.colours))
    assert (back.colours, back.shapes, back.limit) == (sample.colours, sample.shapes, sample.limit)
    assert list(map(type, back.shapes)) == list(map(type, sample.shapes))
    np.testing.assert_array_equal(back.curve, sample.curve, strict=True)


def test_a_record_may_gain_a_field_with_a_default_and_a_file_may_have_more_keys():
    saved = encoded(Sample([], {}, (), np.zeros(0), None)) | {"of a later release": 1}
    del saved["later"]
    assert decoded(Sample, saved).later == []
    del saved["limit"]
    with pytest.raises(Unreadable, match="has no limit"):
        decoded(Sample, saved)


def test_every_warning_that_a_model_file_keeps_gets_its_parts_back():
    for sentence in _sentences():
        values = {name: f"<{name}, 1.5>" for name in blanks_in(sentence)}
        restored = with_its_parts(sentence.format(**values))
        assert (restored.sentence, restored.values) == (sentence, values)
    assert with_its_parts("The client has 3 samples.") is None
    kept = "a.csv has 1,200 samples, and its header says 1,500."
    assert Translator("ja")(kept) == "a.csv のデータ数は 1,200 だが、ヘッダーには 1,500 とある。"
