"""The base of every YAML model, and pydantic's errors put in the user's terms."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, is_dataclass
from pathlib import Path
from types import UnionType
from typing import Annotated, Any, Literal, Protocol, TypeVar, Union, get_args, get_origin

from pydantic import BaseModel, ConfigDict, TypeAdapter, ValidationError, model_validator
from pydantic_core import ErrorDetails

from gtemlab.config.curve import Curve
from gtemlab.config.errors import InputError, Place, Problem, nearest_name, quoted, suggestion
from gtemlab.config.library import Library
from gtemlab.config.units import KINDS
from gtemlab.config.yamlfile import place_of

T = TypeVar("T")
_UNIT_SUFFIX = re.compile(f"_({'|'.join(kind.suffix for kind in KINDS)})$")
# By identity, since not every annotation can be hashed. Holding it keeps its id from being reused.
_adapters: dict[int, tuple[object, TypeAdapter[Any]]] = {}
_CURES = {
    "string_type": "write one piece of text here.",
    "list_type": "write a list here, such as [a, b].",
    "tuple_type": "write a list here, such as [a, b].",
    "dict_type": 'write "key: value" lines here.',
    "model_type": 'write "key: value" lines here.',
    "bool_parsing": "write true or false.",
    "bool_type": "write true or false.",
    "int_parsing": "write a whole number.",
    "int_type": "write a whole number.",
    "too_short": "give more entries here.",
}


def yaml_key(name: str) -> str:
    """`septum_height_m` is written `septum_height`, as the value carries its own unit."""
    return _UNIT_SUFFIX.sub("", name).rstrip("_")


class Model(BaseModel):
    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        defer_build=True,
        alias_generator=yaml_key,
        arbitrary_types_allowed=True,
    )

    @model_validator(mode="before")
    @classmethod
    def _in_any_case(cls, written: Any) -> Any:
        for name, info in cls.model_fields.items() if isinstance(written, dict) else ():
            if (key := info.alias or name) in written:
                written[key] = _as_chosen(info.annotation, written[key])
        return written


def _as_chosen(annotation: Any, value: Any) -> Any:
    """One of a Literal's words, however its letters were cased. Other values stay as they are."""
    if isinstance(value, str) and get_origin(annotation) in (Literal, Union, UnionType):
        words = [w for one in (annotation, *get_args(annotation)) for w in get_args(one)]
        same = (w for w in words if isinstance(w, str) and w.casefold() == value.casefold())
        return next(same, value)
    return value


class CorrectionReader(Protocol):
    def __call__(
        self,
        path: Path,
        *,
        sense: str | None = None,
        frequency_unit: str | None = None,
        unit: str | None = None,
        trace: str | None = None,
    ) -> Curve: ...


@dataclass(frozen=True)
class Context:
    """What validators need to follow a name to a file. They get it as `info.context`."""

    read_correction: CorrectionReader
    library: Library = field(default_factory=Library)


def validated(annotation: type[T], data: Any, context: Context | None = None) -> T:
    return converter(annotation, context)(data, None, None)


def converter(
    annotation: type[T], context: Context | None
) -> Callable[[Any, str | None, Place | None], T]:
    """A function of (data, its name, its place) that gives the value or an InputError."""
    bare, adapter = _bare(annotation), _adapter(annotation)
    has_words = get_origin(bare) in (Literal, Union, UnionType)

    def convert(data: Any, name: str | None, place: Place | None) -> T:
        try:
            given = _as_chosen(bare, data) if has_words else data
            return adapter.validate_python(given, context=context)
        except ValidationError as error:
            found = _problems(annotation, data, error.errors(), name)
            raise InputError(Problem(p.place or place, p.message) for p in found) from None

    return convert


def _bare(annotation: Any) -> Any:
    return get_args(annotation)[0] if get_origin(annotation) is Annotated else annotation


def _adapter(annotation: type[T]) -> TypeAdapter[T]:
    """Each is built once, as that takes most of the time in which a procedure is compiled."""
    if id(annotation) not in _adapters:
        bare = _bare(annotation)
        has_config = is_dataclass(bare) or (isinstance(bare, type) and issubclass(bare, BaseModel))
        config = None if has_config else ConfigDict(arbitrary_types_allowed=True)
        _adapters[id(annotation)] = annotation, TypeAdapter(annotation, config=config)
    return _adapters[id(annotation)][1]


def _problems(
    root: Any, data: Any, errors: list[ErrorDetails], name: str | None
) -> Iterator[Problem]:
    misspelt = {
        (*error["loc"][:-1], nearest_name(str(error["loc"][-1]), _keys_at(root, error["loc"][:-1])))
        for error in errors
        if error["type"] == "extra_forbidden"
    }
    for error in errors:
        location = error["loc"]
        place = place_of(data, *location)
        key = next(
            (str(p) for p in reversed(location) if isinstance(p, str) and p != "[key]"), name
        )
        cause = error.get("ctx", {}).get("error")
        if isinstance(cause, InputError):
            yield from (_placed(problem, place, key) for problem in cause.problems)
        elif error["type"] == "extra_forbidden":
            cure = suggestion(str(key), _keys_at(root, location[:-1]))
            yield Problem(place, f"{quoted(key)} is not a key here. {cure}")
        elif error["type"] != "missing":
            yield _placed(Problem(None, _message(error)), place, key)
        elif location not in misspelt:
            what = quoted(key) if isinstance(location[-1], str) else f"a value of {quoted(key)}"
            yield Problem(place, f"{what} is missing. Add it.")


def _placed(problem: Problem, place: Place | None, key: str | None) -> Problem:
    if problem.place:
        return problem
    return Problem(place, f"{key}: {problem.message}" if key else problem.message)


def _message(error: ErrorDetails) -> str:
    if error["input"] is None:
        return "it has no value. Give one, or remove the line."
    if error["type"] == "value_error":
        return str(error["ctx"]["error"])
    if error["type"] == "literal_error":
        return f"{quoted(error['input'])} is not allowed. Write {error['ctx']['expected']}."
    return _CURES.get(error["type"], f"{error['msg'].replace('Input', 'the value')}.")


def _keys_at(annotation: Any, location: tuple[str | int, ...]) -> list[str]:
    """The keys that the model at this location takes."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        fields = {info.alias or name: info for name, info in annotation.model_fields.items()}
        if not location:
            return list(fields)
        inner = fields.get(str(location[0]))
        return _keys_at(inner.annotation, location[1:]) if inner else []
    if get_origin(annotation) in (list, dict, tuple):
        location = location[1:]
    return [key for inner in get_args(annotation) for key in _keys_at(inner, location)]
