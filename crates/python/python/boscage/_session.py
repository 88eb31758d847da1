"""Parsing as the user types."""

from __future__ import annotations

from collections.abc import Callable

from . import _native
from ._parse import Parse


class Session:
    """The start of a sentence, to which words or characters are added and from which they are taken back.

    `is_sentence` and `parse` are exact. The other answers never leave out a word that leads to a sentence, but one
    that they offer may lead to none.
    """

    def __init__(self, native: _native.Session, result: Callable[[str, _native.Parse], Parse]) -> None:
        self._native = native
        self._result = result

    @property
    def text(self) -> str:
        """The input so far."""
        return self._native.text()

    def push(self, word: str) -> None:
        """Add a whole word."""
        self._native = self._native.push(word)

    def push_char(self, character: str) -> None:
        """Add a character. Until white space follows it, its word may yet grow."""
        self._native = self._native.push_char(character)

    def pop(self) -> str | None:
        """Take back the last word or character that was pushed, and give it."""
        self._native, last = self._native.pop()
        return last

    def copy(self) -> Session:
        """A branch. It is cheap, and shares the work on all that the two have in common."""
        return Session(self._native, self._result)

    def is_sentence(self) -> bool:
        """Whether the input so far has a reading."""
        return self._native.is_sentence()

    def is_dead(self) -> bool:
        """Whether it is already sure that no sentence starts with the input so far."""
        return self._native.is_dead()

    def next_words(self) -> list[str]:
        """The words that can come next, sorted. If a word is unfinished, they are those that it can become."""
        return self._native.next_words()

    def next_categories(self) -> list[str]:
        """The categories that can start after the finished words, sorted."""
        return self._native.next_categories()

    def parse(self) -> Parse:
        """The readings of the input so far."""
        native = self._native
        return self._result(native.text(), native.parse())

    def __repr__(self) -> str:
        return f"<Session {self.text!r}>"
