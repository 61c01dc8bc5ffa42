from __future__ import annotations

import json
import math
import os
import warnings
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from .control import (
    PathLike, SoftcardError, UsageError, Value, call, call_and_stay, call_for_batches,
    card_argument, settings_fields,
)
from .description import InlineDescription, time_text
from .handlers import Handler, HandlerError
from .offer import profile_fields
from .results import (
    CardState, Difference, Exchange, File, Profile, SentMessage, TerminalResponse, card_state_from,
    exchange_from, file_from, record_from,
)
from .served_function import ServedFunction
from .served_functions import ServedFunctions


def within(profile: str | None) -> dict[str, Any]:
    """A request for the card itself has no such field, since an older program would refuse it."""
    return {} if profile is None else {"profile": profile}


class Card:
    """A card in a Reader. It can be looked at and changed while it is out, too."""

    def __init__(
        self, control_socket: str, name: str, place: dict[str, Any], functions: ServedFunctions,
    ) -> None:
        self._control_socket = control_socket
        self._functions = functions
        self._id: int = place["id"]
        self.name = name
        self.slot: int = place["slot"]
        self.reader: str = place["reader"]  # PC/SC clients see the slot under this name.
        self.port: str | None = place.get("port")  # A card in a modem is reached here instead.
        self.discarded = False

    def __repr__(self) -> str:
        return f"<softcard {self.name} in {self.port or self.reader!r}>"

    def set(
        self, description: PathLike | Mapping[Any, Any] | None = None, /, *,
        profile: str | None = None, **settings: Value,
    ) -> None:
        """Applies a description without a template or a file of contacts, and settings.

        The description is a path or a dict. It is one write. The client's session goes on.
        On an eUICC, `profile` is the ICCID of the profile to change.
        """
        fields = {**settings_fields(settings), **within(profile)}
        if isinstance(description, Mapping):
            notes = self._set_inline(InlineDescription(description), fields)
        else:
            if description is not None:
                fields["from"] = os.path.abspath(description)
            notes = self._call("set", **fields).get("notes", [])
        for note in notes:
            warnings.warn(note, stacklevel=2)

    def sms(self, sender: str, text: str, time: datetime | None = None) -> list[int]:
        """A message arrives. Gives the numbers of its records."""
        stamp = None if time is None else time_text(time)
        fields = {"from": sender, "text": text, "time": stamp}
        return list(self._call("sms", **fields)["records"])

    def outbox(self, count: int = 0, seconds: float = 10) -> list[SentMessage]:
        """Gives what was sent through its modem. It first waits for `count` whole messages."""
        __tracebackhide__ = True
        reply = self._call("outbox", count=count, wait=math.ceil(seconds))
        return [record_from(SentMessage, message) for message in reply["messages"]]

    def clear_outbox(self) -> None:
        self._call("clear_outbox")

    def network_off(self) -> None:
        """Returns once the modem has lost its network."""
        self._call("switch_network", on=False)

    def network_on(self) -> None:
        """Returns once the modem has looked for it again."""
        self._call("switch_network", on=True)

    def fail_send(self, cause: int) -> None:
        """Lets one more message fail, with this number of +CMS ERROR."""
        self._call("fail_send", cause=cause)

    def answer_ussd(self, code: str, text: str) -> None:
        """Gives the network's answer to a code such as "*100#", or to a reply such as "*100#/1"."""
        self._call("answer_ussd", code=code, text=text)

    def ota(self, packet: bytes) -> bytes:
        """A secured packet arrives. Gives the proof of receipt, which may be empty."""
        reply = self._call("ota", packet=packet.hex())
        return bytes.fromhex(reply["receipts"][0]["data"])

    def proactive(self, **step: object) -> None:
        """The card announces a proactive command, given as a step such as display="Hello"."""
        self._call("proactive", step=json.dumps(step, ensure_ascii=False))

    def terminal_response(self, seconds: int = 10) -> TerminalResponse:
        """Waits for the terminal's response to it."""
        return record_from(TerminalResponse, self._call("terminal_response", wait=seconds))

    def fault(self, *specs: str) -> None:
        """Starts faults such as "status=6F00,on=A0B0". Their counts start now."""
        self._call("fault", faults=specs)

    def faults(self) -> list[str]:
        """Gives the faults that can still strike, as they were written."""
        return list(self._call("faults")["faults"])

    def clear_faults(self) -> None:
        self._call("clear_faults")

    def serve(self, aid: str | bytes, handler: Handler, time_limit: float | None = None) -> None:
        """Lets the handler answer for the application with this AID, on a thread of its own.

        It gets each command as bytes, the SELECT too, and returns data and a status word. If it
        raises, returns anything else or passes the time limit, the card says 6F00 and the test
        fails. The limit is in seconds, and is half of the reader's timeout unless one is given.
        """
        __tracebackhide__ = True
        if not callable(handler):
            raise UsageError(f"the handler must be a function, not {handler!r}")
        if isinstance(aid, (bytes, bytearray, list, tuple)):
            aid = bytes(aid).hex()
        if time_limit is not None and not 0 < time_limit < math.inf:
            raise UsageError(f"the time limit must be a number of seconds, not {time_limit}")
        milliseconds = None if time_limit is None else math.ceil(time_limit * 1000)
        connection, reply = call_and_stay(
            self._control_socket, "serve", id=self._id, aid=aid, time_limit_ms=milliseconds,
        )
        self._functions.add(self._id, ServedFunction(connection, reply, handler))

    def take_failures(self) -> list[HandlerError]:
        """Gives the failures of its handlers so far, which then do not fail the test."""
        return self._functions.take_failures(self._id)

    def type(self, *entries: str) -> None:
        """Queues entries on the PIN pad. Each is digits, "cancel" or "timeout"."""
        self._call("type", entries=entries)

    def download(
        self, profile: PathLike, /, *, enable: bool = False, name: str | None = None,
        provider: str | None = None, profile_class: str | None = None,
        rules: str | Sequence[str] = (), **settings: Value,
    ) -> str:
        """Installs a profile on an eUICC, with real APDUs, and gives its ICCID.

        The profile and its arguments are those of Reader.offer().
        """
        __tracebackhide__ = True
        fields = profile_fields(profile, name, provider, profile_class, rules, settings)
        reply = self._call("download", enable=enable, **fields)
        for note in reply.get("notes", []):
            warnings.warn(note, stacklevel=2)
        return str(reply["iccid"])

    def profiles(self) -> list[Profile]:
        return self.show().profiles

    def show(self, show_secrets: bool = False, *, profile: str | None = None) -> CardState:
        """On an eUICC, `profile` is the ICCID of the profile to show."""
        reply = self._call("show", show_secrets=show_secrets, **within(profile))
        return card_state_from(reply["card"])

    def show_file(
        self, file: str, show_secrets: bool = False, *, profile: str | None = None,
    ) -> File:
        """Gives one file, by a name or a path such as "IMSI" or "7F20/6F07"."""
        reply = self._call("show", file=file, show_secrets=show_secrets, **within(profile))
        return file_from(reply["file"])

    def trace(self, show_secrets: bool = False) -> list[Exchange]:
        """Gives the exchanges since the trace was last cleared, as far as the card keeps them."""
        exchanges: list[Exchange] = []
        missed = 0
        for batch in call_for_batches(
            self._control_socket, "trace", id=self._id, show_secrets=show_secrets,
        ):
            missed += batch["missed"]
            exchanges += map(exchange_from, batch["exchanges"])
        if missed:
            warnings.warn(f"the trace lacks its first {missed} exchanges", stacklevel=2)
        return exchanges

    def clear_trace(self) -> None:
        self._call("clear_trace")

    def trace_report(self) -> str:
        """Gives the latest exchanges as text, for the report of a failed test."""
        reply = self._call("trace", latest=True)
        lines = [exchange["line"] for exchange in reply["exchanges"]]
        earlier = reply["missed"] + reply["skipped"]
        if earlier:
            lines.insert(0, f"{earlier} earlier exchanges are left out.")
        return "\n".join(lines) or "No exchanges."

    def export(self, show_secrets: bool = False, *, profile: str | None = None) -> str:
        reply = self._call("export", show_secrets=show_secrets, **within(profile))
        return str(reply["description"])

    def diff(self, card: PathLike) -> list[Difference]:
        """Lists changes from that card, an image, a template or a description, to this one."""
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
        self.slot = place["slot"]
        self.reader = place["reader"]

    def discard(self) -> None:
        """Takes it out for good, and lets go of its image."""
        if not self.discarded:
            self._call("discard")
        self.discarded = True

    def _set_inline(self, description: InlineDescription, fields: dict[str, Any]) -> list[str]:
        """Gives the warnings."""
        __tracebackhide__ = True
        try:
            reply = self._call("set", **fields, **{"from": description.name}, text=description.text)
        except SoftcardError as failure:
            raise type(failure)(description.with_places(str(failure))) from None
        return [description.with_places(note) for note in reply.get("notes", [])]

    def _call(self, verb: str, **fields: object) -> Any:
        __tracebackhide__ = True
        return call(self._control_socket, verb, id=self._id, **fields)
