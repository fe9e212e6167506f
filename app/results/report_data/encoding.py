"""Typed results as JSON's values and back, with nothing lost that a report needs.

A record is an object with its fields' names, and is read by its annotations, so that a file never
names a class. Text that the program put together is an object with its ``sentence`` and ``values``.
"""

import inspect
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import is_dataclass
from enum import Enum
from functools import cache, partial
from types import NoneType, UnionType
from typing import (
    Any,
    Literal,
    NamedTuple,
    TypeVar,
    Union,
    cast,
    get_args,
    get_origin,
    get_type_hints,
)

import numpy as np

from ....capacities.working import WorkedLine, Working
from ....elements.places import Place
from ....elements.remarks import Remark, blanks_in

Record = TypeVar("Record")
_Reader = Callable[[Any], Any]
_ARRAY_TYPES = {"b": bool, "i": int, "u": int, "f": float, "U": str}
_NOT_FINITE = ("nan", "inf", "-inf")


class Unreadable(ValueError):
    """A value is not of the type that its field has."""

    def __init__(self, cause: str) -> None:
        super().__init__(cause)
        self.path: list[str] = []

    def __str__(self) -> str:
        return f"{'.'.join(self.path)} {self.args[0]}".strip()


class _Key(NamedTuple):
    """A record's field."""

    name: str
    read: _Reader
    has_default: bool


class _WorkingFields(NamedTuple):
    values: dict[str, float]
    lines: list[WorkedLine]


def encoded(value: Any) -> Any:
    """As dictionaries, lists, text and finite numbers."""
    kind: Any = type(value)
    if kind is str:  # with numbers and workings, nearly all that there is
        return value
    if kind is float and math.isfinite(value):
        return value
    if kind is WorkedLine:  # as a row, since there are thousands
        return [encoded(field) for field in value]
    match value:
        case float():
            return value if math.isfinite(value) else str(value)
        case Remark():
            return _encoded_remark(value)
        case Enum():
            return value.value
        case None | str() | int():
            return value
        case complex():
            return [value.real, value.imag]
        case np.generic():
            return encoded(value.item())
        case np.ndarray():
            return _encoded_array(value)
        case Place():  # most of its fields are empty, and there are thousands
            given = {k: v for k, v in value._asdict().items() if v != Place._field_defaults.get(k)}
            return encoded(given)
        case Working():
            return encoded(_WorkingFields(value.values, value.lines))
        case _ if _is_record(kind):
            return {key.name: encoded(getattr(value, key.name)) for key in _keys(kind)}
        case Mapping() if all(type(key) is str for key in value):
            return {key: encoded(item) for key, item in value.items()}
        case Mapping():
            return encoded(list(value.items()))
        case list() | tuple():
            return [encoded(item) for item in value]
    raise TypeError(f"{type(value).__name__} cannot be saved")


def decoded(kind: type[Record], data: Any) -> Record:
    """The inverse. A key that ``kind`` lacks is passed over, and a field may take its default."""
    return cast(Record, _reader(cast(Any, kind))(data))


def _encoded_remark(remark: Remark) -> dict[str, Any]:
    def part(value: Any) -> Any:
        match value:
            case Place():
                return {"place": encoded(value)}
            case list():
                return [part(item) for item in value]
            case float() if not math.isfinite(value):
                return {"number": str(value)}
            case str() | int() | float() | np.generic():
                return encoded(value)
        return str(value)

    values = {name: part(value) for name, value in remark.values.items()}
    return {"sentence": str(remark.sentence)} | ({"values": values} if values else {})


def _encoded_array(array: Any) -> dict[str, Any]:
    values = array.ravel().tolist()
    if array.dtype.kind == "f" and not np.isfinite(array).all():
        values = encoded(values)
    element = _ARRAY_TYPES[array.dtype.kind].__name__
    return {"of": element, "shape": list(array.shape), "values": values}


@cache
def _is_record(kind: Any) -> bool:
    return isinstance(kind, type) and (is_dataclass(kind) or hasattr(kind, "_fields"))


@cache
def _reader(kind: Any) -> _Reader:
    origin = get_origin(kind) or kind
    arguments = get_args(kind)
    if kind in _SIMPLE:
        return _SIMPLE[kind]
    if origin in (Union, UnionType):
        return partial(_read_either, arguments)
    if origin is Literal:  # a later release may have more such words
        return _SIMPLE[type(arguments[0])]
    if origin is np.ndarray:
        return _read_array
    if origin in (dict, Mapping):
        return partial(_read_mapping, *map(_reader, arguments))
    if origin in (list, Sequence):
        return partial(_read_list, _reader(arguments[0]))
    if origin is tuple:
        return partial(_read_tuple, arguments)
    if _is_record(kind):
        return partial(_read_record, kind)
    if hasattr(origin, "__value__"):  # a type alias, as numpy's NDArray may be
        return _reader(origin.__value__)
    if inspect.isclass(kind) and issubclass(kind, Enum):
        return kind
    raise NotImplementedError(f"{kind} cannot be read")


