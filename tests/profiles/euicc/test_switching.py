"""A switch with and without REFRESH, and that nothing of one profile reaches another."""
import pytest
from smartcard import scard

from der import boolean, parse, tlv
from packages import DISABLE, ENABLE, FIRST, SECOND, notify

from_hex = bytes.fromhex

ENABLE_PROFILE, DISABLE_PROFILE = 0xBF31, 0xBF32
UICC_RESET, PROFILE_STATE_CHANGE = 0x04, 0x09  # The qualifiers of TS 102 223, 8.6.
OLD_TERMINAL = b"\xFF" * 20
NEW_TERMINAL = b"\xFF" * 34
DENIED = "6982"


@pytest.fixture
def lpa(lpa):
    """The card has two profiles, and the first is enabled."""
    for profile in (FIRST, SECOND):
        lpa.install(profile, notify(("a.test", ENABLE, DISABLE)))
    assert lpa.enable(FIRST.id) == 0
    return lpa


def ask_with_refresh(lpa, function, profile):
    """Gives the length of the proactive command that waits, in hex."""
    answer, status = lpa.store(tlv(function, tlv(0xA0, profile.id), boolean(0x81, True)))
    assert answer == tlv(function, tlv(0x80, b"\x00"))
    assert status.startswith("91")
    return status[2:]


def fetch_refresh(lpa, length):
    """Gives the command's details: its number, its type and its qualifier."""
    answer, status = lpa.send("80120000" + length)
    assert (status, len(answer)) == ("9000", int(length, 16))
    command = parse(answer)
    assert command.tag == 0xD0
    details, devices, *_ = command
    assert (details.tag & 0x7F, details.value[1]) == (0x01, 0x01)
    assert (devices.tag & 0x7F, devices.value) == (0x02, b"\x81\x82")
    return details.value


def respond(lpa, details, result="00"):
    response = tlv(0x81, details) + from_hex("82028281") + tlv(0x83, from_hex(result))
    return lpa.status("80140000", response)


def unlock(lpa, profile):
    assert lpa.select_usim() == "9000"
    assert lpa.verify(profile.pin) == "9000"
    assert lpa.imsi() == profile.ef_imsi


def test_an_old_terminal_is_asked_for_a_reset(lpa):
    assert lpa.status("80100000", OLD_TERMINAL) == "9000"
    details = fetch_refresh(lpa, ask_with_refresh(lpa, ENABLE_PROFILE, SECOND))
    assert details[2] == UICC_RESET
    lpa.restart()
    assert (lpa.enabled(), lpa.iccid()) == ([SECOND.id], SECOND.id)


def test_a_new_terminal_needs_no_reset(lpa):
    assert lpa.status("80100000", NEW_TERMINAL) == "9000"
    unlock(lpa, FIRST)
    details = fetch_refresh(lpa, ask_with_refresh(lpa, ENABLE_PROFILE, SECOND))
    assert details[2] == PROFILE_STATE_CHANGE
    assert lpa.read("6F07", 9) == FIRST.ef_imsi
    assert respond(lpa, details) == "9000"
    assert lpa.iccid() == SECOND.id
    assert lpa.imsi() == DENIED
    assert lpa.store(tlv(0xBF20))[1] == "6881"
    lpa.open_channel()
    assert lpa.enabled() == [SECOND.id]


def test_a_refresh_that_the_terminal_refuses_switches_nothing(lpa):
    assert lpa.status("80100000", NEW_TERMINAL) == "9000"
    before = len(lpa.notifications())
    details = fetch_refresh(lpa, ask_with_refresh(lpa, ENABLE_PROFILE, SECOND))
    busy_on_a_call = "2002"
    assert respond(lpa, details, busy_on_a_call) == "9000"
    lpa.restart()
    assert lpa.enabled() == [FIRST.id]
    assert len(lpa.notifications()) == before


