from __future__ import annotations

import atexit
import contextlib
import gc
import os
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from . import client_library
from .card import Card
from .control import PathLike, SoftcardError, Value, call, card_argument, settings_fields
from .handlers import HandlerError, print_failures, raise_failures
from .offer import Offer, profile_fields
from .served_functions import ServedFunctions

VARIABLES = ("PCSCLITE_CSOCK_NAME", "SOFTCARD_READER", "SOFTCARD_CONTROL")

# The run's command prints the variables and waits for a line. If this process is killed, the input
# ends early, and the command removes the folder that it is given.
COMMAND = "printf '%s\\n' " + " ".join(f'"${name}"' for name in VARIABLES)
COMMAND += '; read -r _ || rm -rf "$0"'


def modem_fields(modem: bool | PathLike, network: bool) -> dict[str, Any]:
    """A card for the reader has none, since an older program would refuse them."""
    if isinstance(modem, bool):
        return {"modem": True, "network": network} if modem or network else {}
    port = os.fspath(modem)
    is_socket = port.startswith(("tcp:", "abstract:"))
    return {"port": port if is_socket else os.path.abspath(port), "network": network}


class Reader:
    """A private PC/SC reader.

    Until it is closed, the PC/SC calls of this process and of its children go to it. A process has
    one at a time, and must make no PC/SC call before its first. `timeout` is how many seconds a
    card may take for a command, which is 10 unless one is given.
    """

    _is_open = False

    def __init__(
        self, slots: int = 4, program: PathLike | None = None, *, name: str | None = None,
        pinpad: bool = False, timeout: int | None = None,
    ) -> None:
        if Reader._is_open:
            raise SoftcardError("a process can have one softcard Reader at a time")
        self.cards: list[Card] = []
        self.offers: list[Offer] = []
        self._functions = ServedFunctions()
        self._variables_before = {name: os.environ.get(name) for name in VARIABLES}
        options = ["--slots", str(slots)]
        if name:
            options.append(f"--reader-name={name}")
        if pinpad:
            options.append("--pinpad")
        if timeout is not None:
            options.append(f"--timeout={timeout}")
        self._start(program or os.environ.get("SOFTCARD_PROGRAM") or "softcard", options)
        Reader._is_open = True
        atexit.register(self._print_failures)
        try:
            self._adopt_variables()
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> Reader:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def insert(
        self, card: PathLike, /, *, slot: int | None = None, ephemeral: bool = False,
        modem: bool | PathLike = False, network: bool = False, **settings: Value,
    ) -> Card:
        """Inserts an image, a template or a description, and returns once PC/SC clients see it.

        An image keeps all writes, these settings too, unless it is `ephemeral`.
        With `modem` or `network` the card goes into a modem of its own instead, at `card.port`.
        `modem` may also be the port that is wanted: a path, tcp:PORT or abstract:NAME.
        """
        __tracebackhide__ = True
        place = call(
            self._control_socket, "insert", card=card_argument(card), slot=slot,
            ephemeral=ephemeral, **modem_fields(modem, network), **settings_fields(settings),
        )
        self.cards.append(Card(self._control_socket, os.fspath(card), place, self._functions))
        for note in place.get("notes", []):
            print(f"softcard: {note}", file=sys.stderr)
        return self.cards[-1]

    def offer(
        self, profile: PathLike, /, *, confirmation_code: str | None = None,
        matching_id: str | None = None, name: str | None = None, provider: str | None = None,
        profile_class: str | None = None, rules: str | Sequence[str] = (), **settings: Value,
    ) -> Offer:
        """Offers an eSIM profile on the reader's own SM-DP+, which listens on loopback.

        The profile is a UICC's template, description or image, or a package, and the settings are
        its own. The class is "operational", "test" or "provisioning". The rules are "no_disabling"
        and "no_deleting".
        """
        __tracebackhide__ = True
        ticket = call(
            self._control_socket, "offer", confirmation_code=confirmation_code,
            matching_id=matching_id,
            **profile_fields(profile, name, provider, profile_class, rules, settings),
        )
        self.offers.append(Offer(self._control_socket, ticket))
        for note in ticket.get("notes", []):
            warnings.warn(note, stacklevel=2)
        return self.offers[-1]

    def unplug(self) -> None:
        """Takes the reader away as if its USB plug were pulled, and returns once clients see that.

        The cards stay in it, and can still be inserted, ejected, shown and changed.
        """
        __tracebackhide__ = True
        call(self._control_socket, "unplug")

    def plug(self) -> None:
        """Brings the reader back, and returns once PC/SC clients see it and its cards."""
        __tracebackhide__ = True
        call(self._control_socket, "plug")

    def take_failures(self, wait: bool = True) -> list[HandlerError]:
        """For the end of a test: waits for the handlers at work, and takes all cards' failures."""
        if wait:
            self._functions.await_calls()
        return self._functions.take_failures()

    def discard_all(self) -> None:
        with contextlib.ExitStack() as even_after_a_failure:
            for card in self.cards:
                even_after_a_failure.callback(card.discard)
            self.cards.clear()

    @contextlib.contextmanager
    def isolated(self, *, let_go: Callable[[], None] = lambda: None) -> Iterator[Reader]:
        """For one test: afterwards takes out its cards, and ends its offers and its connections.

        PC/SC contexts stay, and so does what was there before. The reader is plugged in again if it
        was before. If a handler has failed and nobody has taken that, it raises HandlerError.
        If connections are left, `let_go` may first drop the objects that would end them.
        """
        before = call(self._control_socket, "occupancy")
        offers_before = len(self.offers)
        try:
            yield self
        finally:
            if self.is_running:
                try:
                    while len(self.offers) > offers_before:
                        self.offers.pop().withdraw()
                    self.discard_all()
                finally:
                    self._end_all_since(before, let_go)
            raise_failures(self.take_failures())

    @property
    def is_running(self) -> bool:
        return self._run.poll() is None

    def close(self) -> None:
        """Raises HandlerError at its end if a handler has failed, and nobody has taken that."""
        __tracebackhide__ = True
        if self._errors.closed:
            return
        self._run.terminate()
        self._run.communicate("\n")
        self._errors.close()
        for name, value in self._variables_before.items():
            if value is None:
                os.environ.pop(name, None)
            else:
                os.environ[name] = value
        Reader._is_open = False
        atexit.unregister(self._print_failures)
        raise_failures(self.take_failures())

    def _print_failures(self) -> None:
        """This is for a reader that was never closed."""
        print_failures(self.take_failures(wait=False))

    @staticmethod
    def _added(before: dict[str, Any], now: dict[str, Any]) -> dict[str, list[int]]:
        kinds = ("slots", "connections")
        return {kind: sorted(set(now[kind]) - set(before[kind])) for kind in kinds}

    def _end_all_since(self, before: dict[str, Any], let_go: Callable[[], None]) -> None:
        """The gentlest way comes first, since the last costs a client its whole context."""
        if not self._is_private:
            return  # In the system's reader, as on macOS, a new card may be anybody's.
        now = call(self._control_socket, "occupancy")
        added = self._added(before, now)
        if added["connections"]:
            let_go()
            gc.collect()
            client_library.disconnect(added["connections"])
            added = self._added(before, call(self._control_socket, "occupancy"))
        if any(added.values()):
            call(self._control_socket, "vacate", **added)
        if now.get("unplugged") and not before.get("unplugged"):
            self.plug()

    def _start(self, program: PathLike, options: list[str]) -> None:
        self._errors = tempfile.TemporaryFile()
        command = ["/bin/sh", "-c", COMMAND, client_library.link_folder()]
        try:
            # It has a session of its own, so that Ctrl-C leaves it for the test's clean-up.
            self._run = subprocess.Popen(
                [program, "run", *options, "--", *command],
                stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._errors, text=True,
                start_new_session=True,
            )
        except OSError as failure:
            self._errors.close()
            raise SoftcardError(
                f"cannot start {os.fspath(program)}: {failure.strerror}; "
                "put softcard on the PATH, or name it in SOFTCARD_PROGRAM"
            ) from None

    def _adopt_variables(self) -> None:
        assert self._run.stdout is not None
        lines = [self._run.stdout.readline() for _ in VARIABLES]
        if not all(lines):
            self._run.wait()
            self._errors.seek(0)
            cause = self._errors.read().decode(errors="replace").strip()
            raise SoftcardError(f"the reader did not start: {cause}")
        pcscd_socket, reader, self._control_socket = (line.rstrip("\n") for line in lines)
        if not self._control_socket:
            raise SoftcardError("the program softcard is older than this package; upgrade it")
        os.environ.update(SOFTCARD_READER=reader, SOFTCARD_CONTROL=self._control_socket)
        self._is_private = bool(pcscd_socket)
        if not pcscd_socket:
            return
        os.environ["PCSCLITE_CSOCK_NAME"] = client_library.link_to(pcscd_socket)
        if not client_library.calls_reach(pcscd_socket):
            raise SoftcardError(
                "this process made a PC/SC call before the reader started, and libpcsclite keeps "
                "to the pcscd that it called first; under pytest, set softcard_early = true"
            )
