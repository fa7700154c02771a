"""The errors that a user can cause, and the wording that they share."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input. The message names the place and the cause."""


class Unsupported(InputError):
    """A sound line that the chosen model cannot express."""


@contextmanager
def located(place: object) -> Iterator[None]:
    """Prefix any InputError raised inside with the place where it arose."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None


def brief(value: object) -> str:
    """A value as it can be quoted in a one-line message."""
    text = repr(value) if isinstance(value, str) else str(value)
    return text if len(text) <= 60 else text[:57] + "..."


def unknown(kind: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a name that we do not know, with the nearest one that we do."""
    known = list(known)
    near = get_close_matches(str(name).lower()[:60], known, n=1)
    advice = f"did you mean {near[0]!r}?" if near else f"choose from {', '.join(known)}"
    return InputError(f"unknown {kind} {brief(name)}; {advice}")


def require_known(kind: str, names: Iterable[object], known: Collection[str]) -> None:
    for name in names:
        if not isinstance(name, str) or name not in known:
            raise unknown(kind, name, known)
