"""How a call ends: with warnings, or with an exception."""

import warnings
from collections.abc import Iterable
from typing import TypeVar

from ._results import Result

MOST_WARNINGS = 10  # of one call

AnyResult = TypeVar("AnyResult", bound=Result)


class Note(UserWarning):
    """How an input was taken, or what a crew would not accept."""


class Infeasible(RuntimeError):
    """The input is valid, and there is no solution."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result  #: with the culprit, such as failed_leg
        self.earliest = result.earliest  #: s: the window of arrival, if a time cannot be met
        self.latest = result.latest

    def __str__(self) -> str:
        return self.result.message


def warn(notes: Iterable[str], callers: int = 1) -> None:
    """Gives each note once, at the user's line, which is so many callers above the one of this."""
    distinct = [note.removeprefix("warning: ") for note in dict.fromkeys(notes)]
    if len(distinct) > MOST_WARNINGS:
        distinct[MOST_WARNINGS:] = [f"{len(distinct) - MOST_WARNINGS} more notes are in the results' notes"]
    for note in distinct:
        warnings.warn(note, Note, stacklevel=2 + callers)


def checked(result: AnyResult) -> AnyResult:
    """The result of a single call, if it holds numbers."""
    warn(result.notes, callers=2)
    if result.ok:
        return result
    if result.status == "infeasible":
        raise Infeasible(result)
    raise (ValueError if result.status == "invalid_input" else RuntimeError)(result.message)
