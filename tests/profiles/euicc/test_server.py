"""`softcard offer` against a card that is played here (SGP.22, 3.1.2 to 3.1.3.3)."""
import contextlib
import json
import subprocess

import pytest
from cryptography.hazmat.primitives.asymmetric import ec

import es9
from certificates import DP_AUTH, EID, new_card, new_ci, new_eum
from der import integer, spoiled, tlv
from keys import P256
from packages import DELETE, DISABLE, ENABLE, FIRST
from played_card import TEST_PROFILES, PlayedCard
from smdp import TEST_CI


class Server:
    def __init__(self, process):
        self.process = process
        self.activation_code = json.loads(process.stdout.readline())["activation_code"]

    def card(self):
        return PlayedCard(self.activation_code)

    def events(self):
        """Ends the server, and gives all that it has told."""
        self.process.terminate()
        return [json.loads(line) for line in self.process.stdout]

    def kinds_of_events(self):
        return [event["event"] for event in self.events()]


@pytest.fixture
def offer(tmp_path):
    (tmp_path / "first.der").write_bytes(FIRST.package)
    with contextlib.ExitStack() as servers:
        def start(*options):
            command = ["softcard", "offer", "--json", tmp_path / "first.der", *options]
            process = servers.enter_context(subprocess.Popen(command, stdout=subprocess.PIPE))
            servers.callback(process.terminate)
            return Server(process)

        yield start


@pytest.fixture
def server(offer):
    return offer()


@pytest.fixture
def card(server):
    return server.card()


def refusal(function, *arguments, **fields):
    with pytest.raises(es9.Refusal) as caught:
        function(*arguments, **fields)
    return str(caught.value)


def test_a_profile_arrives_whole_and_its_life_is_told(server, card):
    assert card.initiate().authenticate().download() == FIRST.package
    assert not card.needs_code
    assert card.metadata[0x5A].raw == FIRST.id
    (entry,) = card.metadata[0xB6]
    assert {ENABLE, DISABLE, DELETE} <= entry[0x80].bits
    assert entry[0x81].text == card.address
    es9.notify(card.address, card.result())
    for event in (ENABLE, DISABLE, DELETE):
        es9.notify(card.address, card.other_notification(event))
    assert [(event["event"], event["iccid"], event["eid"]) for event in server.events()] == [
        (kind, FIRST.iccid, EID)
        for kind in ("downloaded", "installed", "enabled", "disabled", "deleted")]


def test_two_downloads_at_once_share_no_secret(server):
    first, second = [server.card().initiate().authenticate() for _ in range(2)]
    assert second.download() == first.download() == FIRST.package
    assert first.transaction != second.transaction
    assert first.server_challenge != second.server_challenge
    assert first.bound[0xBF23][0x5F49].raw != second.bound[0xBF23][0x5F49].raw
    assert first.bound[0xA3].raw != second.bound[0xA3].raw


def test_another_address(card):
    assert refusal(card.initiate, "else.test") == "8.8.1/3.8"


def test_no_ci_in_common(card):
    card.ci_id = new_ci().key_id
    assert refusal(card.initiate) == "8.8.2/3.1"


def under_eum(eum):
    return {"eum": eum, "holder": new_card(eum)}


@pytest.mark.parametrize("changes, codes", [
    ({"server_challenge": bytes(16)}, "8.1/6.1"),
    ({"transaction": bytes(16)}, "8.10.1/3.9"),
    ({"matching_id": "ANOTHER"}, "8.2.6/3.8"),
    ({"holder": new_card(new_eum(TEST_CI))}, "8.1.3/6.1"),
    (under_eum(new_eum(TEST_CI, digits="89000000")), "8.1.3/6.1"),
    (under_eum(new_eum(TEST_CI, role=DP_AUTH)), "8.1.2/6.1"),
    (under_eum(new_eum(new_ci())), "8.11.1/3.9"),
    ({"capabilities": [TEST_PROFILES]}, "8.1/4.8"),
])
def test_a_wrong_card_gets_nothing(server, card, changes, codes):
    vars(card.initiate()).update(changes)
    assert refusal(card.authenticate) == codes
    assert set(server.kinds_of_events()) <= {"refused"}


def test_a_cards_certificate_with_another_role(card):
    card.initiate().holder = new_card(card.eum, role=DP_AUTH)
    assert refusal(card.authenticate) == "8.1.3/6.1"


def test_a_key_that_is_not_the_certificates(card):
    card.initiate().holder.key = ec.generate_private_key(P256)
    assert refusal(card.authenticate) == "8.1/6.1"


def test_the_cards_signature_must_cover_the_servers(card):
    card.initiate().authenticate().server_signature = b""
    assert refusal(card.download) == "8.1/6.1"


def test_no_package_before_the_authentication(server, card):
    card.initiate().server_signature = b""
    refusal(card.download)
    assert "downloaded" not in server.kinds_of_events()


def test_the_cards_own_refusal_is_noticed(server, card):
    error = tlv(0xA1, tlv(0x80, card.initiate().authenticate().transaction), integer(0x02, 2))
    refusal(card.call, "getBoundProfilePackage", prepareDownloadResponse=tlv(0xBF21, error))
    assert "downloaded" not in server.kinds_of_events()


def test_a_confirmation_code(offer):
    def authenticated():
        return server.card().initiate().authenticate()

    server = offer("--confirmation-code", "12345678")
    assert server.card().further[-1] == "1"
    assert authenticated().needs_code
    assert refusal(authenticated().download) == "8.2.7/2.2"
    assert refusal(authenticated().download, "87654321") == "8.2.7/3.8"
    assert authenticated().download("12345678") == FIRST.package


def test_a_code_cannot_be_guessed_for_long(offer):
    def attempt(code):
        server.card().initiate().authenticate().download(code)

    server = offer("--confirmation-code", "12345678")
    assert "8.2.7/6.4" in [refusal(attempt, str(guess)) for guess in range(10)]
    assert refusal(attempt, "12345678") == "8.2.7/6.4"


def test_a_cancellation_ends_the_transaction(server, card):
    postponed = 1
    card.initiate().authenticate().cancel(postponed)
    assert refusal(card.download) == "8.10.1/3.9"
    assert server.card().initiate().authenticate().download() == FIRST.package
    assert server.kinds_of_events()[0] == "cancelled"


def test_a_wrong_cancellation_is_refused(server, card):
    card.initiate().authenticate()
    refusal(card.cancel, 0, oid=spoiled(card.server_oid))
    card.holder = new_card(card.eum)
    assert refusal(card.cancel, 0) == "8.1/6.1"
    assert "cancelled" not in server.kinds_of_events()


def test_a_failed_installation_is_told(server, card):
    card.initiate().authenticate().download()
    es9.notify(card.address, card.result(tlv(0xA1, integer(0x80, 2), integer(0x81, 9))))
    assert server.kinds_of_events() == ["downloaded", "failed"]


def test_a_forged_notification_is_not_believed(server, card):
    card.initiate().authenticate().download()
    card.holder.key = ec.generate_private_key(P256)
    for forged in (card.result(), card.other_notification(ENABLE)):
        es9.post(card.address, "handleNotification", {"pendingNotification": forged})
    assert server.kinds_of_events() == ["downloaded", "refused", "refused"]
