"""What a card tells a test. The fields are those of `softcard show --json`."""
from __future__ import annotations

from dataclasses import MISSING, dataclass, field, fields
from datetime import datetime
from typing import Any, TypeVar, cast

Record = TypeVar("Record")


def record_from(kind: type[Record], given: dict[str, Any], **converted: object) -> Record:
    """Leaves out the fields that a later softcard has added."""
    values = {**given, **converted}
    arguments = {}
    for each in fields(cast(Any, kind)):
        default = None if each.default is MISSING else each.default
        arguments[each.name] = values.get(each.name, default)
    return kind(**arguments)


@dataclass(frozen=True)
class Code:
    tries_left: int
    max_tries: int
    enabled: bool


@dataclass(frozen=True)
class File:
    name: str
    structure: str
    active: bool
    record_length: int | None
    content: bytes | None  # A directory or a masked file has None.
    access: dict[str, str]
    decoded: dict[str, str]


@dataclass(frozen=True)
class Number:
    number: str
    label: str | None = None


@dataclass(frozen=True)
class Contact:
    record: int
    name: str
    number: str
    numbers: list[Number] = field(default_factory=list, hash=False)  # These are the further ones.
    emails: list[str] = field(default_factory=list, hash=False)
    nickname: str | None = None
    groups: list[str] = field(default_factory=list, hash=False)
    book: str | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Message:
    records: list[int]
    status: str
    sender: str | None
    recipient: str | None
    time: datetime | None
    smsc: str | None
    text: str
    complete: bool


@dataclass(frozen=True)
class Network:
    technologies: list[str]
    list: str
    mcc: str
    mnc: str


@dataclass(frozen=True)
class Service:
    application: str
    number: int
    name: str | None
    active: bool


@dataclass(frozen=True)
class Profile:
    iccid: str
    name: str
    provider: str
    nickname: str | None
    enabled: bool


@dataclass(frozen=True)
class CardState:
    template: str
    family: str
    settings: dict[str, str]
    state: dict[str, str]
    codes: dict[str, Code]  # A key is a name, such as "pin1".
    files: dict[str, File] = field(repr=False)  # A key is a path, such as "3F00/7F20/6F07".
    contacts: list[Contact]
    fixed_dialling: list[Contact]
    messages: list[Message]
    networks: list[Network]
    services: list[Service] = field(repr=False)
    profiles: list[Profile] = field(default_factory=list)  # Only an eUICC has any.


@dataclass(frozen=True)
class Exchange:
    """The command and the answer are hex, with `xx` for a masked byte."""

    time: datetime
    name: str
    file: str
    command: str
    answer: str
    meaning: str
    line: str = field(repr=False)
    kindness: str = ""  # A strict card would have refused it by this rule.

    def __str__(self) -> str:
        return self.line


@dataclass(frozen=True)
class TerminalResponse:
    data: str  # It is in hex.
    result: int  # It is 0 if the command was carried out.
    meaning: str
    text: str | None
    item: int | None


@dataclass(frozen=True)
class SentMessage:
    """A message that was sent through a modem. The parts of a long one count as one."""

    to: str
    text: str  # This is hex if the message is not text.
    pdu: str  # This is hex, with a space between the parts.
    smsc: str | None
    complete: bool


@dataclass(frozen=True)
class OfferEvent:
    """What has become of an offered profile."""

    event: str  # downloaded, installed, failed, enabled, disabled, deleted, cancelled or refused
    iccid: str
    eid: str
    reason: str | None


@dataclass(frozen=True)
class Difference:
    what: str
    before: str | None
    after: str | None
    secret: bool


def message_time(text: str | None) -> datetime | None:
    try:
        return datetime.strptime(text or "", "%Y-%m-%d %H:%M:%S %z")
    except ValueError:  # A client may have written any bytes.
        return None


def file_from(file: dict[str, Any]) -> File:
    content = file.get("content")
    return record_from(File, file, content=None if content is None else bytes.fromhex(content))


def contact_from(contact: dict[str, Any]) -> Contact:
    return record_from(
        Contact, contact,
        numbers=[record_from(Number, each) for each in contact.get("numbers", [])],
        emails=contact.get("emails", []), groups=contact.get("groups", []),
    )


def message_from(message: dict[str, Any]) -> Message:
    return record_from(
        Message, message,
        sender=message["from"], recipient=message["to"], time=message_time(message["time"]),
    )


def card_state_from(card: dict[str, Any]) -> CardState:
    return record_from(
        CardState, card,
        codes={code["name"]: record_from(Code, code) for code in card["codes"]},
        files={file["path"]: file_from(file) for file in card["files"]},
        contacts=[contact_from(each) for each in card["contacts"]],
        fixed_dialling=[contact_from(each) for each in card["fixed_dialling"]],
        messages=[message_from(each) for each in card["messages"]],
        networks=[record_from(Network, each) for each in card["networks"]],
        services=[record_from(Service, each) for each in card["services"]],
        profiles=[record_from(Profile, each) for each in card.get("profiles", [])],
    )


def exchange_from(exchange: dict[str, Any]) -> Exchange:
    time = datetime.fromisoformat(exchange["time"].replace("Z", "+00:00"))
    return record_from(Exchange, exchange, time=time)
