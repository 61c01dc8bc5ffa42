"""An eSIM profile that a reader's SM-DP+ offers."""
from __future__ import annotations

import math
import warnings
from collections.abc import Sequence
from typing import Any

from .control import PathLike, Value, call, card_argument, settings_fields
from .results import OfferEvent, record_from


def profile_fields(
    profile: PathLike, name: str | None, provider: str | None, profile_class: str | None,
    rules: str | Sequence[str], settings: dict[str, Value],
) -> dict[str, Any]:
    rule_list = rules if isinstance(rules, str) else ",".join(rules)
    return {
        "source": card_argument(profile), "name": name, "provider": provider,
        "class": profile_class, "rules": rule_list or None, **settings_fields(settings),
    }


class Offer:
    """Any number of cards can download it, until it is withdrawn."""

    def __init__(self, control_socket: str, ticket: dict[str, Any]) -> None:
        self._control_socket = control_socket
        self._id: int = ticket["offer"]
        self.activation_code: str = ticket["activation_code"]
        self.address: str = ticket["address"]
        self.iccid: str = ticket["iccid"]

    def __repr__(self) -> str:
        return f"<softcard offer of {self.iccid} at {self.address}>"

    def events(self, count: int = 0, seconds: float = 10) -> list[OfferEvent]:
        """Gives what was downloaded and notified. It first waits until there are `count` events."""
        __tracebackhide__ = True
        reply = call(
            self._control_socket, "offer_events", offer=self._id, count=count,
            wait=math.ceil(seconds),
        )
        for note in reply.get("notes", []):
            warnings.warn(note, stacklevel=2)
        return [record_from(OfferEvent, event) for event in reply["events"]]

    def withdraw(self) -> None:
        call(self._control_socket, "withdraw", offer=self._id)
