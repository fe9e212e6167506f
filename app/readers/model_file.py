"""The TOML model file, and the other files that it names."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import tomli_w

from ... import examples
from ...description.model import Model
from ...description.parsing.quantities import plain
from ...description.parsing.table import spell
from ...description.stages import MotionComponent
from ...fem.errors import ModelError, naming, suggestion
from .decoding import CHINESE_WINDOWS, decode, read_as_chinese, read_bytes
from .records import read_record
from .scans import scan_bearing_ratio
from .spectra import read_spectrum

AnyPath = str | PathLike[str]
KEPT_AS_TYPED = re.compile(
    r"""(
        "{3} (?: \\. | [^\\"] | "(?!"") )*+ "{3,5}
      | '{3} .*? '{3,5}
      | ＂{3} .*? ＂{3}
      | " (?: \\. | [^"\\\n] )*+ " (?= [^\S\n]*+ (?: [\]},.=\#］｝，．＝＃、] | $ ) )
      | ["＂] (?: \\. | [^"＂\\\n] )*+ ["＂]  # a quote of either width may close the other
      | ' [^'\n]* '
      | [\#＃] [^\n]*
    )""",
    re.DOTALL | re.MULTILINE | re.VERBOSE,
)
_BARE_WORD = re.compile(r"(?<![\w-])[\w-]*[^\W\x00-\x7f][\w・-]*")


@dataclass(frozen=True)
class Source:
    """A model file: its text, and its model before any file that it names has been read."""

    path: Path
    text: str
    model: Model


def example_files() -> dict[str, Path]:
    """The bundled models, by name."""
    return {path.stem: path for path in sorted(Path(examples.__file__).parent.glob("*.toml"))}


def load_model(path: AnyPath) -> Model:
    """Read a model file, or a bundled example by name, with every file that it names."""
    source = read_source(path)
    with naming(path):
        return with_files(source.model, source.path.parent)


def save_model(model: Model, path: AnyPath) -> None:
    """Write a model file that needs no other file."""
    Path(path).write_text(as_toml(model), encoding="utf-8")


def as_toml(model: Model) -> str:
    return tomli_w.dumps({"format": model.format} | model.to_dict())


def read_source(name: AnyPath) -> Source:
    """Find and validate a model file. A file in the working folder outranks an example."""
    path, bundled = Path(name), example_files()
    with naming(name):
        if not path.is_file():
            if (word := plain(str(name)).lower()) not in bundled:
                nearby = [*bundled, *(str(other) for other in path.parent.glob("*.toml"))]
                if Path(f"{name}.toml").is_file():
                    raise ModelError(f"is not a file; did you mean '{name}.toml'?")
                raise ModelError(
                    f"is neither a file nor an example; {suggestion(str(name), nearby)}"
                )
            path = bundled[word]
        text, assumed = decode(read_bytes(path), or_chinese=True)
        model = Model(**parse_toml(text))
        if assumed:
            warning = _encoding_warning(path, text, assumed, model.title)
            model = model.replace({"warnings": [*model.warnings, warning]})
        return Source(path, text, model)


def _encoding_warning(path: Path, text: str, encoding: str, title: str) -> str:
    lines = (title, *text.split("\n"))
    sample = next((line.strip() for line in lines if not line.isascii()), "")
    name = "GBK (Chinese)" if encoding == CHINESE_WINDOWS else f"{encoding} (Shift-JIS)"
    other = read_as_chinese(sample) if encoding != CHINESE_WINDOWS else None
    doubt = f" It may be GBK (Chinese), in which that reads {other[:40]!r}." if other else ""
    return (
        f"{path.name} is not UTF-8, and was read as {name}. "
        f"If {sample[:40]!r} is garbled, save the file as UTF-8.{doubt}"
    )


def parse_toml(text: str) -> dict[str, Any]:
    """Valid TOML as it stands, and any other text after its repairs."""
    try:
        try:
            return tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            return tomllib.loads(_repaired(text))
    except RecursionError:
        raise ModelError("is nested too deeply to be a model") from None
    except ValueError as error:
        place = re.search(r"line (\d+)", str(error))
        line = text.split("\n")[int(place[1]) - 1].strip() if place else ""
        raise ModelError(f"is not valid TOML: {error}{_advice(line)}") from None


def _repaired(text: str) -> str:
    """Text with full-width punctuation and digits made ordinary, and Japanese keys quoted."""
    pieces = KEPT_AS_TYPED.split(text)
    for index in range(0, len(pieces), 2):
        code = plain(f"|{pieces[index]}|")[1:-1].replace("、", ",")
        code = re.sub(r"(?i)(=\s*)(true|false)\b", lambda word: word[0].lower(), code)
        pieces[index] = _BARE_WORD.sub(lambda word: f'"{word[0]}"', code)
    pieces[1::2] = map(_with_ordinary_marks, pieces[1::2])
    return "".join(pieces)


def _with_ordinary_marks(kept: str) -> str:
    """A string or a comment with the marks round it made ordinary, and its contents untouched."""
    if kept[0] in "#＃":
        return f"#{kept[1:]}"
    if kept.startswith("＂＂＂"):
        return f'"""{kept[3:-3]}"""'
    return f'"{kept[1:-1]}"' if kept[0] in '"＂' and kept[:3] != '"""' else kept


