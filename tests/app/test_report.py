"""What the console, the report and the drawings tell a reader."""

import html
import json
import re

from models import cantilever, pushed, rc_column

from retrofem.app import save_model
from retrofem.app.cli import execute
from retrofem.retrofit import Model


def reported(model, folder, *flags):
    save_model(model, folder / "m.toml")
    assert execute(["run", str(folder / "m.toml"), "-o", str(folder / "out"), *flags]) == 0
    page = (folder / "out/report.html").read_text("utf-8")
    return re.sub('src="[^"]*"', "", page), json.loads((folder / "out/summary.json").read_text())


def rows(page):
    cells = (re.findall("<td.*?>(.*?)</td>", row, re.S) for row in page.split("<tr>"))
    return [[html.unescape(re.sub("<.*?>", " ", cell)).strip() for cell in row] for row in cells]


def test_a_failure_heads_the_report_and_the_console(tmp_path, capsys):
    tables = rc_column(600, 300, ["1/50"], 40).to_dict()
    model = Model(**tables | {"members": {"柱<i>": tables["members"]["column"]}})
    page, summary = reported(model, tmp_path)
    drift = f"drift 1/{50 * 40 / (summary['failures'][0]['step'] - 2):.0f}"
    said, top = capsys.readouterr().out, page[: page.index("<h2>Model")]
    assert "completed, with failures" in said and drift in said
    assert "failed: shear failure at 1 place: 柱<i>" in said
    assert 'class="status"' in top and "None." not in top and "<i>" not in page
    assert all(words in top for words in ("shear failure", "柱&lt;i&gt;", drift))
    assert "Damage at the peak" in page and "Damage at the end" in page
    *_, most, failed = rows(page)[-1]
    assert abs(float(most) / summary["peak_base_shear_kN"] - 1) < 0.03
    assert failed.startswith("shear failure")


def test_a_sound_run_is_green(tmp_path, capsys):
    page, _ = reported(cantilever(), tmp_path)
    assert 'class="status sound"' in page and "What failed" not in page
    assert "fail" not in capsys.readouterr().out.replace(str(tmp_path), "")


def test_every_failed_place_is_listed_and_those_as_built_too(tmp_path, capsys):
    page, summary = reported(pushed("kaneda-s1", "1/40", 30), tmp_path, "--compare")
    after, before = page.split("Every failure as built")
    for text, run in ((after, summary), (before, summary["as_built"])):
        listed = [row[-2:] for row in rows(text) if len(row) == 7]
        assert run["failures"]
        for failure in run["failures"]:
            for part in failure["places"]:
                assert any(kind == failure["kind"] and at.startswith(part) for kind, at in listed)
    assert "failed as built: " in capsys.readouterr().out
    hand = rows(page[page.index("Hand formulas") :])
    assert any("joint" in row[0] for row in hand if row) and all(all(row) for row in hand)
