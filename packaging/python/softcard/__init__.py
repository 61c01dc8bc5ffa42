"""Virtual smart cards in a real PC/SC reader, for a test to steer."""
from .card import Card
from .control import SoftcardError, UsageError
from .handlers import HandlerError
from .offer import Offer
from .reader import Reader
from .results import (
    CardState, Code, Contact, Difference, Exchange, File, Message, Network, Number, OfferEvent,
    Profile, SentMessage, Service, TerminalResponse,
)

__all__ = [
    "Card", "CardState", "Code", "Contact", "Difference", "Exchange", "File", "HandlerError",
    "Message", "Network", "Number", "Offer", "OfferEvent", "Profile", "Reader", "SentMessage",
    "Service", "SoftcardError", "TerminalResponse", "UsageError",
]
