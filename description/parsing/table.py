"""What all tables share: forgiving spelling, and errors that name the key and a remedy."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import (
    BaseModel,
    ConfigDict,
    Discriminator,
    Tag,
    ValidationError,
    model_validator,
)

from ...fem.errors import suggestion
from .quantities import Name, plain

KeyPath = tuple[str | int, ...]
_TAG = "type="  # marks the steps in an error's place that are pydantic's and not the user's


def fold(word: str) -> str:
    """A key or keyword, whatever its letter case and width."""
    return plain(word).lower().replace("-", "_").replace(" ", "_")


def keywords_of(annotation: Any) -> list[str]:
    """The keywords that a field accepts."""
    if get_origin(annotation) is Literal:
        return [choice for choice in get_args(annotation) if isinstance(choice, str)]
    return [choice for part in get_args(annotation) for choice in keywords_of(part)]


class Table(BaseModel):
    """A table of the model file. Keys and keywords match in any letter case and width."""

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
                raise ValueError(f"{name!r} is given twice")
            elif isinstance(value, str):
                keywords = {
                    fold(word): word for word in keywords_of(cls.model_fields[name].annotation)
                }
                spelt[name] = keywords.get(fold(value), value)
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


def text_or(kind: Any, text: Any = Name) -> Any:
    """The annotation of a value that is a string, or else a ``kind``."""
    word = Annotated[text, Tag(_TAG + "text")]
    other = Annotated[kind, Tag(_TAG + "other")]
    tag = Discriminator(lambda value: _TAG + ("text" if isinstance(value, str) else "other"))
    return Annotated[word | other, tag]


def list_or(listed: Any, other: Any) -> Any:
    """The annotation of a value that is a list, or else an ``other``."""
    options = Annotated[listed, Tag(_TAG + "list")] | Annotated[other, Tag(_TAG + "other")]
    tag = Discriminator(lambda value: _TAG + ("list" if isinstance(value, list) else "other"))
    return Annotated[options, tag]


def table_or(table: Any, other: Any) -> Any:
    """The annotation of a value that is a ``table``, or else an ``other``."""
    options = Annotated[table, Tag(_TAG + "table")] | Annotated[other, Tag(_TAG + "other")]
    tag = Discriminator(lambda v: _TAG + ("table" if isinstance(v, Mapping | Table) else "other"))
    return Annotated[options, tag]


def distinct_names(tables: Any) -> Any:
    """Refuse two names that differ only in the width of their letters."""
    if isinstance(tables, Mapping):
        names = [plain(str(name)) for name in tables]
        if len(set(names)) < len(names):
            raise ValueError(f"{max(names, key=names.count)!r} is defined twice")
    return tables


def spell(key_path: Sequence[str | int]) -> str:
    """A place as the user would write it. Lists count from 1."""
    steps = [step for step in key_path if not str(step).startswith(_TAG)]
    return "".join(f"[{s + 1}]" if isinstance(s, int) else f".{s}" for s in steps).lstrip(".")


def explain(error: ValidationError) -> list[str]:
    """One line for each thing that is wrong."""
    lines = []
    for item in error.errors():
        context, given = item.get("ctx", {}), item["input"]
        match item["type"]:
            case "extra_forbidden":
                cause = f"unknown key; {given}"
            case "missing":
                cause = "is required"
            case "value_error":
                cause = str(context["error"])
            case "union_tag_invalid":
                word = context["tag"].removeprefix(_TAG)
                known = context["expected_tags"].replace(_TAG, "").replace("'", "").split(", ")
                cause = f"unknown type {word!r}" if word else "needs a table with a `type`"
                cause += f"; {suggestion(word, known)}"
            case "model_type" | "dict_type":
                cause = f"needs a table, not {_short(given)}"
            case _:
                cause = f"{item['msg'].removeprefix('Input ')}; it is {_short(given)}"
        lines.append(f"{spell(item['loc'])}: {cause}".removeprefix(": "))
    return list(dict.fromkeys(lines))


def _short(value: object) -> str:
    text = repr(value)
    return text if len(text) <= 60 else f"{text[:57]}..."
