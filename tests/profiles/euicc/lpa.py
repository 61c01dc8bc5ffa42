"""An LPA: the functions of ES10a, b and c, on a logical channel of its own."""
from der import bit_string, boolean, integer, parse, tlv
from smdp import Smdp, pieces
from terminal import Terminal

ISD_R = bytes.fromhex("A0000005591010FFFFFFFF8900000100")


class Lpa(Terminal):
    def __init__(self, card):
        super().__init__(card)
        self.card = card
        self.block_size = 255
        self.open_channel()

    def open_channel(self):
        (self.channel,), status = self.send("0070000001")
        assert status == "9000"
        assert self.status(f"{self.channel:02X}A40400", ISD_R) == "9000"

    def restart(self):
        self.reset()
        self.open_channel()

    def store(self, data):
        """Gives the answer and the status word of the last block, or of the first that fails."""
        blocks = pieces(data, self.block_size)
        for number, block in enumerate(blocks):
            p1 = 0x91 if number == len(blocks) - 1 else 0x11
            answer, status = self.send(f"8{self.channel}E2{p1:02X}{number:02X}", block)
            if p1 == 0x91 or status != "9000":
                return answer, status
            assert answer == b""

    def ask(self, request):
        answer, status = self.store(request)
        assert status == "9000"
        response = parse(answer)
        assert response.tag == parse(request).tag
        return response

    def call(self, tag, *fields):
        return self.ask(tlv(tag, *fields))

    def code(self, tag, *fields):
        (result,) = self.call(tag, *fields)
        assert result.tag == 0x80
        return result.number

    def eid(self):
        return self.call(0xBF3E, tlv(0x5C, b"\x5A"))[0x5A].value.hex()

    def challenge(self):
        return self.call(0xBF2E)[0x80].value

    def authenticate(self, server):
        server.check_authentication(self.ask(server.authenticate_server(self.challenge())))
        return server

    def prepare(self, server):
        self.authenticate(server)
        server.check_preparation(self.ask(server.prepare_download()))
        return server

    def load(self, segments):
        """Gives the result as soon as there is one."""
        for segment in segments:
            answer, status = self.store(segment)
            assert status == "9000"
            if answer:
                return parse(answer)
        return None

    def install(self, profile, *metadata, server=None):
        """Gives the AID of the new ISD-P, as its object 4F."""
        server = self.prepare(server or Smdp())
        segments = server.bind(profile.metadata(*metadata), profile.package)
        outcome = server.outcome(self.load(segments))
        assert outcome.tag == 0xA0
        return outcome[0x4F].raw

    def refusal(self, metadata, package, **options):
        """Gives the step and the reason of an installation that must fail and leave no profile."""
        before = self.call(0xBF2D).raw
        server = self.prepare(Smdp())
        failure = server.failure(self.load(server.bind(metadata, package, **options)))
        assert self.call(0xBF2D).raw == before
        return failure

    def cancel(self, transaction, reason=0):
        return self.call(0xBF41, tlv(0x80, transaction), integer(0x81, reason))

    def profiles(self, *fields):
        return list(self.call(0xBF2D, *fields)[0xA0])

    def installed(self):
        return [profile[0x5A].raw for profile in self.profiles()]

    def enabled(self):
        return [profile[0x5A].raw for profile in self.profiles() if profile[0x9F70].number]

    def enable(self, identifier):
        return self.code(0xBF31, tlv(0xA0, identifier), boolean(0x81, False))

    def disable(self, identifier):
        return self.code(0xBF32, tlv(0xA0, identifier), boolean(0x81, False))

    def delete(self, identifier):
        return self.code(0xBF33, identifier)

    def reset_memory(self, *options):
        return self.code(0xBF34, bit_string(0x82, *options))

    def notifications(self, *fields):
        return list(self.call(0xBF28, *fields)[0xA0])

    def pending(self, *criteria):
        return list(self.call(0xBF2B, *(tlv(0xA0, item) for item in criteria))[0xA0])

    def remove_notification(self, number):
        return self.code(0xBF30, integer(0x80, number))
