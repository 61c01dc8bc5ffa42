"""Uses one rack from all sides at once: PC/SC clients, control callers, the page and the modem.

Slot 0 is in the modem, slot 1 in the reader, slot 3 has a served application, and slot 4 an eUICC.
Any request may be refused, since another has just taken the card out or unplugged the reader. But
each side must succeed now and then, and at the end the rack must be whole and have leaked nothing.

usage: all_at_once.py ROUNDS
"""
import json
import multiprocessing
import os
import random
import socket
import ssl
import struct
import sys
import threading
import urllib.error
import urllib.request

from smartcard import scard

socket.setdefaulttimeout(120)
browser = urllib.request.build_opener(
    urllib.request.ProxyHandler({}),
    urllib.request.HTTPSHandler(context=ssl._create_unverified_context()))
port = os.open("port", os.O_RDWR | os.O_NOCTTY)
PACKET = "001C 0D 0001 0000 B00001 0000000000 00 00A4000C026F46 00D60001024F6B"
AID = "F001020304"
ISDR = "A0000005591010FFFFFFFF8900000100"
ICCIDS = ["8900100000000000010", "8900100000000000028"]
FIRST_ICCID_AS_CODED = "980001000000000010F0"


def call(verb, **fields):
    with socket.socket(socket.AF_UNIX) as connection:
        connection.connect(os.environ["SOFTCARD_CONTROL"])
        connection.sendall(json.dumps({"verb": verb, **fields}).encode() + b"\n")
        return json.loads(connection.makefile().readline())


def open_files_of_rack():
    with socket.socket(socket.AF_UNIX) as connection:
        connection.connect(os.environ["SOFTCARD_CONTROL"])
        peer = connection.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, 12)
    return len(os.listdir(f"/proc/{struct.unpack('3i', peer)[0]}/fd"))


def page(route, body=None):
    try:
        with browser.open(os.environ["SOFTCARD_WEB"] + route, body):
            return True
    except urllib.error.HTTPError as refusal:
        assert refusal.code == 400, route
        return False


def last_answer(slot, commands):
    """Gives the status word, or None if the card has left."""
    return client_processes.apply(send_all, (slot, commands))


def send_all(slot, commands):
    _, context = scard.SCardEstablishContext(scard.SCARD_SCOPE_USER)
    result, card, protocol = scard.SCardConnect(
        context, f"softcard 00 0{slot}", scard.SCARD_SHARE_SHARED, 3)
    for command in commands:
        if result == scard.SCARD_S_SUCCESS:
            result, answer = scard.SCardTransmit(card, protocol, list(bytes.fromhex(command)))
    scard.SCardReleaseContext(context)
    return bytes(answer[-2:]).hex() if result == scard.SCARD_S_SUCCESS else None


def client(chance):
    commands = ["A0A40000022F05", "A0D600000142", "A0B0000001", "8010000004FFFFFFFF"]
    return last_answer(chance.choice([1, 1, 2]), commands) is not None


def caller(chance):
    verb, fields = chance.choice([
        ("show", {}), ("trace", {}), ("memory", {}), ("clear_faults", {}),
        ("set", {"settings": {"spn": str(chance.random())[:8]}}),
        ("sms", {"from": "1", "text": "Hello"}),
        ("ota", {"packet": PACKET}),
        ("proactive", {"step": "display: Hello"}),
        ("terminal_response", {}),
        ("switch_network", {"on": chance.random() < 0.8}), ("outbox", {}),
        ("type", {"entries": ["1234"]}),
        ("fault", {"faults": [chance.choice(["delay=5", "pull,at=20", "write-error,at=2"])]}),
        ("save", {"image": os.path.abspath("copy.card"), "force": True}),
        ("restore", {"card": os.path.abspath("first.card")})])
    return call(verb, slot=chance.randrange(2), **fields)["ok"]


def guest(chance):
    card = call("insert", card="gsm-sim", slot=2, network=chance.random() < 0.3)
    return card["ok"] and call("discard", id=card["id"])["ok"]


def function(chance):
    """Answers well or wrongly, and uses its card in mid-command."""
    with socket.socket(socket.AF_UNIX) as connection:
        connection.connect(os.environ["SOFTCARD_CONTROL"])
        lines = connection.makefile("rw")
        request = {"verb": "serve", "id": served_card, "aid": AID, "time_limit_ms": 200}
        print(json.dumps(request), file=lines, flush=True)
        assert json.loads(lines.readline())["ok"]
        connection.settimeout(0.5)
        try:
            number = json.loads(lines.readline())["number"]
        except TimeoutError:
            return False
        verb, fields = chance.choice([
            ("show", {}), ("trace", {}), ("set", {"from": "/a.yaml", "text": "applications: []"}),
            ("restore", {"card": "custom"}), ("eject", {})])
        was_done = call(verb, id=served_card, **fields)["ok"]
        answer = {"number": number, "answer": chance.choice(["9000", "9000", ""])}
        print(json.dumps(answer), file=lines, flush=True)
        return call("reinsert", id=served_card)["ok"] and was_done


