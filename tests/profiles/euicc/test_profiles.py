"""The functions of ES10c, with policy rules and test profiles."""
import pytest

from der import tlv
from packages import (
    ENABLE, FIRST, NO_DELETING, NO_DISABLING, OPERATIONAL, PROVISIONING, SECOND, TEST, THIRD,
    Profile, notify, of_class, owner, with_rules,
)
from smdp import Smdp

OK, NOT_FOUND, WRONG_STATE, POLICY, WRONG_PROFILE = range(5)
NOTHING_TO_DELETE = 1
OPERATIONAL_PROFILES, TEST_PROFILES, DEFAULT_ADDRESS = range(3)
RULE_NOT_ALLOWED = (2, 15)


def test_the_default_list(lpa):
    aid = lpa.install(FIRST, notify(("a.test", ENABLE)), owner("00F110"))
    (profile,) = lpa.profiles()
    assert profile.raw == tlv(
        0xE3, FIRST.id, aid, tlv(0x9F70, b"\x00"), tlv(0x91, "Provider"), tlv(0x92, "Name"),
        of_class(OPERATIONAL))


def test_a_list_of_tags(lpa):
    further = notify(("a.test", ENABLE)) + with_rules(NO_DELETING)
    lpa.install(FIRST, further)
    (profile,) = lpa.profiles(tlv(0x5C, bytes.fromhex("9F70 90 B6 B7 99")))
    assert profile.value == tlv(0x9F70, b"\x00") + further


def test_searching(lpa):
    def found(criterion):
        return [profile[0x5A].raw for profile in lpa.profiles(tlv(0xA0, criterion))]

    first_aid = lpa.install(FIRST)
    assert lpa.install(SECOND, of_class(PROVISIONING)) != first_aid
    assert found(first_aid) == [FIRST.id]
    assert found(SECOND.id) == [SECOND.id]
    assert found(of_class(PROVISIONING)) == [SECOND.id]
    assert found(of_class(TEST)) == []
    assert found(THIRD.id) == []


@pytest.mark.parametrize("by_aid", [False, True])
def test_a_profiles_life(lpa, by_aid):
    aid = lpa.install(THIRD)
    name = aid if by_aid else THIRD.id
    assert lpa.disable(name) == WRONG_STATE
    assert lpa.enable(name) == OK
    assert lpa.enable(name) == WRONG_STATE
    assert lpa.delete(name) == WRONG_STATE
    assert (lpa.enabled(), lpa.iccid()) == ([THIRD.id], THIRD.id)
    assert lpa.disable(name) == OK
    assert (lpa.enabled(), lpa.iccid()) == ([], None)
    assert lpa.delete(name) == OK
    assert [lpa.enable(name), lpa.disable(name), lpa.delete(name)] == [NOT_FOUND] * 3


def test_nicknames(lpa):
    def rename(profile, nickname):
        return lpa.code(0xBF29, profile.id, tlv(0x90, nickname))

    lpa.install(FIRST)
    assert rename(SECOND, "Work") == NOT_FOUND
    for nickname in ("Büro", "x" * 64):
        assert rename(FIRST, nickname) == OK
        assert lpa.profiles()[0][0x90].text == nickname
    lpa.store(tlv(0xBF29, FIRST.id, tlv(0x90, "y" * 65)))
    assert lpa.profiles()[0][0x90].text == "x" * 64
    assert rename(FIRST, "") == OK
    assert 0x90 not in lpa.profiles()[0].tags


def test_a_memory_reset_takes_only_what_it_is_asked_to(insert):
    lpa = insert(default_smdp="a.test")
    lpa.install(FIRST)
    lpa.install(SECOND, of_class(TEST))
    lpa.install(THIRD, of_class(PROVISIONING))
    assert lpa.enable(FIRST.id) == OK
    assert lpa.reset_memory(TEST_PROFILES) == OK
    assert lpa.installed() == [FIRST.id, THIRD.id]
    assert lpa.reset_memory(TEST_PROFILES) == NOTHING_TO_DELETE
    assert lpa.reset_memory(OPERATIONAL_PROFILES) == OK
    lpa.restart()
    assert (lpa.installed(), lpa.iccid()) == ([THIRD.id], None)
    assert 0x80 in lpa.call(0xBF3C).tags


def test_a_memory_reset_of_the_default_address(lpa):
    before = lpa.call(0xBF3C).raw
    assert lpa.code(0xBF3F, tlv(0x80, "a.test")) == OK
    assert lpa.reset_memory(DEFAULT_ADDRESS) == OK
    assert lpa.call(0xBF3C).raw == before


def test_a_memory_reset_as_pysim_codes_it(lpa):
    lpa.install(FIRST)
    assert lpa.code(0xBF34, tlv(0x82, b"\x80")) == OK
    assert lpa.installed() == []


