"""The TOML model file, and the other files that it names."""

import re
import tomllib
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import tomli_w

from ... import examples
from ...description.model import Model
from ...description.parsing.key_paths import spell
from ...description.parsing.quantities import plain
from ...description.stages import FILE_READING_KEYS, MotionComponent
from ...elements.remarks import Remark
from ...fem.errors import ModelError, blaming, naming, suggestion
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
    with naming(name):
        path = _file_or_example(name)
        raw = read_bytes(path)
        text, assumed = decode(raw, or_chinese=True)
        model = Model(**parse_toml(text))
        if assumed:
            warning = _encoding_warning(path, text, assumed, model.title)
            model = model.replace({"warnings": [*model.warnings, warning]})
        return Source(path=path, text=text, model=model)


def _file_or_example(name: AnyPath) -> Path:
    path = Path(name)
    if path.is_file():
        return path
    bundled = example_files()
    if example := bundled.get(plain(str(name)).lower()):
        return example
    if Path(f"{name}.toml").is_file():
        raise ModelError(Remark("is not a file; did you mean '{name}.toml'?", name=str(name)))
    nearby = [*bundled, *map(str, path.parent.glob("*.toml"))]
    advice = suggestion(str(name), nearby)
    raise ModelError(Remark("is neither a file nor an example; {advice}", advice=advice))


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
    """The tables of valid TOML as it stands, and of any other text after its repairs."""
    return valid_toml(text)[1]


def valid_toml(text: str) -> tuple[str, dict[str, Any]]:
    """The text, repaired if it has to be, and its tables."""
    try:
        try:
            return text, tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            repaired = _repaired(text)
            return repaired, tomllib.loads(repaired)
    except RecursionError:
        raise ModelError(Remark("is nested too deeply to be a model")) from None
    except ValueError as error:
        cause = Remark("is not valid TOML: {reason}", reason=str(error))
        place = re.search(r"line (\d+)", str(error))
        if place and (line := text.split("\n")[int(place[1]) - 1].strip()):
            cause = Remark(
                "{cause} in {line!r}{advice}", cause=cause, line=line[:80], advice=_advice(line)
            )
        raise ModelError(cause) from None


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
        return Remark('; use straight quotes, "like this"')
    if line.startswith("[["):
        return Remark("; every table of this name needs double brackets")
    if "\\" in line:
        return Remark("; write a path with / or in 'single quotes'")
    if re.search(r"=\s*\[?\s*([-\d.]+\s*[A-Za-z/%]|[A-Za-z])", line):
        return Remark('; names, drifts and numbers with units need quotes, as in "300 kN"')
    return ""


def with_files(model: Model, folder: Path) -> Model:
    """Read in what a model names, so that it stands alone. Paths start from ``folder``."""
    changes = _records(model, folder) | _spectrum(model, folder) | _scans(model, folder)
    if not model.geometry:
        return model.replace(changes) if changes else model
    from .gmsh import place_groups  # meshio is slow to import

    tables = model.replace(changes).to_dict()
    with blaming("geometry"):
        place_groups(tables, _located(model.geometry.file, folder), float(model.geometry.unit))
    return Model(**tables)


def _located(name: str, folder: Path) -> Path:
    if not name.replace("\u3000", " ").isprintable():
        raise ModelError(
            Remark(
                "{name!r} holds a control character; write a path with / or in 'single quotes'",
                name=name,
            )
        )
    return folder / name.replace("\\", "/")


def _records(model: Model, folder: Path) -> dict[str, Any]:
    changes: dict[str, Any] = {}
    for key_path, motion in model.tables():
        if isinstance(motion, MotionComponent) and isinstance(motion.record, str):
            place = spell(key_path)
            with blaming(f"{place}.record"):
                path = _located(motion.record, folder)
                record = read_record(
                    path, unit=motion.unit, dt=motion.dt, component=motion.component
                )
            changes[f"{place}.record"] = record.model_dump(exclude_unset=True)
            changes |= {f"{place}.{key}": None for key in FILE_READING_KEYS}
    return changes


def _spectrum(model: Model, folder: Path) -> dict[str, Any]:
    spectrum = model.assessment.spectrum if model.assessment else None
    if not (spectrum and spectrum.file):
        return {}
    warnings: list[str] = []
    with blaming("assessment.spectrum.file"):
        file = _located(spectrum.file, folder)
        periods, accelerations = read_spectrum(file, spectrum.unit, warnings.append)
    table = spectrum.model_dump(include={"corner"}, exclude_none=True)
    table["periods"] = periods.tolist()
    table["accelerations"] = [f"{value!r} mm/s2" for value in accelerations.tolist()]
    kept = {"warnings": [*model.warnings, *warnings]} if warnings else {}
    return {"assessment.spectrum": table} | kept


def _scans(model: Model, folder: Path) -> dict[str, Any]:
    changes: dict[str, Any] = {}
    for name, joint in model.joints.items():
        if (chipping := joint.chipping) and (scan := chipping.scan):
            place = f"joints.{name}.chipping"
            with blaming(f"{place}.scan"):
                face = _located(scan.file, folder)
                flat = _located(scan.flat, folder) if scan.flat else None
                bearing_ratio = scan_bearing_ratio(face, scan.pitch, chipping.ratio, flat)
            changes |= {f"{place}.bearing_ratio": bearing_ratio, f"{place}.scan": None}
    return changes
