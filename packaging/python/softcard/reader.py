from __future__ import annotations

import contextlib
import os
import subprocess
import tempfile

from . import client_library
from .card import Card
from .control import PathLike, SoftcardError, Value, call, card_argument, setting_texts

VARIABLES = ("PCSCLITE_CSOCK_NAME", "SOFTCARD_READER", "SOFTCARD_CONTROL")

# If this process is killed, the run's input ends, and it clears up the folder that it is given.
COMMAND = "printf '%s\\n' " + " ".join(f'"${name}"' for name in VARIABLES)
COMMAND += '; read -r _ || rm -rf "$0"'


class Reader:
    """A private PC/SC reader.

    Until it is closed, the PC/SC calls of this process and of its children go to it. A process has
    one at a time, and must make no PC/SC call before its first.
    """

    _is_open = False

    def __init__(
        self, slots: int = 4, program: PathLike | None = None, *, name: str | None = None,
        pinpad: bool = False,
    ) -> None:
        if Reader._is_open:
            raise SoftcardError("a process can have one softcard Reader at a time")
        self.cards: list[Card] = []
        self._variables_before = {name: os.environ.get(name) for name in VARIABLES}
        options = ["--slots", str(slots)]
        options += [f"--reader-name={name}"] if name else []
        options += ["--pinpad"] if pinpad else []
        self._start(program or os.environ.get("SOFTCARD_PROGRAM") or "softcard", options)
        Reader._is_open = True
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
        **settings: Value,
    ) -> Card:
        """An image, a template or a description. Returns once PC/SC clients see the card.

        An image keeps all writes, these settings too, unless it is `ephemeral`.
        """
        __tracebackhide__ = True
        place = call(
            self._control_socket, "insert", card=card_argument(card), slot=slot,
            ephemeral=ephemeral, settings=setting_texts(settings),
        )
        self.cards.append(Card(self._control_socket, os.fspath(card), place))
        return self.cards[-1]

    def discard_all(self) -> None:
        with contextlib.ExitStack() as even_after_a_failure:
            for card in self.cards:
                even_after_a_failure.callback(card.discard)
            self.cards.clear()

    def close(self) -> None:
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

    def _start(self, program: PathLike, options: list[str]) -> None:
        self._errors = tempfile.TemporaryFile()
        command = ["/bin/sh", "-c", COMMAND, client_library.link_folder()]
        try:
            # In a session of its own, so that Ctrl-C leaves it for the test's clean-up.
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
        if not pcscd_socket:
            return
        os.environ["PCSCLITE_CSOCK_NAME"] = client_library.link_to(pcscd_socket)
        if not client_library.calls_reach(pcscd_socket):
            raise SoftcardError(
                "this process made a PC/SC call before the reader started, and libpcsclite keeps "
                "to the pcscd that it called first; under pytest, set softcard_early = true"
            )
