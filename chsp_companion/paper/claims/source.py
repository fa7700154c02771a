"""A function's source, for a reader."""

import inspect
import textwrap
from collections.abc import Callable


def source_of(function: Callable) -> str:
    """Without its decorator, and followed by the private functions of its file that it calls."""
    source, known = textwrap.dedent(inspect.getsource(function)), function.__globals__
    private = [known.get(name) for name in function.__code__.co_names if name.startswith("_")]
    helpers = [inspect.getsource(helper) for helper in private if inspect.isfunction(helper)]
    return "\n\n".join([source[source.index("def ") :], *helpers])
