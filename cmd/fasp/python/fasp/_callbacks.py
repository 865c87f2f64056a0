"""Answers what fasp asks in the midst of a request."""

from __future__ import annotations

import traceback
from collections.abc import Iterable
from typing import Any

from . import script
from ._connection import Message
from .symbol import Symbol, as_symbol


def answer(event: Message, context: Any) -> Message:
    """Runs a script, or calls a function of the context, or else of the scripts."""
    if event["event"] == "script":
        script._run(event["file"], event["line"], event["code"])
        return {"op": "return", "main": callable(script._namespace().get("main"))}
    function = getattr(context, event["name"], None)
    if function is None and script._is_enabled():
        function = script._namespace().get(event["name"])
    if function is None and context is not None:
        raise AttributeError(f"the context has no method {event['name']!r}")
    if function is None:
        return {"op": "return", "unknown": True}
    result = function(*map(Symbol, event["args"]))
    if not isinstance(result, (Symbol, int, str, Iterable)):
        raise TypeError(f"{event['name']} must return a Symbol or a sequence of them, not {result!r}")
    return {
        "op": "return",
        "terms": [str(as_symbol(term)) for term in ([result] if isinstance(result, (Symbol, int, str)) else result)],
    }


def failure(exception: BaseException) -> Message:
    """Describes an exception, with the lines of scripts that led to it, the innermost last."""
    frames = [frame for frame in traceback.extract_tb(exception.__traceback__) if frame.filename in script._files]
    places = [{"file": frame.filename, "line": frame.lineno} for frame in frames]
    text = str(exception)
    if isinstance(exception, SyntaxError) and exception.filename in script._files:
        places.append({"file": exception.filename, "line": exception.lineno})
        text = exception.msg
    return {"op": "return", "error": type(exception).__name__ + (text and f": {text}"), "places": places[-10:]}
