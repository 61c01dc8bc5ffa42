"""Reaching the ISD-R, and what it tells of the card."""
import pytest

from certificates import EID
from der import parse, tlv
from lpa import ISD_R
from packages import FIRST, NO_DELETING, NO_DISABLING
from smdp import TEST_CI

from_hex = bytes.fromhex


def first_tb_after_t15(atr):
    position = 1
    protocol = None
    while True:
        indicator = atr[position]
        if protocol == 15:
            assert indicator & 0x20
            return atr[position + bin(indicator & 0x30).count("1")]
        assert indicator & 0x80
        position += bin(indicator & 0xF0).count("1")
        protocol = atr[position] & 0x0F


def test_the_atr_marks_an_euicc(lpa):
    assert first_tb_after_t15(lpa.atr()) & 0x82 == 0x82


@pytest.mark.parametrize("header", ["00A40400", "00A40404", "01A40400"])
def test_select_names_the_version(lpa, header):
    answer, status = lpa.send(header, ISD_R)
    assert status == "9000"
    assert parse(answer).tag == 0x6F
    assert parse(answer)[0x84].value == ISD_R
    assert parse(answer)[0xE0][0x82].value[:2] == b"\x02\x02"


def test_an_empty_card_has_only_an_mf(lpa):
    assert lpa.iccid() is None
    assert lpa.select_usim() == "6A82"
    assert lpa.call(0xBF2D).raw == from_hex("BF2D02A000")
    assert lpa.notifications() == []


def test_terminal_capability_is_taken(lpa):
    assert lpa.status("80AA0000", from_hex("A9088100820101830107")) == "9000"


def test_the_eid_has_its_check_digits(lpa):
    assert len(lpa.eid()) == 32
    assert int(lpa.eid()) % 97 == 1


def test_the_eid_is_a_setting(insert):
    assert insert(eid=EID).eid() == EID


def test_info_1(lpa):
    version, to_verify, to_sign = lpa.call(0xBF20)
    assert version.raw[:4] == from_hex("82030202")
    assert to_verify.raw == tlv(0xA9, tlv(0x04, TEST_CI.key_id))
    assert to_sign.raw == tlv(0xAA, tlv(0x04, TEST_CI.key_id))


def test_info_2(lpa):
    info = lpa.call(0xBF22)
    order = [0x81, 0x82, 0x83, 0x84, 0x85, 0x86, 0x87, 0x88, 0xA9, 0xAA, 0x8B, 0x99, 4, 0x0C, 0xAC]
    optional = {0x86, 0x87, 0x8B, 0x99, 0xAC}
    assert info.tags == [tag for tag in order if tag in info.tags or tag not in optional]
    assert [len(info[tag].value) for tag in (0x81, 0x82, 0x83, 0x04)] == [3, 3, 3, 3]
    assert all(field.raw == info[field.tag].raw for field in lpa.call(0xBF20))
    assert info[0x84].tags == [0x81, 0x82, 0x83]
    usim, isim, milenage = 1, 2, 4
    assert {usim, isim, milenage} <= info[0x85].bits
    another_profile, test_profiles = 0, 3
    assert info[0x88].bits == {another_profile, test_profiles}


def test_a_profile_takes_storage_and_gives_it_back(lpa):
    def free():
        return int.from_bytes(lpa.call(0xBF22)[0x84][0x82].value, "big")

    empty = free()
    lpa.install(FIRST)
    assert free() < empty
    assert lpa.delete(FIRST.id) == 0
    assert free() == empty


def test_each_challenge_is_new(lpa):
    challenges = {lpa.challenge() for _ in range(8)}
    assert [len(challenge) for challenge in challenges] == [16] * 8


def test_the_addresses(insert):
    lpa = insert(default_smdp="first.test", root_smds="root.test")
    assert lpa.call(0xBF3C).value == tlv(0x80, "first.test") + tlv(0x81, "root.test")
    assert lpa.code(0xBF3F, tlv(0x80, "second.test")) == 0
    lpa.restart()
    assert lpa.call(0xBF3C)[0x80].text == "second.test"
    assert lpa.code(0xBF3F, tlv(0x80)) == 0
    assert lpa.call(0xBF3C).value == tlv(0x81, "root.test")


def test_the_rat_allows_both_rules_to_anyone(lpa):
    (rule,) = lpa.call(0xBF43)[0xA0]
    assert rule.tags == [0x80, 0xA1, 0x82]
    assert rule[0x80].bits == {NO_DISABLING, NO_DELETING}
    assert rule[0xA1][0x30][0x80].value == from_hex("EEEEEE")


def test_the_rat_can_be_empty(insert):
    assert insert(policy_rules="refused").call(0xBF43).raw == from_hex("BF4302A000")


def test_a_request_may_come_byte_by_byte(lpa):
    eid = lpa.eid()
    lpa.block_size = 1
    assert lpa.eid() == eid


def test_the_basic_channel_serves_too(lpa):
    assert lpa.status("00A40404", ISD_R) == "9000"
    assert lpa.send("80E29100", tlv(0xBF20)) == (lpa.call(0xBF20).raw, "9000")


def test_a_channel_above_3_serves_if_the_atr_offers_it(insert):
    lpa = insert(atr="3B9F96801FC78031E073FE211F67736F667455494D8B")
    assert lpa.status("80AA0000", from_hex("A9028100")) == "9000"
    assert [lpa.send("0070000001")[0] for _ in range(3)] == [b"\x02", b"\x03", b"\x04"]
    assert lpa.status("40A40400", ISD_R) == "9000"
    assert lpa.send("C0E29100", tlv(0xBF20)) == (lpa.call(0xBF20).raw, "9000")


@pytest.mark.parametrize("request_, status", [
    ("BF5600", "6A88"),  # An IoT card's function, by which pySim tells the two kinds apart.
    ("BF3E055C015A", "6A80"),
    ("BF3E035C055A", "6A80"),
    ("BF3100", "6A80"),
    ("BF3800", "6A80"),
])
def test_a_bad_request(lpa, request_, status):
    assert lpa.store(from_hex(request_)) == (b"", status)
    assert lpa.profiles() == []


def test_blocks_must_come_in_order(lpa):
    assert lpa.status("81E29101", tlv(0xBF20)) == "6A86"
    assert lpa.status("81E21100", b"\xBF") == "9000"
    assert lpa.status("81E29102", b"\x20\x00") == "6A86"
    assert lpa.profiles() == []
