from __future__ import annotations

import json
import os
import warnings
from datetime import datetime
from typing import Any

from .control import PathLike, Value, call, card_argument, setting_texts
from .results import (
    CardState, Difference, Exchange, TerminalResponse, card_state_from, exchange_from, record_from,
)


class Card:
    """A card in a Reader. It can be looked at and changed while it is out, too."""

    def __init__(self, control_socket: str, name: str, place: dict[str, Any]) -> None:
        self._control_socket = control_socket
        self._id: int = place["id"]
        self.name = name
        self.slot: int = place["slot"]
        self.reader: str = place["reader"]  # The name under which PC/SC clients see the slot.
        self.discarded = False

    def __repr__(self) -> str:
        return f"<softcard {self.name} in {self.reader!r}>"

    def set(self, description: PathLike | None = None, /, **settings: Value) -> None:
        """Applies a description without a template or a file of contacts, and settings.

        It is one write. The client's session goes on.
        """
        source = {} if description is None else {"from": os.path.abspath(description)}
        for note in self._call("set", settings=setting_texts(settings), **source).get("notes", []):
            warnings.warn(note, stacklevel=2)

    def sms(self, sender: str, text: str, time: datetime | None = None) -> list[int]:
        """A message arrives. Gives the numbers of its records."""
        if time is not None and time.tzinfo is None:
            time = time.astimezone()
        stamp = None if time is None else time.isoformat(" ", "seconds")
        return list(self._call("sms", text=text, time=stamp, **{"from": sender})["records"])

    def ota(self, packet: bytes) -> bytes:
        """A secured packet arrives. Gives the proof of receipt, which may be empty."""
        return bytes.fromhex(self._call("ota", packet=packet.hex())["receipts"][0]["data"])

    def proactive(self, **step: object) -> None:
        """The card announces a proactive command, given as a step such as display="Hello"."""
        self._call("proactive", step=json.dumps(step, ensure_ascii=False))

    def terminal_response(self, seconds: int = 10) -> TerminalResponse:
        """Waits for the terminal's response to it."""
        return record_from(TerminalResponse, self._call("terminal_response", wait=seconds))

    def fault(self, *specs: str) -> None:
        """Starts faults such as "status=6F00,on=A0B0". Their counts start now."""
        self._call("fault", faults=specs)

    def clear_faults(self) -> None:
        self._call("clear_faults")

    def type(self, *entries: str) -> None:
        """Queues entries on the PIN pad. Each is digits, "cancel" or "timeout"."""
        self._call("type", entries=entries)

    def show(self, show_secrets: bool = False) -> CardState:
        return card_state_from(self._call("show", show_secrets=show_secrets)["card"])

    def trace(self, show_secrets: bool = False) -> list[Exchange]:
        reply = self._call("trace", show_secrets=show_secrets)
        if reply["missed"]:
            warnings.warn(f"the trace lacks its first {reply['missed']} exchanges", stacklevel=2)
        return [exchange_from(exchange) for exchange in reply["exchanges"]]

    def export(self, show_secrets: bool = False) -> str:
        return str(self._call("export", show_secrets=show_secrets)["description"])

    def diff(self, card: PathLike) -> list[Difference]:
        """From that card, which is an image, a template or a description, to this one."""
        reply = self._call("diff", card=card_argument(card))
        return [record_from(Difference, difference) for difference in reply["differences"]]

    def save(self, image: PathLike, overwrite: bool = False) -> None:
        self._call("save", image=os.path.abspath(image), force=overwrite)

    def restore(self, card: PathLike) -> None:
        """Overwrites this card, and its image, with a copy of that one. Clients see a swap."""
        self._call("restore", card=card_argument(card))

    def eject(self) -> None:
        """Returns once PC/SC clients see the slot empty."""
        self._call("eject")

    def insert(self) -> None:
        """Puts it back: into its slot or, if that is taken, into the first free one."""
        place = self._call("reinsert")
        self.slot, self.reader = place["slot"], place["reader"]

    def discard(self) -> None:
        """Takes it out for good, and lets go of its image."""
        if not self.discarded:
            self._call("discard")
        self.discarded = True

    def _call(self, verb: str, **fields: object) -> Any:
        __tracebackhide__ = True
        return call(self._control_socket, verb, id=self._id, **fields)
