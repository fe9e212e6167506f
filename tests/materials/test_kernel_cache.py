"""The kernel cache, tried on a tiny package. Whatever befalls it, the answer is the source's."""

import importlib
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from types import SimpleNamespace

import numba
import pytest

from retrofem.materials.kernels import cache_files

SOURCES = {
    "__init__.py": "",
    "values.py": """
from typing import NamedTuple
import numpy as np
FACTOR = 2.0
OFFSET = 30.0
TABLE = np.array([400.0])
class Pair(NamedTuple):
    left: float
    right: float
""",
    "helpers.py": """
from retrofem.materials.kernels.compiler import inlined
from .values import FACTOR
@inlined
def scaled(x):
    return FACTOR * x + 5000.0
""",
    "kernel.py": """
from retrofem.materials.kernels.compiler import compiled
from . import values
from .helpers import scaled
from .values import TABLE
@compiled
def total(pair):
    return scaled(pair.left) + values.OFFSET + TABLE[0]
def answer():
    return total(values.Pair(left=1.0, right=3.0))
""",
}


@pytest.fixture
def package(tmp_path, monkeypatch):
    (folder := tmp_path / "tiny").mkdir()
    for name, text in SOURCES.items():
        (folder / name).write_text(text)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    yield folder
    forget()


def forget():
    for name in [name for name in sys.modules if name.partition(".")[0] == "tiny"]:
        del sys.modules[name]


def imported():
    forget()
    return importlib.import_module("tiny.kernel")


def started_again():
    """The answer, and whether it came from the cache."""
    kernel = imported()
    return kernel.answer(), bool(kernel.total.__wrapped__.stats.cache_hits)


def edit(file, old, new):
    file.write_text(file.read_text().replace(old, new))


@pytest.mark.parametrize(
    "damage",
    [lambda _: b"", lambda data: data[:-50], lambda data: data[:900] + bytes(99) + data[999:]],
    ids=["empty", "truncated", "overwritten"],
)
def test_a_damaged_kernel_is_compiled_again_once(damage, package):
    assert started_again() == (5432, False)
    for file in package.glob("__pycache__/*.kernel"):
        file.write_bytes(damage(file.read_bytes()))
    assert [started_again(), started_again()] == [(5432, False), (5432, True)]


@pytest.mark.parametrize(
    ("file", "old", "new", "answer"),
    [
        ("kernel.py", "+ TABLE", "- TABLE", 4632),
        ("helpers.py", "5000", "6000", 6432),
        ("values.py", "2.0", "7.0", 5437),
        ("values.py", "30.0", "80.0", 5482),
        ("values.py", "400.0", "900.0", 5932),
        ("values.py", "left: float\n    right", "right: float\n    left", 5432),
    ],
    ids=["kernel", "helper", "constant", "module's attribute", "array", "order of fields"],
)
def test_an_edit_to_anything_that_a_kernel_uses_counts(file, old, new, answer, package):
    started_again()
    edit(package / file, old, new)
    assert started_again() == (answer, False)


def test_an_upgrade_under_a_running_program_does_not_poison_the_cache(package):
    running = imported()
    edit(package / "helpers.py", "5000", "6000")
    assert running.answer() == 5432
    assert started_again() == (6432, False)
    assert len(list(package.glob("__pycache__/kernel.*"))) == 1


@pytest.mark.parametrize("step", ["write_bytes", "replace"])
def test_a_failed_write_after_an_upgrade_never_brings_back_the_old_kernel(
    step, package, monkeypatch
):
    def refuse(*_):
        raise PermissionError

    started_again()
    edit(package / "helpers.py", "5000", "6000")
    monkeypatch.setattr(Path, step, refuse)
    assert [started_again(), started_again()] == [(6432, False)] * 2
    assert not list(package.rglob("*.part"))


