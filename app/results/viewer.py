"""``retrofem view``. VTK ends the whole process when it finds no OpenGL, so it runs in another."""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np

from ...fem.errors import ModelError, suggestion
from .folder import require_no_result
from .saved import SavedResult

_CATEGORIES = ("part", "contact_state", "damage")
_LOADING, _LOADED = "loading pyvista", "loaded"
_KILLED = (-9, -15)


class NoDisplay(RuntimeError):
    """The picture could not be shown or saved; the message says why."""


def view(
    folder: Path, field: str, step: int | None, scale: float | None, save: Path | None
) -> None:
    """Show a result in a window, or ``save`` a PNG of one step or a GIF of all."""
    result = SavedResult(folder)
    arrays = result.fields(step).keys() - {"points"}
    if field not in arrays:
        raise ModelError(f"there is no field {field!r}; {suggestion(field, sorted(arrays))}")
    if save and (save.suffix.lower() not in (".png", ".gif") or not save.parent.is_dir()):
        raise ModelError(f"{save}: save a .png or a .gif, in a folder that exists")
    if save:
        require_no_result(save)
    if (
        not save
        and sys.platform == "linux"
        and not {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys()
    ):
        raise NoDisplay("there is no screen to open a window on; try --save picture.png")
    request = json.dumps([str(folder), field, step, scale, save and str(save)])
    child = subprocess.run(
        [sys.executable, "-P", "-m", __name__, request],
        capture_output=True,
        check=False,
        env=os.environ | {"MPLBACKEND": "agg", "PYTHONIOENCODING": "utf-8"},
    )
    if child.returncode:
        raise NoDisplay(
            f"{_cause(child)}. report.html has pictures, and ParaView opens results.pvd"
        )


def _cause(child: subprocess.CompletedProcess[bytes]) -> str:
    """Without OpenGL, VTK crashes as it renders. Anything else has another cause."""
    lines = child.stderr.decode(errors="replace").strip().splitlines()
    said = lines[-1][:300] if lines else f"exit status {child.returncode}"
    if child.stdout.decode(errors="replace").strip().endswith(_LOADING):
        return f"pyvista could not be loaded ({said}); try: pip install --upgrade pyvista vtk"
    if child.returncode in _KILLED:
        return "the viewer was killed, perhaps for lack of memory"
    if child.returncode == 1 and any(line.startswith("Traceback") for line in lines):
        return f"the picture could not be made ({said})"
    return f"the picture could not be rendered, most likely because there is no OpenGL ({said})"


def _render(
    folder: str, field: str, step: int | None, scale: float | None, save: str | None
) -> None:
    from PIL import Image

    from ..report.drawings.elevations import magnification

    print(_LOADING, flush=True)
    from pyvista import Plotter

    print(_LOADED, flush=True)
    result = SavedResult(folder)
    curve = result.curve
    moved = dict(zip(curve["step"].tolist(), np.abs(curve["displacement_mm"]), strict=True))
    furthest = result.fields(max(result.steps, key=lambda saved: moved.get(saved, 0.0)))
    peak = result.summary["peak_step"]
    first = step if step is not None else peak if peak in result.steps else result.steps[-1]
    factor = magnification(furthest) if scale is None else scale
    plotter: Any = Plotter(off_screen=bool(save), window_size=[1200, 800])

    def show(number: int) -> None:
        mesh = result.mesh(number).warp_by_vector("displacement", factor)
        plotter.add_mesh(
            mesh,
            name="model",
            lighting="cross_frame" in furthest,
            ambient=0.35,
            reset_camera=False,
            **_colouring(plotter, mesh, field, furthest),
        )
        plotter.add_text(f"step {number}, displacements x {factor:g}", name="label", font_size=10)

    show(first)
    planar = np.ptp(furthest["points"][:, 2]) < 100
    if "cross_frame" in furthest:
        plotter.view_vector((-0.6, -1, 0.5), viewup=(0, 0, 1))
    else:
        plotter.view_vector((0, 0, 1) if planar else (0.9, 0.45, 1), viewup=(0, 1, 0))
    plotter.enable_parallel_projection()
    if save is None:
        index = [result.steps.index(first)]

        def go_to(position: float) -> None:
            index[0] = int(np.clip(round(position), 0, len(result.steps) - 1))
            show(result.steps[index[0]])

        plotter.add_slider_widget(
            go_to, (0, len(result.steps) - 1), index[0], "frame (or the arrow keys)", fmt="%.0f"
        )
        for key, by in (("Left", -1), ("Right", 1)):
            plotter.add_key_event(key, lambda by=by: go_to(index[0] + by))
        plotter.show()
    elif save.lower().endswith(".png"):
        plotter.screenshot(save)
    else:
        frames = []
        for number in result.steps:
            show(number)
            plotter.render()
            frames.append(Image.fromarray(np.asarray(plotter.screenshot())))
        frames[0].save(save, save_all=True, append_images=frames[1:], duration=150, loop=0)


def _colouring(plotter: Any, mesh: Any, field: str, furthest: Any) -> dict[str, Any]:
    from matplotlib.colors import to_rgba_array

    from ..report.drawings.elevations import colours_of

    if field not in _CATEGORIES:
        values = (
            furthest[field]
            if furthest[field].ndim == 1
            else np.linalg.norm(furthest[field], axis=1)
        )
        return {"scalars": field, "clim": (values.min(), values.max())}
    colours, legend = colours_of(mesh.cell_data, field)
    plotter.add_legend(
        legend,
        bcolor="white",
        face="rectangle",
        size=(0.16, 0.035 * len(legend)),
        loc="lower right",
    )
    return {"scalars": to_rgba_array(colours.tolist())[:, :3], "rgb": True}


if __name__ == "__main__":
    _render(*json.loads(sys.argv[1]))
