"""What can go wrong."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

DiagnosticRow = tuple[str, str, int | None, int | None, str | None, bool, str]


@dataclass(frozen=True)
class Diagnostic:
    """An error or a warning about one place in a grammar. It prints with its line, and the place marked.

    Lines and columns count from 1. They are `None` if it is about a whole file.
    """

    message: str
    file: str
    line: int | None
    column: int | None
    help: str | None
    is_error: bool
    _text: str = field(repr=False)

    def __str__(self) -> str:
        return self._text


class Error(Exception):
    """Any fault that Boscage reports. Its `kind` is as in the command's JSON, such as `unknown-word`."""

    kind: str


class GrammarError(Error):
    """A grammar cannot be read, or has faults. The place is that of the first error among its `diagnostics`."""

    diagnostics: tuple[Diagnostic, ...] = ()
    file: str | None = None
    line: int | None = None
    column: int | None = None


class LimitError(Error):
    """A limit was met. This says nothing about whether the sentence is grammatical."""


def exception(kind: str, message: str, rows: Iterable[DiagnosticRow] = ()) -> Error:
    """The exception for an error of the library. The native module calls this too."""
    error = {"grammar": GrammarError, "limit": LimitError}.get(kind, Error)(message)
    error.kind = kind
    if isinstance(error, GrammarError):
        error.diagnostics = tuple(Diagnostic(*row) for row in rows)
        if first := next((each for each in error.diagnostics if each.is_error), None):
            error.file, error.line, error.column = first.file, first.line, first.column
    return error