def test_a_memory_reset_ends_a_download(lpa):
    lpa.install(FIRST)
    server = lpa.authenticate(Smdp())
    assert lpa.reset_memory(OPERATIONAL_PROFILES) == OK
    no_session = 4
    assert lpa.ask(server.prepare_download())[0xA1][0x02].number == no_session


def test_the_rule_against_disabling(lpa):
    lpa.install(FIRST, with_rules(NO_DISABLING))
    lpa.install(SECOND)
    lpa.install(THIRD, of_class(TEST))
    assert lpa.enable(FIRST.id) == OK
    assert lpa.disable(FIRST.id) == POLICY
    assert lpa.enable(SECOND.id) == POLICY
    assert lpa.enabled() == [FIRST.id]
    assert lpa.enable(THIRD.id) == OK


def test_the_rule_against_deleting_yields_to_a_memory_reset(lpa):
    lpa.install(FIRST, with_rules(NO_DELETING))
    assert [lpa.enable(FIRST.id), lpa.disable(FIRST.id)] == [OK, OK]
    assert lpa.delete(FIRST.id) == POLICY
    assert lpa.reset_memory(OPERATIONAL_PROFILES) == OK
    assert lpa.installed() == []


@pytest.mark.parametrize("rule", [NO_DISABLING, NO_DELETING])
def test_an_empty_rat_allows_no_rule(insert, rule):
    lpa = insert(policy_rules="refused")
    assert lpa.refusal(FIRST.metadata(with_rules(rule)), FIRST.package) == RULE_NOT_ALLOWED
    lpa.install(FIRST)


def test_a_rule_needs_an_owner(lpa):
    metadata = FIRST.metadata(bytes.fromhex("99020520"))
    assert lpa.refusal(metadata, FIRST.package) == RULE_NOT_ALLOWED


def test_no_rule_against_disabling_beside_an_operational_profile(lpa):
    lpa.install(SECOND)
    assert lpa.refusal(FIRST.metadata(with_rules(NO_DISABLING)), FIRST.package) == RULE_NOT_ALLOWED


def test_a_test_profile_needs_a_test_key(lpa):
    real = Profile(FIRST.iccid, "262011234567890", ki="465B5CE8B199B49FAA5F0A2EE238A6BC")
    assert lpa.refusal(real.metadata(of_class(TEST)), real.package) == (5, 14)
    lpa.install(real)


def test_after_a_test_profile_only_the_one_before_comes_back(lpa):
    lpa.install(FIRST)
    lpa.install(SECOND)
    lpa.install(THIRD, of_class(TEST))
    assert [lpa.enable(FIRST.id), lpa.enable(THIRD.id)] == [OK, OK]
    lpa.restart()
    assert lpa.enable(SECOND.id) == WRONG_PROFILE
    assert [lpa.enable(FIRST.id), lpa.enable(THIRD.id)] == [OK, OK]
    assert lpa.disable(THIRD.id) == OK
    assert (lpa.enabled(), lpa.iccid()) == ([FIRST.id], FIRST.id)


def test_a_new_profile_does_not_take_the_place_of_the_one_before_a_test(lpa):
    lpa.install(FIRST)
    lpa.install(THIRD, of_class(TEST))
    assert [lpa.enable(FIRST.id), lpa.enable(THIRD.id), lpa.delete(FIRST.id)] == [OK, OK, OK]
    lpa.install(SECOND)
    assert lpa.disable(THIRD.id) == OK
    assert lpa.enabled() == []


def test_a_description_lists_profiles(insert, tmp_path):
    (tmp_path / "first.yaml").write_text(FIRST.description)
    (tmp_path / "second.der").write_bytes(SECOND.package)
    (tmp_path / "card.yaml").write_text(f"""
        template: euicc
        profiles:
          - first.yaml
          - {{from: second.der, name: Two, provider: Net, nickname: Work, enabled: true,
             rules: [no_deleting], notify: a.test}}
          - {{template: usim, settings: {{iccid: {THIRD.iccid}}}, class: provisioning}}
    """)
    lpa = insert(tmp_path / "card.yaml")
    assert lpa.installed() == [FIRST.id, SECOND.id, THIRD.id]
    _, second, third = lpa.profiles()
    assert [second[tag].text for tag in (0x90, 0x91, 0x92)] == ["Work", "Net", "Two"]
    assert third[0x95].number == PROVISIONING
    assert lpa.iccid() == SECOND.id
    assert [lpa.disable(SECOND.id), lpa.delete(SECOND.id)] == [OK, POLICY]
    assert lpa.notifications()[-1][0x0C].text == "a.test"