def _advice(line: str) -> str:
    if re.search("[“”‘’]", line):
        remedy = '; use straight quotes, "like this"'
    elif line.startswith("[["):
        remedy = "; every table of this name needs double brackets"
    elif "\\" in line:
        remedy = "; write a path with / or in 'single quotes'"
    elif re.search(r"=\s*\[?\s*([-\d.]+\s*[A-Za-z/%]|[A-Za-z])", line):
        remedy = '; names, drifts and numbers with units need quotes, as in "300 kN"'
    else:
        remedy = ""
    return f" in {line[:80]!r}{remedy}" if line else ""


def with_files(model: Model, folder: Path) -> Model:
    """Read in what a model names, so that it stands alone. Paths start from ``folder``."""

    def locate(name: str) -> Path:
        if not name.replace("\u3000", " ").isprintable():
            raise ModelError(
                f"{name!r} holds a control character; write a path with / or in 'single quotes'"
            )
        return folder / name.replace("\\", "/")

    changes: dict[str, Any] = {}
    for place, given in model.tables():
        if isinstance(given, MotionComponent) and isinstance(given.record, str):
            with naming(f"{spell(place)}.record"):
                path = locate(given.record)
                record = read_record(path, unit=given.unit, dt=given.dt, component=given.component)
            changes[f"{spell(place)}.record"] = record.model_dump(exclude_unset=True)
            changes |= {f"{spell(place)}.{key}": None for key in ("unit", "dt", "component")}
    if model.assessment and (spectrum := model.assessment.spectrum) and spectrum.file:
        with naming("assessment.spectrum.file"):
            periods, accelerations = read_spectrum(locate(spectrum.file), spectrum.unit)
        changes["assessment.spectrum"] = spectrum.model_dump(
            include={"corner"}, exclude_none=True
        ) | {
            "periods": periods.tolist(),
            "accelerations": [f"{value!r} mm/s2" for value in accelerations.tolist()],
        }
    scanned: Mapping[str, Any] = {
        name: joint.chipping
        for name, joint in model.joints.items()
        if joint.chipping and joint.chipping.scan
    }
    if not (changes or scanned or model.geometry):
        return model
    tables = model.replace(changes).to_dict()
    for name, chipping in scanned.items():
        scan, table = chipping.scan, tables["joints"][name]["chipping"]
        with naming(f"joints.{name}.chipping.scan"):
            flat = locate(scan.flat) if scan.flat else None
            table["bearing_ratio"] = scan_bearing_ratio(
                locate(scan.file), scan.pitch, chipping.ratio, flat
            )
        del table["scan"]
    if model.geometry:
        from .gmsh import place_groups  # meshio is slow to import

        with naming("geometry"):
            place_groups(tables, locate(model.geometry.file), float(model.geometry.unit))
    return Model(**tables)
