"""The manual's code runs, and its references are whole."""

import importlib
import re
import runpy
import shlex
import tomllib
from pathlib import Path

import pytest

from retrofem.app import load_model
from retrofem.app.cli import execute
from retrofem.design.appraisal import appraise
from retrofem.retrofit import Model

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.S)


def test_the_tutorial_is_its_example_which_fails_as_built(tmp_path, monkeypatch, capsys):
    """Its search takes minutes, and is run by benchmarks/design_search.py."""
    monkeypatch.chdir(tmp_path)
    parts = blocks("tutorial.md", "toml")
    assert len(parts[0].splitlines()) <= 80
    Path("block.toml").write_text("\n".join(parts), "utf-8")
    assert load_model("block.toml") == load_model("classrooms-design")
    for line in "".join(blocks("tutorial.md", "sh")).splitlines():
        assert "design" in line or execute(shlex.split(line)[1:]) == 0
    assert "As built: fails" in capsys.readouterr().out


def test_the_tutorials_building_passes_with_the_retrofit_that_was_found_by_hand():
    by_hand, to_design = load_model("classrooms"), load_model("classrooms-design")
    assert by_hand.replace({"retrofits": None}) == to_design.replace({"candidates": None})
    appraisal = appraise(by_hand)
    assert appraisal.ratio > 1 and (appraisal.passes or appraisal.needs_time_histories)


@pytest.mark.parametrize("page", ["api.md", "plugins.md"])
def test_the_python_on_a_page_runs(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert blocks(page, "python")
    for code in blocks(page, "python"):
        exec(code, {})


def test_the_toml_fragments_parse():
    assert all(
        tomllib.loads(text)
        for page in (
            "model-file.md",
            "building.md",
            "assessment.md",
            "plugins.md",
            "studies.md",
            "design.md",
        )
        for text in blocks(page, "toml")
    )


@pytest.mark.parametrize("package", ["materials", "elements", "fem", "retrofit", "app"])
def test_the_api_page_lists_every_public_name(package):
    module = importlib.import_module(f"retrofem.{package}")
    section = (
        (ROOT / "docs/api.md").read_text("utf-8").split(f"## retrofem.{package}")[1].split("## ")[0]
    )
    for name in module.__all__:
        assert getattr(module, name).__doc__
        assert re.search(rf"`{name}[`(]", section), name


@pytest.mark.parametrize(
    ("page", "maker"), [("keys.md", "keys_page"), ("theory/formulas.md", "formulas_page")]
)
def test_a_generated_page_is_up_to_date(page, maker):
    made = runpy.run_path(str(ROOT / "docs/build.py"))[maker]()
    assert made == (ROOT / "docs" / page).read_text("utf-8")


def test_every_table_is_on_the_page_of_keys_and_every_key_has_a_meaning():
    entries = runpy.run_path(str(ROOT / "docs/build.py"))["model_tables"]()
    assert {table.__name__ for table in entries} == {"Model", *Model.model_json_schema()["$defs"]}
    assert not [
        f"{table.__name__}.{key}"
        for table, entry in entries.items()
        for key, field in entry.fields.items()
        if not field.description
    ]


def test_every_formula_of_a_standard_names_its_source_and_whether_it_was_checked():
    tables = runpy.run_path(str(ROOT / "docs/build.py"))["formulas"]()
    sources = [source for _, rows in tables for *_, source in rows]
    assert len(sources) > 30
    assert all(re.match(r"Source: .*(?i:checked|recalled)", source) for source in sources)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8")):
        assert (page.parent / target).exists(), target
