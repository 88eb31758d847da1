"""A drop-in for NLTK's parsers. Every other name is NLTK's own, so either of these is the only change needed:

from boscage.nltk import CFG, ChartParser
import boscage.nltk as nltk
"""

from importlib.util import find_spec as _find_spec
from types import ModuleType as _ModuleType
from typing import Any as _Any

if _find_spec("nltk") is None:
    raise ModuleNotFoundError("boscage.nltk needs NLTK: pip install 'boscage[nltk]'", name="nltk")

import nltk as _nltk

from ._parsers import ChartParser, FeatureChartParser, InsideChartParser, ViterbiParser, load_parser

__all__ = ["ChartParser", "FeatureChartParser", "InsideChartParser", "ViterbiParser", "load_parser"]


class _Overlay(_ModuleType):
    """A module of `nltk.parse`, with our parsers in place of its own."""

    def __init__(self, module: _ModuleType) -> None:
        super().__init__(module.__name__, module.__doc__)
        self._module = module

    def __getattr__(self, name: str) -> _Any:
        return _look_up(self._module, name)


def _look_up(module: _ModuleType, name: str) -> _Any:
    found = getattr(module, name)
    if name in __all__:
        return globals()[name]
    if isinstance(found, _ModuleType) and f"{found.__name__}.".startswith("nltk.parse."):
        return _Overlay(found)
    return found


def __getattr__(name: str) -> _Any:
    return _look_up(_nltk, name)
