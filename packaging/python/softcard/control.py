"""The caller's end of the control socket."""
from __future__ import annotations

import json
import os
import socket
from typing import Any, Union

PathLike = Union[str, "os.PathLike[str]"]
Value = Union[PathLike, int, bool, bytes, None]

TIME_LIMIT = 90


class SoftcardError(Exception):
    """A failure, with a message that names its cause."""


class UsageError(SoftcardError):
    """The request itself was wrong: an unknown name, a value of the wrong form."""


def call(path: str, verb: str, **fields: object) -> Any:
    __tracebackhide__ = True
    request = json.dumps({"verb": verb, **fields}).encode() + b"\n"
    try:
        with socket.socket(socket.AF_UNIX) as connection:
            connection.settimeout(TIME_LIMIT)
            connection.connect(path)
            connection.sendall(request)
            with connection.makefile("rb") as replies:
                line = replies.readline()
    except OSError as failure:
        raise SoftcardError(f"the reader has ended, or does not answer: {failure}") from None
    if not line:
        raise SoftcardError("the reader has ended")
    reply = json.loads(line)
    if not reply["ok"]:
        raise (UsageError if reply["usage"] else SoftcardError)(reply["error"])
    return reply


def card_argument(card: PathLike) -> str:
    """A file wins over a template of the same name, as on the command line."""
    name = os.fspath(card)
    is_file = not isinstance(card, str) or "/" in name or "." in name or os.path.isfile(name)
    return os.path.abspath(name) if is_file else name


def setting_text(name: str, value: Value) -> str:
    if isinstance(value, bytes):
        return value.hex()
    text = "none" if value is None else str(value)
    is_word = text.strip().lower() in ("", "none", "generate", "random")
    is_file = name in ("key", "certificate", "p12") and not is_word
    return os.path.join(os.getcwd(), text) if is_file else text


def setting_texts(settings: dict[str, Value]) -> dict[str, str]:
    return {name: setting_text(name, value) for name, value in settings.items()}
