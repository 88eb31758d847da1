"""Native objects that are left out of a pickle, and made again if they are needed."""

from collections.abc import Callable
from typing import Generic, TypeVar

T = TypeVar("T")


class Handle(Generic[T]):
    """Holds a native object. Its pickle has only `make`, which must itself pickle and give an equal object.

    That is enough because no answer of a parser depends on what it has parsed before.
    """

    __slots__ = ("_make", "_native")

    def __init__(self, make: Callable[[], T], native: T | None = None) -> None:
        self._make = make
        self._native = native

    def get(self) -> T:
        if self._native is None:
            self._native = self._make()
        return self._native

    def __reduce__(self) -> tuple[object, ...]:
        return Handle, (self._make,)
