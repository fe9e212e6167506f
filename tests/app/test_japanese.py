"""With ``--language ja``, no English is left but names."""

import html
import re
from string import Formatter

import pytest
from phrases import every_phrase
from plans import block
from portals import EUROCODE, candidates_portal, portal
from schools import ADDED_WALL, BRACE, INFILL, LAYER, OLD_WALL, school

from retrofem.app import save_model
from retrofem.app.cli import execute
from retrofem.app.report.translation import _dictionary
from retrofem.elements.remarks import registered_translations

HERE = {"bays": [2], "storeys": [1]}
PAPERS = (
    "Mainstone Kaneda Kikuchi Takase Musha Iso Ogawa Mattock Saito Elwood Moehle Rabbat Russell"
    " Seible"
)
NAMES = f"{PAPERS} Karamanci Lignos Model Code retrofem assess ParaView Noto Sans"
SYMBOLS = "max min gal drift rmax VRmax Nmax fywm"
MODELS = {
    "bays": school(
        spans=(4200, 4200, 4200),
        retrofits=[BRACE, ADDED_WALL | {"bays": [3]}, LAYER | HERE],
        walls=[OLD_WALL | HERE],
        drift="1/400",
        steps=8,
    ).replace({"analysis.spacing": 900}),
    "plan": block(xs=(0, 4200), storeys=1),
    "real": school(
        spans=(4200, 4200, 4200),
        retrofits=[BRACE | {"outside": {}}],
        infills=[INFILL | HERE],
        steps=8,
    ).replace({"analysis.spacing": 900, "sections.C.lap": 250}),
    "candidates": candidates_portal(),
    "eurocode": portal(assessment={"spectrum": EUROCODE, "confidence": 1.2}),
}

WINGS = {
    "type": "wing_wall",
    "frame": "X",
    "lines": [4],
    "storeys": [1],
    "left": 600,
    "joint": "cast",
}
MODELS["real"] = MODELS["real"].replace(
    {"retrofits": [*MODELS["real"].to_dict()["retrofits"], OLD_WALL | WINGS]}
)


def english_in(text, model):
    """Words of four letters or more, but for the model's own names and keys, and for files."""
    text = re.sub(r"<style>.*?</style>|<[^>]*>", " ", text, flags=re.S)
    text = re.sub(r"[\w-]+(?:[./\\][\w\[\]]+)+", " ", text, flags=re.A)
    allowed = {*NAMES.split(), *SYMBOLS.split(), *re.findall("[A-Za-z]+", str(model.to_dict()))}
    return (
        set(re.findall(r"(?<![A-Za-z_])[A-Za-z][a-z]{3,}(?![A-Za-z_])", html.unescape(text)))
        - allowed
    )


def test_every_phrase_has_its_japanese_with_the_same_values():
    def fields(text):
        return {name for _, name, _, _ in Formatter().parse(text) if name}

    phrases = every_phrase()
    japanese = {**registered_translations().get("ja", {}), **_dictionary("ja")}
    assert len(phrases) > 600 and [phrase for phrase in phrases if phrase not in japanese] == []
    assert not any("{}" in phrase for phrase in japanese)  # a blank is filled by its name
    assert all(fields(phrase) == fields(translated) for phrase, translated in japanese.items())


def test_the_eccentricity_ratio_has_its_word_to_itself():
    """The screening's e/√(B² + L²) and the accidental eccentricity are other quantities."""
    named = [phrase for phrase, japanese in _dictionary("ja").items() if "偏心率" in japanese]
    assert named and all(re.fullmatch("[Ee]ccentricity( ratio,)? X(; Y)?", p) for p in named)


@pytest.mark.parametrize(
    ("name", "verb"),
    [
        *(("bays", verb) for verb in ("check", "strength", "run", "screen", "assess")),
        *(("plan", verb) for verb in ("check", "run", "screen")),
        *(("real", verb) for verb in ("check", "strength", "run", "screen")),
        ("eurocode", "assess"),
        ("candidates", "design"),
    ],
)
def test_a_command_and_its_report_are_all_japanese(name, verb, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    save_model(MODELS[name], "m.toml")
    assert execute([verb, "m.toml", "--language", "ja"]) == 0
    pages = [page.read_text("utf-8") for page in tmp_path.glob("*/report.html")]
    assert len(pages) == (verb not in ("check", "strength"))
    for text in (capsys.readouterr().out, *pages):
        assert re.search("[ぁ-ん]", text) and not english_in(text, MODELS[name])
