"""Cores, fonts, and what the console says of them."""

import time
import warnings

import pytest
from matplotlib.font_manager import fontManager
from models import rc_column

from retrofem.app.cli.console import announcing_compilation
from retrofem.app.report.drawings import style
from retrofem.app.report.phrases import at_what_load
from retrofem.app.studies import workers
from retrofem.materials.kernels.compiler import compiled
from retrofem.simulation.stages.run import solve


def test_workers_keep_to_the_cores_that_the_process_may_use(monkeypatch, tmp_path):
    monkeypatch.setattr("os.cpu_count", lambda: 64)
    monkeypatch.setattr("os.sched_getaffinity", lambda _: set(range(6)), raising=False)
    monkeypatch.setattr(workers, "_QUOTA", tmp_path / "cpu.max")
    counts = [workers.worker_count()]
    monkeypatch.setenv("SLURM_CPUS_PER_TASK", "4")
    (tmp_path / "cpu.max").write_text("max 100000\n")
    counts.append(workers.worker_count())
    (tmp_path / "cpu.max").write_text("250000 100000\n")
    assert [*counts, workers.worker_count()] == [6, 4, 3]


@pytest.fixture
def no_japanese_font(monkeypatch):
    known = [font for font in fontManager.ttflist if font.name not in style._JAPANESE_FONTS]
    monkeypatch.setattr(fontManager, "ttflist", known)
    monkeypatch.setattr(style, "findSystemFonts", list)
    style._style.cache_clear()
    yield
    style._style.cache_clear()


def test_a_font_that_was_installed_after_matplotlibs_cache_is_found(no_japanese_font, monkeypatch):
    late = next(font for font in fontManager.ttflist if font.name == "cmr10")
    fontManager.ttflist.remove(late)
    monkeypatch.setattr(style, "_JAPANESE_FONTS", ("cmr10",))
    monkeypatch.setattr(style, "findSystemFonts", lambda: [late.fname, __file__])
    assert style.has_japanese()


def test_with_no_japanese_font_one_plain_sentence_says_so(no_japanese_font):
    def draw():
        with style.styled():
            figure = style.new_figure()
            figure.suptitle("校舎の補強")
        return figure

    said = []
    with warnings.catch_warnings(action="error"):
        drawn = style.pictures({"one": draw, "two": draw}, said)
    assert len(drawn) == 2 and said == [style.NO_JAPANESE_FONT]


def test_compiling_is_not_promised_to_happen_only_once(capsys):
    with announcing_compilation():
        fresh = time.time()
        compiled(lambda: fresh)()
    said = capsys.readouterr().err
    assert "this kind of model" in said and "once" not in said


def test_in_cycles_the_largest_drift_so_far_says_when_a_failure_came():
    path = ["1/40", "-1/40"] * 3
    summary = solve(rc_column(hoop_spacing=300, path=path, steps=240)).summary
    late = [f for f in summary.failures if abs(f.first.drift) < 0.99 * f.first.largest_drift_so_far]
    assert late and at_what_load(late[0], summary.peak_step).endswith("largest drift of 1/40")