def test_disabling_with_refresh(lpa):
    assert lpa.status("80100000", NEW_TERMINAL) == "9000"
    details = fetch_refresh(lpa, ask_with_refresh(lpa, DISABLE_PROFILE, FIRST))
    assert respond(lpa, details) == "9000"
    assert lpa.iccid() is None


@pytest.mark.parametrize("how", [scard.SCARD_RESET_CARD, scard.SCARD_UNPOWER_CARD])
def test_a_terminal_that_never_fetches(lpa, how):
    before = len(lpa.notifications())
    ask_with_refresh(lpa, ENABLE_PROFILE, SECOND)
    lpa.reset(how)
    assert lpa.iccid() == SECOND.id
    lpa.open_channel()
    events = [(*item[0x81].bits, item[0x5A].raw) for item in lpa.notifications()[before:]]
    assert events == [(DISABLE, FIRST.id), (ENABLE, SECOND.id)]


def test_a_second_switch_while_the_refresh_waits(lpa):
    assert lpa.status("80100000", NEW_TERMINAL) == "9000"
    fetch_refresh(lpa, ask_with_refresh(lpa, ENABLE_PROFILE, SECOND))
    toolkit_busy = 5
    assert lpa.disable(FIRST.id) == toolkit_busy
    assert lpa.reset_memory(0) == toolkit_busy
    lpa.restart()
    assert lpa.enabled() == [SECOND.id]


def test_no_right_outlives_a_switch(lpa):
    unlock(lpa, FIRST)
    assert lpa.enable(SECOND.id) == 0
    assert lpa.send("00B0000009") == (b"", "6986")
    assert lpa.imsi() == DENIED
    unlock(lpa, SECOND)
    assert lpa.enable(FIRST.id) == 0
    assert lpa.imsi() == DENIED


def test_no_file_stays_open_on_another_channel(lpa):
    unlock(lpa, FIRST)
    assert lpa.send("0070000001") == (b"\x02", "9000")
    assert lpa.status("02A4000C", from_hex("2FE2")) == "9000"
    assert lpa.enable(SECOND.id) == 0
    data, status = lpa.send("02B000000A")
    assert data == b""
    assert status in ("6881", "6986")


def test_no_answer_waits_across_a_switch(lpa):
    assert lpa.transmit(from_hex("00A40004022FE2"))[1].startswith("61")
    assert lpa.enable(SECOND.id) == 0
    assert lpa.transmit(from_hex("00C0000001"))[0] == b""


def test_each_profile_has_its_own_pin_and_counter(lpa):
    assert lpa.select_usim() == "9000"
    assert lpa.verify(SECOND.pin) == "63C2"
    assert lpa.enable(SECOND.id) == 0
    assert lpa.select_usim() == "9000"
    assert lpa.status("0020000100") == "63C3"
    unlock(lpa, SECOND)
    assert lpa.enable(FIRST.id) == 0
    assert lpa.select_usim() == "9000"
    assert lpa.status("0020000100") == "63C2"


def test_a_write_stays_in_its_profile_and_goes_with_it(lpa):
    def forbidden_network(profile):
        unlock(lpa, profile)
        return lpa.read("6F7B", 3)

    untouched = forbidden_network(FIRST)
    assert lpa.status("00D60000", from_hex("62F210")) == "9000"
    assert lpa.enable(SECOND.id) == 0
    assert forbidden_network(SECOND) == untouched
    assert lpa.enable(FIRST.id) == 0
    assert forbidden_network(FIRST) == from_hex("62F210")
    assert [lpa.disable(FIRST.id), lpa.delete(FIRST.id)] == [0, 0]
    lpa.install(FIRST)
    assert lpa.enable(FIRST.id) == 0
    assert forbidden_network(FIRST) == untouched


def test_a_disabled_profile_cannot_be_selected(lpa):
    aid = lpa.profiles(tlv(0xA0, SECOND.id))[0][0x4F].value
    assert lpa.status("00A4040C", aid) == "6A82"
