"""Errors in what a user wrote. Each says where, what, and how to mend it."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

MOST_PROBLEMS = 30


@dataclass(frozen=True, slots=True)
class Place:
    """A line of a file, or a label such as `--set` for what was typed on the command line."""

    file: Path | str
    line: int | None = None

    def __str__(self) -> str:
        name = shown_path(self.file) if isinstance(self.file, Path) else self.file
        return f"{name}:{self.line}" if self.line else name


@dataclass(frozen=True, slots=True)
class Problem:
    place: Place | None
    message: str

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class InputError(ValueError):
    """Bad input. It carries every problem found, so that all can be mended at once."""

    def __init__(self, problems: str | Iterable[Problem], place: Place | None = None) -> None:
        found = [Problem(place, problems)] if isinstance(problems, str) else problems
        self.problems = list(dict.fromkeys(found))
        lines = [str(problem) for problem in self.problems[:MOST_PROBLEMS]]
        if len(self.problems) > MOST_PROBLEMS:
            lines.append(f"… and {len(self.problems) - MOST_PROBLEMS} more.")
        super().__init__("\n".join(lines))


class Problems:
    """Gathers the problems of several independent checks."""

    def __init__(self) -> None:
        self.found: list[Problem] = []

    def add(self, place: Place | None, message: str) -> None:
        self.found.append(Problem(place, message))

    @contextmanager
    def gathered(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.found.extend(error.problems)

    def raise_if_any(self) -> None:
        if self.found:
            raise InputError(self.found)


def shown_path(path: Path) -> str:
    """The path as the user would type it from where they stand."""
    with suppress(ValueError, OSError):
        return str(path.relative_to(Path.cwd()))
    return str(path)


def suggestion(name: str, known: Iterable[str]) -> str:
    """The cure for an unknown name: the nearest one, else the list."""
    names = sorted(known)
    if nearest := nearest_name(name, names):
        return f'Did you mean "{nearest}"?'
    return f"Choose from: {', '.join(names)}." if names else "There are none to choose from."


def nearest_name(name: str, known: Iterable[str]) -> str | None:
    by_lower_case = {other.lower(): other for other in known}
    close = difflib.get_close_matches(name[:100].lower(), by_lower_case, n=1, cutoff=0.7)
    return by_lower_case[close[0]] if close else None


def quoted(value: object) -> str:
    """A user's value for a message: one line, and short."""
    text = " ".join(str(value).split())
    return f'"{text[:57]}…"' if len(text) > 60 else f'"{text}"'