def test_a_cache_folder_that_has_gone_for_good_costs_only_time(package):
    kernel = imported()
    assert kernel.total.__wrapped__  # which chooses the folder
    shutil.rmtree(package / "__pycache__")
    (package / "__pycache__").write_text("in the way")
    assert kernel.answer() == 5432


@pytest.fixture
def users_cache(tmp_path, monkeypatch):
    """Where numba turns if it cannot write beside the source."""
    folder = tmp_path / "user"
    places = SimpleNamespace(user_cache_dir=str(folder))
    monkeypatch.setattr("numba.core.caching.AppDirs", lambda **_: places)
    return folder


@pytest.fixture
def read_only(package, monkeypatch):
    """As on Windows, where tempfile never gives up on such a folder."""
    touch = Path.touch

    def refuse(path):
        if path.is_relative_to(package):
            raise PermissionError
        touch(path)

    monkeypatch.setattr(Path, "touch", refuse)
    monkeypatch.setattr(tempfile, "TemporaryFile", lambda **_: pytest.fail("it would hang"))


@pytest.fixture(params=["newer", "without a private name"])
def unknown_numba(request, monkeypatch):
    if request.param == "newer":
        monkeypatch.setattr(numba, "version_info", numba.version_info._replace(short=(0, 99)))
    else:
        monkeypatch.delitem(sys.modules, "retrofem.materials.kernels.disk_cache", raising=False)
        monkeypatch.delattr("numba.core.caching.CompileResultCacheImpl")


def test_a_read_only_install_keeps_its_kernels_with_the_user(read_only, users_cache):
    assert [started_again(), started_again()] == [(5432, False), (5432, True)]
    assert list(users_cache.rglob("*.kernel"))


def test_a_kernels_long_name_does_not_lengthen_its_file(package):
    edit(package / "helpers.py", "scaled", long := "scaled" * 50)
    edit(package / "kernel.py", "scaled", long)
    assert [started_again(), started_again()] == [(5432, False), (5432, True)]
    lengths = [len(file.name) for file in package.glob("__pycache__/*")]
    assert len(lengths) == 2 and max(lengths) <= cache_files.LONGEST_NAME


def test_a_folder_too_deep_for_windows_is_passed_over(package, users_cache, monkeypatch):
    deep = package.parent / ("d" * (208 - len(str(package.parent))))
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(deep))
    monkeypatch.setattr(cache_files, "sys", SimpleNamespace(platform="win32"))
    assert [started_again(), started_again()] == [(5432, False), (5432, True)]
    assert not deep.exists()


def test_an_unknown_numba_uses_its_public_cache_and_still_sees_an_edit(unknown_numba, package):
    assert [started_again(), started_again()] == [(5432, False), (5432, True)]
    assert list(package.rglob("*.nbi")) and not list(package.rglob("*.kernel"))
    edit(package / "helpers.py", "5000", "6000")
    assert started_again() == (6432, False)


def test_an_unknown_numba_on_a_read_only_install_costs_only_time(unknown_numba, read_only):
    assert started_again() == (5432, False)


def test_two_first_processes_at_once_leave_a_cache_that_a_third_uses(package):
    line = [sys.executable, "-c", "from tiny.kernel import answer; print(answer())"]
    both = [subprocess.Popen(line, cwd=package.parent, stdout=subprocess.PIPE) for _ in range(2)]
    assert [float(process.communicate()[0]) for process in both] == [5432, 5432]
    assert started_again() == (5432, True)


def test_a_second_run_compiles_nothing():
    script = (
        "from numba.core import event\n"
        "from retrofem.app import load_model\n"
        "from retrofem.retrofit import analyse\n"
        "model = load_model('one-sided').replace({'stages.2.path': [1], 'stages.2.steps': 2})\n"
        "with event.install_recorder('numba:compile') as compiled:\n"
        "    analyse(model)\n"
        "print(len(compiled.buffer))"
    )
    said = [subprocess.check_output([sys.executable, "-c", script], text=True) for _ in range(2)]
    assert said[1].strip() == "0"
