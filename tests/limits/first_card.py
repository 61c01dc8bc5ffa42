"""An LPA for the card in the first slot, inside `softcard run`."""
from types import SimpleNamespace

from smartcard.System import readers

from lpa import Lpa


def connect():
    return Lpa(SimpleNamespace(reader=str(readers()[0])))
