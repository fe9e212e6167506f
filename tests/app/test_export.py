"""Each format of ``check --export`` is read back, and holds the same cells."""

import errno
import gzip
from itertools import chain
from pathlib import Path

import meshio
import numpy as np
import pytest
from plans import block
from pytest import approx

from retrofem.app import load_model
from retrofem.app.results.export import _SUFFIXES, export_mesh
from retrofem.simulation.stages.run import Run

NEEDS = {".xdmf": "h5py", ".xmf": "h5py", ".med": "h5py"}
NEEDS |= dict.fromkeys(_SUFFIXES["Exodus"], "netCDF4")


@pytest.fixture(scope="module", params=["plane", "in plan"])
def picture(request):
    model = load_model("kaneda-s1") if request.param == "plane" else block(xs=(0, 4200), storeys=1)
    return Run(model).picture


def centres(corners):
    """In an order that no numbering changes."""
    middles = np.array([cell.mean(axis=0) for cell in corners])
    return middles[np.argsort(middles @ [1, np.pi, np.e**3])]


@pytest.mark.parametrize("suffix", [*chain(*_SUFFIXES.values()), ".POST.GZ"])
def test_every_format_reads_back_with_each_cell_in_its_place(suffix, picture, tmp_path):
    pytest.importorskip(NEEDS.get(suffix, "meshio"))
    export_mesh(picture, path := tmp_path / f"mesh{suffix}")
    if path.suffix.lower() == ".gz":
        (path := path.with_suffix("")).write_bytes(
            gzip.decompress((tmp_path / f"mesh{suffix}").read_bytes())
        )
    assert b"np." not in path.read_bytes() or suffix in (".vtu", *NEEDS)  # which are packed
    mesh = meshio.read(path, "gmsh" if suffix == ".msh" else None)
    cells = [mesh.points[cell] for cells in mesh.cells for cell in cells.data]
    assert centres(cells) == approx(centres(picture.outlines), abs=1e-3)


def test_kratos_gets_each_elements_part_as_a_number(picture, tmp_path):
    export_mesh(picture, path := tmp_path / "mesh.mdpa")
    data = path.read_text().split("Begin ElementalData part")[1].split("End")[0]
    assert sorted(map(int, data.split()[1::2])) == sorted(picture.parts)


def test_a_failed_export_leaves_no_half_file(picture, tmp_path, monkeypatch):
    def fill_the_disk(path, _):
        Path(path).write_text("half")
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(meshio, "write", fill_the_disk)
    with pytest.raises(OSError, match="No space"):
        export_mesh(picture, tmp_path / "mesh.vtu")
    assert not list(tmp_path.iterdir())
