"""Why a sentence has no reading, why it lacks a tree, or where its readings differ."""

from dataclasses import dataclass, field

ExplanationRow = tuple[str, list[tuple[str, str, list[tuple[str, tuple[str, int] | None]]]], str]


@dataclass(frozen=True)
class Note:
    """A detail of a reason, perhaps with the file and line that it is about."""

    message: str
    place: tuple[str, int] | None


@dataclass(frozen=True)
class Reason:
    """One reason in an explanation. Its `kind` is as in the command's JSON, such as `clash`."""

    kind: str
    message: str
    notes: tuple[Note, ...]


@dataclass(frozen=True)
class Explanation:
    """A verdict on a sentence, and the likeliest reasons for it, best first. The wording may improve."""

    summary: str
    reasons: tuple[Reason, ...]
    _text: str = field(repr=False)

    def __str__(self) -> str:
        return self._text


def explanation(row: ExplanationRow) -> Explanation:
    """The explanation that the native module describes."""
    summary, reasons, text = row
    return Explanation(
        summary,
        tuple(Reason(kind, message, tuple(Note(*note) for note in notes)) for kind, message, notes in reasons),
        text,
    )
