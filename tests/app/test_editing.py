"""An edit changes what it is asked to, and leaves the rest of a user's file as it was typed."""

import random
import tomllib
from collections import Counter

import pytest

from retrofem.app.editing.blocks import blocks_of, comments_in
from retrofem.app.editing.edits import appended, edited
from retrofem.app.readers.model_file import as_toml, example_files, load_model
from retrofem.description.model import with_changes
from retrofem.description.parsing.key_paths import spell
from retrofem.retrofit import ModelError

TYPED = '''\
# 校舎
title = """two lines
[not.a.header]
# nor a comment"""
joints.J1.friction.mu = 0.6   # dotted
joints.J1.width = "20 cm"

[materials]
"Fc13.5" = { type = "concrete", FC = "135 kgf/cm2" }  # cored

[[retrofits]]  # the first
bays = [
  1,  # by the stairs
  2,
]

# What is run.
[[stages]]
rows = [
  [1]
]

[sections.C1]
depth = 500
[[sections.C1.bars]]
at = 60

# The second.
[[retrofits]]
bays = [3]
[retrofits.outside]
side = "-y"

[sections.G1]
bars = [{ at = 60 }, { at = 640 }]
'''
TEXTS = {name: path.read_text("utf-8") for name, path in example_files().items()}
TEXTS |= {"odd": TYPED, "saved": as_toml(load_model("school-1968"))}


@pytest.mark.parametrize(
    ("key", "value", "old", "new"),
    [
        ("joints.J1.friction.mu", 0.8, "0.6   #", "0.8   #"),
        ("materials.Fc13.5.fc", "150 kgf/cm2", "135", "150"),
        ("retrofits[1].bays[1]", 4, "1,  #", "4,  #"),
        ("retrofits[2].outside.side", "+y", "-y", "+y"),
        ("sections.G1.bars[2].at", 650.0, "640", "650"),
        ("stages[1].steps", 9, "  [1]\n]\n", "  [1]\n]\nsteps = 9\n"),
        ("sections.C1.depth", None, "depth = 500\n", ""),
        ("sections.G1", {"bars": [{"at": 60}, {"at": 600}]}, "640", "600"),
        ("sections.柱.depth", 1, "640 }]\n", '640 }]\n\n[sections."柱"]\ndepth = 1\n'),
        (
            "retrofits[1]",
            None,
            "[[retrofits]]  # the first\nbays = [\n  1,  # by the stairs\n  2,\n]\n",
            "# the first\n# by the stairs\n",
        ),
    ],
)
def test_nothing_else_in_the_text_changes(key, value, old, new):
    assert old in TYPED and edited(TYPED, {key: value}) == TYPED.replace(old, new)


def test_a_table_outlives_its_last_dotted_key():
    text = edited(TYPED, {"joints.J1.friction.mu": None})
    assert tomllib.loads(text)["joints"]["J1"]["friction"] == {} and "# dotted" in text


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("a = 1", "a = 1\n\n[[retrofits]]\nbays = [2]\n"),
        ("retrofits = []\n", "\n[[retrofits]]\nbays = [2]\n"),
        ("Retrofits = [{ bays = [1] }]\n", "Retrofits = [{ bays = [1] }, { bays = [2] }]\n"),
        ("[[retrofits]]\n# b\n[b]\n", "[[retrofits]]\n\n[[retrofits]]\nbays = [2]\n# b\n[b]\n"),
        ("ａ ＝ １ ＃ 全角\n", "a = 1 # 全角\n\n[[retrofits]]\nbays = [2]\n"),
    ],
)
def test_an_entry_is_added_in_the_form_of_its_list(text, wanted):
    assert appended(text, "retrofits", {"bays": [2]}) == wanted


def test_a_place_that_cannot_exist_is_refused():
    with pytest.raises(ModelError, match=r"retrofits\[3\]\.bays: '3' must be a number from 1 to 2"):
        edited(TYPED, {"retrofits[3].bays": [1]})


def places(value, key_path=()):
    if isinstance(value, dict | list):
        for step, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield (*key_path, step), item
            yield from places(item, (*key_path, step))


@pytest.mark.parametrize("name", TEXTS)
def test_random_edits_give_the_wanted_tables_and_lose_no_comment(name):
    rng = random.Random(name)
    text = TEXTS[name]
    assert "".join(map(str, blocks_of(text))) == text
    values = [None, 2.5, True, 'a "#" \\ 柱\n', [], {}, [1, [2]], {"a": {"b": 1}}, [{"c": 1}, {}]]
    for _ in range(8):
        tables = tomllib.loads(text)
        key_path, old = rng.choice(list(places(tables)))
        value = rng.choice(values)
        if isinstance(old, dict):
            if rng.random() < 0.6:
                key_path += ("new",)
            elif isinstance(key_path[-1], int):
                value = rng.choice([None, {"a": 1}])
        changes = {spell(key_path): value}
        after = edited(text, changes)
        assert tomllib.loads(after) == with_changes(tables, changes), changes
        assert Counter(comments_in(after)) == Counter(comments_in(text)), changes
        text = after if len(list(places(tomllib.loads(after)))) > 10 else TEXTS[name]
