"""An unmodified lpac manages the eUICC. It checks no cryptography; tests/profiles/euicc does."""
import json
import os
import re
import subprocess
from pathlib import Path

import pytest

from radius import network

SOURCE = Path(__file__).parents[3]
EXAMPLES = SOURCE / "examples/esim"
HOME, TRAVEL = "89001010000000000018", "89999700000000000026"
IMSIS = {HOME: "001010000000001", TRAVEL: "999700000000002"}
KEYS = {IMSIS[HOME]: "1" * 32, IMSIS[TRAVEL]: "2" * 32}
EID = "89049032123451234512345678901235"
REFRESH = "1"


@pytest.fixture(autouse=True)
def environment(monkeypatch):
    monkeypatch.setenv("LPAC_APDU", "pcsc")
    monkeypatch.setenv("no_proxy", "*")
    # On Debian 12, lpac has QMI symbols that stay unresolved.
    monkeypatch.delenv("LD_BIND_NOW", raising=False)


@pytest.fixture
def card(softcard):
    return softcard.insert("euicc", eid=EID)


def run(*command, **options):
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, timeout=120, **options)


def last_payload(output):
    return json.loads(output.splitlines()[-1])["payload"]


def lpac(*arguments):
    outcome = run("lpac", *arguments)
    assert outcome.returncode == 0, outcome.stdout
    return last_payload(outcome.stdout)["data"]


def lpac_fails(*arguments):
    outcome = run("lpac", *arguments)
    assert outcome.returncode == 255, outcome.stdout
    return last_payload(outcome.stdout)["data"]


def download(offer, *options):
    lpac("profile", "download", "-a", offer.activation_code, *options)


def listed(field):
    return {profile["iccid"]: profile[field] for profile in lpac("profile", "list")}


def events(offer):
    return [event.event for event in offer.events()]


def who_logs_in(log_in):
    """Gives the IMSI that EAP-AKA has authenticated, or None."""
    outcome = run(*log_in, stderr=subprocess.STDOUT, errors="replace")
    if outcome.returncode != 0:
        return None
    assert outcome.stdout.endswith("MPPE keys OK: 1  mismatch: 0\nSUCCESS\n")
    return re.search(r"\(User-Name\).*\n *Value: '0(\d+)", outcome.stdout)[1]


def test_the_life_of_two_profiles(softcard, card, tmp_path):
    home = softcard.offer(EXAMPLES / "home.yaml", name="First", provider="Home Net")
    travel = softcard.offer(EXAMPLES / "travel.yaml", name="Second", provider="Far Net")
    download(home)
    download(travel)
    assert listed("profileName") == {HOME: "First", TRAVEL: "Second"}
    assert listed("serviceProviderName") == {HOME: "Home Net", TRAVEL: "Far Net"}
    lpac("profile", "nickname", HOME, "Büro")
    lpac("profile", "nickname", TRAVEL, "Holidays")
    assert listed("profileNickname") == {HOME: "Büro", TRAVEL: "Holidays"}

    with network(tmp_path, KEYS) as log_in:
        assert who_logs_in(log_in) is None
        lpac("profile", "enable", HOME)
        assert listed("profileState") == {HOME: "enabled", TRAVEL: "disabled"}
        assert who_logs_in(log_in) == IMSIS[HOME]
        lpac("profile", "enable", listed("isdpAid")[TRAVEL], REFRESH)
        assert who_logs_in(log_in) == IMSIS[TRAVEL]
        assert listed("profileState") == {HOME: "disabled", TRAVEL: "enabled"}
        assert "not in disabled state" in lpac_fails("profile", "delete", TRAVEL)
        lpac("profile", "disable", TRAVEL, REFRESH)
        assert who_logs_in(log_in) is None
        lpac("profile", "enable", HOME, REFRESH)
        assert who_logs_in(log_in) == IMSIS[HOME]
        lpac("profile", "disable", HOME)
        assert who_logs_in(log_in) is None

    lpac("profile", "delete", HOME)
    lpac("profile", "delete", TRAVEL)
    assert listed("profileState") == {}
    lpac("notification", "process", "-a", "-r")
    assert lpac("notification", "list") == []
    assert events(home) == ["downloaded", "installed", *["enabled", "disabled"] * 2, "deleted"]
    assert events(travel) == ["downloaded", "installed", "enabled", "disabled", "deleted"]
    assert {event.eid for event in home.events() + travel.events()} == {EID}


def test_a_confirmation_code(softcard, card):
    offer = softcard.offer(EXAMPLES / "home.yaml", confirmation_code="4711")
    lpac_fails("profile", "download", "-a", offer.activation_code, "-c", "1174")
    assert listed("profileState") == {}
    download(offer, "-c", "4711")
    assert listed("profileState") == {HOME: "disabled"}
    assert events(offer) == ["refused", "cancelled", "downloaded"]


def test_the_same_profile_twice(softcard, card):
    offer = softcard.offer(EXAMPLES / "home.yaml")
    download(offer)
    assert "already_exists" in lpac_fails("profile", "download", "-a", offer.activation_code)
    assert listed("profileState") == {HOME: "disabled"}
    assert "refused" not in [each.event for each in offer.events()]


def test_the_cards_default_server(softcard, card):
    offer = softcard.offer(EXAMPLES / "home.yaml", matching_id="MINE")
    lpac("chip", "defaultsmdp", offer.address)
    lpac("profile", "download", "-m", "MINE")
    assert listed("profileState") == {HOME: "disabled"}


def test_chip_info_and_purge(softcard, card):
    empty = lpac("chip", "info")
    assert empty["eidValue"] == EID
    assert empty["EUICCInfo2"]["svn"].startswith("2.2.")
    assert {"usimSupport", "akaMilenage"} <= set(empty["EUICCInfo2"]["uiccCapability"])
    assert empty["rulesAuthorisationTable"][0]["pprIds"] == ["ppr1", "ppr2"]

    download(softcard.offer(EXAMPLES / "home.yaml"))
    lpac("profile", "enable", HOME)
    lpac("chip", "defaultsmdp", "127.0.0.1:1")
    assert lpac("chip", "info")["EuiccConfiguredAddresses"]["defaultDpAddress"] == "127.0.0.1:1"
    lpac("chip", "purge", "yes")
    assert listed("profileState") == {}
    assert lpac("chip", "info") == empty


def test_the_guide(tmp_path):
    """The commands are typed into a shell, so those after `-- bash` reach the inner one."""
    guide = (SOURCE / "docs/guides/esim.md").read_text()
    blocks = re.findall(r"^```sh\n(.*?)^```", guide, re.M | re.S)
    (tmp_path / "examples").symlink_to(SOURCE / "examples")
    newcomer = {name: os.environ[name] for name in ("PATH", "no_proxy")} | {"SHELLOPTS": "errexit"}
    said = run(
        "bash", input="".join(blocks), cwd=tmp_path, env=newcomer, stderr=subprocess.STDOUT)
    assert said.returncode == 0, said.stdout
    assert re.findall(r"^(\d{15}):", said.stdout, re.M) == [IMSIS[HOME], IMSIS[TRAVEL]]
    assert '"profileNickname":"Holidays"' in said.stdout
    assert re.search(f"^softcard: .*deleted.*{TRAVEL}", said.stdout, re.M), said.stdout
    shown = json.loads(run("softcard", "show", "--json", tmp_path / "esim.card").stdout)
    assert [profile["iccid"] for profile in shown["profiles"]] == [HOME]