def client_of_function(chance):
    return last_answer(3, ["00A4040C05" + AID]) == "9000"


def download(chance):
    """Installs a profile and switches to it. If the card has it already, it is emptied."""
    profile = {"source": "usim", "settings": {"iccid": chance.choice(ICCIDS)}}
    if call("download", id=esim, enable=True, **profile)["ok"]:
        return True
    call("restore", id=esim, card="euicc")
    return False


def switch(chance):
    """Sends EnableProfile or DisableProfile, with or without REFRESH, as an LPA does."""
    function, refresh = chance.choice(["BF31", "BF32"]), chance.choice(["00", "FF"])
    request = f"80E2910014 {function}11 A00C 5A0A{FIRST_ICCID_AS_CODED} 8101{refresh}"
    status = last_answer(4, ["00A4040C10" + ISDR, request])
    return call("show", id=esim)["ok"] and status == "6106"


def server(chance):
    """Offers a profile, calls its server, and withdraws it."""
    offer = call("offer", source="usim")
    route = f"https://{offer['address']}/gsma/rsp2/es9plus/initiateAuthentication"
    with browser.open(route, b"{}") as reply:
        has_answered = "header" in json.load(reply)
    call("offer_events", offer=offer["offer"])
    return call("withdraw", offer=offer["offer"])["ok"] and has_answered


def cable(chance):
    """Pulls the plug seldom, so that the other sides get their turns."""
    is_back = call("unplug")["ok"] & call("plug")["ok"]
    for _ in range(20):
        call("occupancy")
    return is_back


def watcher(chance):
    route = chance.choice(["card", "trace"])
    return all(map(page, ["state/0", "overview", "stage", f"{route}/{chance.randrange(3)}"]))


def presenter(chance):
    slot = chance.randrange(2)
    route, body = chance.choice([
        ("forward", ""), ("forward", ""), ("back", ""), ("rewind", ""), ("eject", ""),
        ("show-forward", ""), ("show-back", ""), ("show-act", ""), ("play", ""),
        ("begin-send", "read SPN"), ("send", "read IMSI"),
        ("sms", '{"from": "1", "text": "Hello"}')])
    return page(f"{route}/{slot}", body.encode()) & page(f"insert/{slot}", b"")


def modem(chance):
    line = chance.choice(["+CIMI", '+CPBW=1,"1",129,"A"', "+CMGD=0,4", "+CUSATA=1", "+CFUN=1,1",
                          '+CMGF=1;+CMGS="1"\rHi\x1A'])
    os.write(port, f"AT{line}\r".encode())
    answer = b""
    while b"OK\r" not in answer and b"ERROR" not in answer:
        answer += os.read(port, 4096)
    return b"OK\r" in answer


def main():
    sides = [client, client, caller, caller, guest, watcher, presenter, modem, function,
             client_of_function, download, switch, server, cable]
    tried, succeeded = [0] * len(sides), [0] * len(sides)
    rounds = int(sys.argv[1])

    def work(number):
        chance = random.Random(number)
        while min(tried) < rounds or (min(succeeded) == 0 and min(tried) < 100 * rounds):
            succeeded[number] += sides[number](chance)
            tried[number] += 1

    def fail(what):
        threading.__excepthook__(what)
        os._exit(1)

    threading.excepthook = fail
    assert call("save", slot=0, image=os.path.abspath("first.card"))["ok"]
    files_before = open_files_of_rack()
    threads = [threading.Thread(target=work, args=[number]) for number in range(len(sides))]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    for side, good, all_tries in zip(sides, succeeded, tried):
        print(f"{side.__name__}: {good} of {all_tries} have succeeded")
    assert min(succeeded) > 0
    assert all(page(f"insert/{slot}", b"") and call("show", slot=slot)["ok"] for slot in (0, 1))
    # The servers that start when they are first needed, and the last connections, take a few.
    assert open_files_of_rack() < files_before + 30, (files_before, open_files_of_rack())


# libpcsclite 1.9.9 can crash if one thread connects while another looks for its own connection.
client_processes = multiprocessing.get_context("fork").Pool(4)
served_card = call("insert", card="custom", slot=3)["id"]
esim = call("insert", card="euicc", slot=4)["id"]
with client_processes:
    main()
