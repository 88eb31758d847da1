"""Numbers that come from the native module as text."""

import math
from decimal import Decimal


def integer(digits: str) -> int:
    """The number, of any size: `int` alone refuses more than a few thousand digits."""
    return int(Decimal(digits))


def count(text: str) -> int | float:
    """A number of readings."""
    return math.inf if text == "inf" else integer(text)