def _read(reader: _Reader, data: Any, key: object) -> Any:
    """The part of a value under ``key``, which a complaint then names."""
    try:
        return reader(data)
    except Unreadable as error:
        error.path.insert(0, str(key))
        raise
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError) as error:
        complaint = Unreadable(f"is not valid ({type(error).__name__})")
        complaint.path.append(str(key))
        raise complaint from None


def _expect(kind: type, what: str, data: Any) -> Any:
    if not isinstance(data, kind):
        raise Unreadable(f"is not {what}")
    return data


def _read_number(data: Any) -> float:
    if isinstance(data, (float, int)):
        return data
    if data in _NOT_FINITE:
        return float(data)
    raise Unreadable("is not a number")


def _read_text(data: Any) -> str:
    if isinstance(data, str):
        return data
    sentence = _expect(str, "text", _expect(dict, "text", data)["sentence"])
    values = {name: _read_remark_part(part) for name, part in data.get("values", {}).items()}
    if values and not blanks_in(sentence) <= {name for name in values if name.isidentifier()}:
        raise Unreadable("has a blank that no value fills")  # nor may one reach inside a value
    return Remark(sentence, **values)


def _read_remark_part(data: Any) -> Any:
    match data:
        case {"place": place}:
            return _read_record(Place, place)
        case {"number": number}:
            return _read_number(number)
        case dict():
            return _read_text(data)
        case list():
            return [_read_remark_part(item) for item in data]
    return data


def _read_array(data: Any) -> Any:
    element = {kind.__name__: kind for kind in _ARRAY_TYPES.values()}[data["of"]]
    return np.array(data["values"], element).reshape(data["shape"])


def _read_worked_line(data: Any) -> WorkedLine:
    symbol, formula, value, *texts = _expect(list, "a list", data)
    return WorkedLine(
        _read_text(symbol), _read_text(formula), _read_number(value), *map(_read_text, texts)
    )


def _read_working(data: Any) -> Working:
    working = Working()
    saved = _read_record(_WorkingFields, data)
    working.values.update(saved.values)
    working.lines.extend(saved.lines)
    return working


def _read_list(read_item: _Reader, data: Any) -> list[Any]:
    items = _expect(list, "a list", data)
    return [_read(read_item, item, number) for number, item in enumerate(items, 1)]


def _read_tuple(kinds: Sequence[Any], data: Any) -> tuple[Any, ...]:
    if kinds[-1] is ...:
        return tuple(_read_list(_reader(kinds[0]), data))
    pairs = zip(kinds, _expect(list, "a list", data), strict=True)
    return tuple(_read(_reader(kind), item, n) for n, (kind, item) in enumerate(pairs, 1))


def _read_mapping(read_key: _Reader, read_item: _Reader, data: Any) -> dict[Any, Any]:
    pairs = data.items() if isinstance(data, dict) else _expect(list, "a table", data)
    return {_read(read_key, key, key): _read(read_item, item, key) for key, item in pairs}


def _read_either(kinds: Sequence[Any], data: Any) -> Any:
    """Of several records, the one that has most of the keys is tried first."""
    if data is None and NoneType in kinds:
        return None

    def keys_in_common(kind: Any) -> int:
        is_comparable = _is_record(kind) and isinstance(data, dict)
        return len(data.keys() & {key.name for key in _keys(kind)}) if is_comparable else 0

    candidates = [kind for kind in kinds if kind is not NoneType]
    *likelier, last = sorted(candidates, key=keys_in_common, reverse=True)
    for kind in likelier:
        try:
            return _read(_reader(kind), data, "")
        except Unreadable:
            continue
    return _reader(last)(data)


@cache
def _keys(kind: Any) -> list[_Key]:
    types = get_type_hints(kind)
    return [
        _Key(name, _reader(types[name]), has_default=parameter.default is not parameter.empty)
        for name, parameter in inspect.signature(kind).parameters.items()
    ]


def _read_record(kind: Any, data: Any) -> Any:
    _expect(dict, "a table", data)
    values = {}
    for name, read, has_default in _keys(kind):
        if name in data:
            values[name] = _read(read, data[name], name)
        elif not has_default:
            raise Unreadable(f"has no {name}")
    return kind(**values)


_SIMPLE: dict[Any, _Reader] = {
    Any: lambda data: data,
    bool: partial(_expect, int, "true or false"),
    int: _read_number,
    float: _read_number,
    complex: lambda data: complex(*_read_tuple((float, float), data)),
    str: _read_text,
    Remark: _read_text,
    Working: _read_working,
    WorkedLine: _read_worked_line,
}
