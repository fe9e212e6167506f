"""Model files as people save and type them."""

import random
import re

import pytest
from models import pushed, pushoff, rc_column

from retrofem.app import load_model, save_model
from retrofem.app.readers.model_file import example_files
from retrofem.description.parsing.quantities import read_quantity
from retrofem.description.parsing.table import leaves
from retrofem.retrofit import Model, ModelError, analyse

TEXT = example_files()["anchored-bay"].read_text("utf-8")
WIDE = {code: code + 0xFEE0 for code in range(0x21, 0x7F)} | {0x20: 0x3000}


def loaded(folder, contents):
    (folder / "model.toml").write_bytes(contents)
    return load_model(folder / "model.toml")


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp932"]
)
def test_any_encoding_with_windows_line_ends_and_japanese_names(encoding, tmp_path):
    text = TEXT.replace("sections.column", "sections.柱表").replace('"column"', '"柱表"')
    model = loaded(tmp_path, text.replace("\n", "\r\n").encode(encoding))
    assert model.sections["柱表"] == load_model("anchored-bay").sections["column"]


@pytest.mark.parametrize(
    "retype",
    [
        lambda text: re.sub(r"(?m)^(?!title).*$", lambda line: line[0].translate(WIDE), text),
        lambda text: (
            text.replace('"concrete", fc', '"Concrete", FC')
            .replace('"V"', '"v"')
            .replace('"D22"', '"d22"')
            .replace("[[stages]]", "[[Stages]]")
        ),
        lambda text: (
            text.replace('"6 m"', '"600CM"')
            .replace('"1500 kN"', '"1.5 mn"')
            .replace("fc = 18", 'fc = "18 N/mm²"')
        ),
        lambda text: text.replace("size = 9,", 'size = "9φ",').replace('"1/100"', '" 1 / 100 "'),
    ],
)
def test_any_width_case_or_unit(retype, tmp_path):
    assert loaded(tmp_path, retype(TEXT).encode()) == load_model("anchored-bay")


@pytest.mark.parametrize(
    ("text", "kind", "value"),
    [
        ("210 kgf/cm2", "stress", 20.594),
        ("24e3 kN/m^2", "stress", 24),
        ("30 tf", "force", 294_200),
        ("1,200.5 kN", "force", 1_200_500),
        ("50 kN·m", "moment", 5e7),
        ("3 m/s/s", "acceleration", 3000),
        ("５０ｋｉｎｅ", "velocity", 500),
    ],
)
def test_units(text, kind, value):
    assert read_quantity(text, kind) == pytest.approx(value, rel=1e-4)


@pytest.mark.parametrize(
    "value", ["1,200 kN", "3 m", "kN", True, float("nan"), "1e999 N", 10**400, [1]]
)
def test_what_is_ambiguous_or_no_force_is_refused(value):
    with pytest.raises(ValueError, match=r"ambiguous|force|finite"):
        read_quantity(value, "force")


def test_a_span_in_metres_is_caught():
    with pytest.raises(ModelError, match=r'frames\.X\.spans\[1\]: 6 mm is outside .* "6 m"'):
        load_model("anchored-bay").replace({"frames.X.spans": [6]})


def test_weights_in_kilonewtons_or_tonnes_are_warned_of():
    result = analyse(pushed("anchored-bay", "1/1000", 1, **{"frames.X.weights": [1500]}))
    assert "bare numbers are N" in " ".join(result.summary["warnings"])


def test_a_model_file_cannot_import_a_law():
    with pytest.raises(ModelError, match=r"no law 'os\.system' is registered"):
        pushoff([1], 1, laws=[{"name": "os.system"}])


def test_undecodable_bytes_are_refused(tmp_path):
    with pytest.raises(ModelError, match="save it as UTF-8"):
        loaded(tmp_path, b'title = "\x81"')


@pytest.mark.parametrize("name", example_files())
def test_a_saved_model_loads_the_same(name, tmp_path):
    save_model(model := load_model(name), tmp_path / "again.toml")
    assert load_model(tmp_path / "again.toml") == model


def places(value, place=()):
    yield place
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value, 1):
            yield from places(item, (*place, str(key)))


@pytest.mark.parametrize("seed", range(12))
def test_a_mutated_model_gives_a_result_or_a_clear_error(seed):
    rng = random.Random(seed)
    anchors = {"size": "D16", "steel": "steel", "spacing": 250, "embedment": 200}
    models = [
        rc_column(path=[5], steps=2),
        pushoff([1], 2, 0.5, friction={"mu": 0.6}, chipping={"ratio": 0.2}, anchors=anchors),
        *(pushed(name, "1/1000", 2) for name in ("kaneda-s2", "added-wall", "iso-2-2")),
    ]
    for _ in range(25):
        tables = rng.choice(models).to_dict()
        names = [text for _, text in leaves(tables, ())]
        odd = [
            None,
            0,
            -1,
            1,
            2,
            0.5,
            7,
            60,
            900,
            5e4,
            1e30,
            "",
            "none",
            True,
            [],
            [0],
            [[1]],
            {},
            {"a": 1},
        ]
        change = {
            ".".join(rng.choice([*places(tables)][1:])): rng.choice([*odd, *rng.sample(names, 4)])
        }
        try:
            result = analyse(Model(**tables).replace(change))
        except ModelError as error:
            assert len(str(error)) > 15, change
        else:
            assert result.status in ("completed", "collapsed"), change
            assert result.summary["max_residual"] < 1e-6


@pytest.mark.parametrize("title", ["A棟 ＂補強後＂", "波＃1", '＂, "＃" ＂'])
@pytest.mark.parametrize("repair", ["", "\n［output］ ＃ 出力\nframes ＝ ＂３＂\n"])
def test_what_is_quoted_is_never_changed(title, repair, tmp_path):
    save_model(rc_column(title=title), tmp_path / "saved.toml")
    model = loaded(tmp_path, (tmp_path / "saved.toml").read_bytes() + repair.encode())
    assert (model.title, model.output.frames) == (title, 3 if repair else 30)


def test_an_assumed_code_page_is_named(tmp_path):
    save_model(rc_column(title="학교", path=[1], steps=1), tmp_path / "saved.toml")
    model = loaded(tmp_path, (tmp_path / "saved.toml").read_text("utf-8").encode("cp949"))
    assert "read as cp932" in analyse(model.as_built()).summary["warnings"][0]


def test_a_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "huge.toml").open("wb") as file:
        file.truncate(200_000_000)
    with pytest.raises(ModelError, match="over the limit of 100 MB"):
        load_model(tmp_path / "huge.toml")


@pytest.mark.parametrize(
    ("key", "value", "warned"),
    [
        ("materials.concrete.fc", 150, True),
        ("materials.concrete.fc", "135", True),
        ("materials.steel.fy", 2100, True),
        ("materials.concrete.ft", 7, True),
        ("materials.concrete.fc", 60, False),
        ("materials.steel.fy", 1275, False),
        ("materials.concrete.fc", "150 N/mm2", False),
        ("materials.concrete.fc", "150 kgf/cm2", False),
    ],
)
def test_a_bare_strength_that_fits_kgf_better_is_warned_of(key, value, warned, tmp_path):
    model = rc_column(path=[1], steps=1).replace({key: value}).replace({"title": "a"}).as_built()
    save_model(model, tmp_path / "m.toml")
    warnings = analyse(load_model(tmp_path / "m.toml")).summary["warnings"]
    assert [text.partition(":")[0] for text in warnings if "kgf/cm²" in text] == [key] * warned
