"""What all tables share: forgiving spelling, and errors that name the key and a remedy."""

from collections.abc import Callable, Iterator, Mapping
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel, ConfigDict, Discriminator, Tag, ValidationError, model_validator
from pydantic_core import ErrorDetails

from ...elements.remarks import Remark
from ...fem.errors import Fault, ModelError, suggestion
from .key_paths import KeyPath, fold, spell
from .quantities import Name, plain

_TAG = "type="  # marks the steps in an error's place that are pydantic's and not the user's
_LONGEST_QUOTE = 60


def keywords_of(annotation: Any) -> list[str]:
    """The keywords that a field accepts."""
    if get_origin(annotation) is Literal:
        return [choice for choice in get_args(annotation) if isinstance(choice, str)]
    return [choice for part in get_args(annotation) for choice in keywords_of(part)]


class Table(BaseModel):
    """A table of the model file. Keys and keywords match in any letter case and width.

    A validator refuses with `ModelError.at` or `inside`, and a key that starts from its own table.
    """

    model_config = ConfigDict(
        extra="forbid", frozen=True, use_attribute_docstrings=True, defer_build=True
    )

    @model_validator(mode="before")
    @classmethod
    def _respell(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        fields = {fold(name): name for name in cls.model_fields}
        spelt: dict[str, Any] = {}
        for key, value in data.items():
            name = fields.get(fold(str(key)))
            if name is None:
                # pydantic reports an extra key with its value, which can thus carry the hint.
                spelt[str(key)] = suggestion(str(key), cls.model_fields)
            elif name in spelt:
                raise ModelError.inside(name, Remark("{name!r} is given twice", name=name))
            elif isinstance(value, str):
                keywords = keywords_of(cls.model_fields[name].annotation)
                spelt[name] = {fold(word): word for word in keywords}.get(fold(value), value)
            else:
                spelt[name] = value
        return spelt

    def tables(self, key_path: KeyPath = ()) -> Iterator[tuple[KeyPath, "Table"]]:
        """This table and every table inside it, each with its place."""
        yield key_path, self
        for name in type(self).model_fields:
            for inner, value in leaves(getattr(self, name), (*key_path, name)):
                if isinstance(value, Table):
                    yield from value.tables(inner)


def leaves(value: Any, key_path: KeyPath) -> Iterator[tuple[KeyPath, Any]]:
    """The tables and strings in nested lists and dictionaries."""
    if isinstance(value, dict):
        for key, item in value.items():
            yield from leaves(item, (*key_path, key))
    elif isinstance(value, list):
        for index, item in enumerate(value):
            if not isinstance(item, float | int):
                yield from leaves(item, (*key_path, index))
    elif isinstance(value, Table | str):
        yield key_path, value


def by_type(*kinds: type[Table]) -> Any:
    """The annotation of a table that is one of ``kinds``, told apart by its key ``type``."""
    named = {get_args(kind.model_fields["type"].annotation)[0]: kind for kind in kinds}

    def tag(data: Any) -> str:
        given = dict(data) if isinstance(data, Mapping | Table) else {}
        words = [value for key, value in given.items() if fold(str(key)) == "type"]
        return _TAG + (fold(str(words[0])) if words else "")

    options = tuple(Annotated[kind, Tag(_TAG + name)] for name, kind in named.items())
    return Annotated[Union[options], Discriminator(tag)]  # noqa: UP007


def _either(is_first: Callable[[Any], bool], first: Any, second: Any) -> Any:
    """A union whose value is tried as one member only, so that its faults are that member's."""
    options = Annotated[first, Tag(_TAG + "first")] | Annotated[second, Tag(_TAG + "second")]

    def tag(value: Any) -> str:
        return _TAG + ("first" if is_first(value) else "second")

    return Annotated[options, Discriminator(tag)]


def text_or(kind: Any, text: Any = Name) -> Any:
    """The annotation of a value that is a string, or else a ``kind``."""
    return _either(lambda value: isinstance(value, str), text, kind)


def list_or(listed: Any, other: Any) -> Any:
    """The annotation of a value that is a list, or else an ``other``."""
    return _either(lambda value: isinstance(value, list), listed, other)


def table_or(table: Any, other: Any) -> Any:
    """The annotation of a value that is a ``table``, or else an ``other``."""
    return _either(lambda value: isinstance(value, Mapping | Table), table, other)


def require_all_or_else(table: Table, together: tuple[str, str], other: str) -> None:
    """Refuse a table unless it gives both keys that go ``together``, or only the ``other``."""
    lacking = [key for key in together if getattr(table, key) is None]
    has_other = getattr(table, other) is not None
    if len(lacking) == (len(together) if has_other else 0):
        return
    first, second = together
    cause = Remark(
        "give {first} and {second}, or else {other}", first=first, second=second, other=other
    )
    raise ModelError.inside(other if has_other else lacking[0], cause)


def distinct_names(tables: Any) -> Any:
    """Refuse two names that differ only in the width of their letters."""
    if isinstance(tables, Mapping):
        names = [plain(str(name)) for name in tables]
        if len(set(names)) < len(names):
            repeated = max(names, key=names.count)
            raise ModelError.inside(repeated, Remark("{name!r} is defined twice", name=repeated))
    return tables


def explain(error: ValidationError, given: Mapping[str, Any]) -> list[Fault]:
    """Each thing that is wrong with the tables that were ``given``, at the key that was typed."""
    faults: dict[Fault, None] = {}
    for detail in error.errors():
        place = [step for step in detail["loc"] if not str(step).startswith(_TAG)]
        absent = [place.pop()] if detail["type"] == "missing" else []
        key = spell([*_typed_steps(place, given), *absent])
        faults |= dict.fromkeys(fault.under(key) for fault in _faults_of(detail))
    # A validator may copy a value to other keys, as a diameter is to the width and the depth.
    echoes = {Fault(fault.key.rpartition(".")[0], fault.message) for fault in faults if fault.key}
    return [fault for fault in faults if fault not in echoes]


def _typed_steps(place: list[str | int], given: Any) -> Iterator[str | int]:
    """Without the steps that name a union's member, or that a shorthand leaves out."""
    for step in place:
        if isinstance(given, Mapping):
            alike = [name for name in given if fold(str(name)) == fold(str(step))]
            if alike:
                given = given[step if step in given else alike[0]]
                yield step
        elif isinstance(given, list | tuple) and isinstance(step, int) and step < len(given):
            given = given[step]
            yield step


def _faults_of(detail: ErrorDetails) -> list[Fault]:
    """With keys that start from the place of pydantic's error."""
    context = detail.get("ctx", {})
    given = detail["input"]
    match detail["type"]:
        case "value_error" if isinstance(context["error"], ModelError):
            return context["error"].faults
        case "value_error":
            return [Fault("", str(context["error"]))]
        case "union_tag_invalid":
            return [_type_fault(context["tag"], context["expected_tags"], given)]
        case "extra_forbidden":
            cause = Remark("unknown key; {advice}", advice=given)
        case "missing":
            cause = Remark("is required")
        case "model_type" | "dict_type":
            cause = Remark("needs a table, not {given}", given=_quoted(given))
        case _:
            rule = detail["msg"].removeprefix("Input ")
            cause = Remark("{rule}; it is {given}", rule=rule, given=_quoted(given))
    return [Fault("", cause)]


def _type_fault(tag: str, expected_tags: str, given: Any) -> Fault:
    word = tag.removeprefix(_TAG)
    advice = suggestion(word, expected_tags.replace(_TAG, "").replace("'", "").split(", "))
    key = "type" if isinstance(given, Mapping) else ""
    if word:
        cause = Remark("unknown type {word!r}; {advice}", word=word, advice=advice)
    else:
        cause = Remark("needs a table with a `type`; {advice}", advice=advice)
    return Fault(key, cause, heading="")


def _quoted(value: object) -> str:
    text = repr(value)
    return text if len(text) <= _LONGEST_QUOTE else f"{text[: _LONGEST_QUOTE - 3]}..."
