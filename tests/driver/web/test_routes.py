"""The page's server, without a browser."""
import re
import socket
import subprocess
import urllib.parse
from pathlib import Path


def connect(run):
    address = urllib.parse.urlsplit(run.address)
    return socket.create_connection((address.hostname, address.port))


def test_answers_only_its_own_page_and_keeps_secrets(start):
    run = start("--card gsm-sim --set ki=465B5CE8B199B49FAA5F0A2EE238A6BC")
    assert re.fullmatch(r"http://127\.0\.0\.1:\d+/[0-9A-F]{32}/", run.address)
    run.post("send/0", "verify adm1 88888888")
    assert "465B5CE8" not in run.request("card/0")[1]
    assert run.get("trace/0")[-1]["command"].endswith("08" + "x" * 16)
    assert run.request("", headers={"Host": "example.org"})[0] == 403
    assert run.request("eject/0", "", {"Origin": "http://example.org"})[0] == 403
    assert run.request("eject/0")[0] == 404
    run.address = run.address[:-33] + "0" * 32 + "/"
    assert run.request("card/0")[0] == 403


def test_keeps_the_secrets_of_another_process(start):
    run = start("")
    run.shell("softcard insert gsm-sim --detach --show-secrets --set ki=" + "5A" * 16)
    assert run.get("card/0")["settings"]["ki"] == "********"
    assert run.request("eject/0?card=1-1", "") == (
        400, "Another card is in this slot now, so nothing was done.")
    assert run.request("forward/0", "") == (
        400, "A script needs a card of the process that serves this page.")


def test_keeps_what_another_page_has_read_with_its_secrets(start):
    run = start("")
    other = run.start("exec softcard insert gsm-sim --web --show-secrets 2>&1")
    address = next(line for line in other.stdout if "http" in line).split()[-1]
    for line in "select Kc", "update 1122334455667788", "read Kc":
        said = run.shell(f"curl -s --noproxy '*' -d '{line}' {address}send/0")
    assert "1122334455667788" in said
    assert "1122334455667788" not in run.request("trace/0")[1]


def test_reads_no_file_for_its_visitor(start):
    run = start("--card cardos-token")
    assert run.request("set/0", {"name": "key", "value": "reporter"}) == (
        400, "key names a file; use `softcard set` for that.")
    run.shell("softcard insert euicc --detach; cp reporter generate")
    assert run.request("set/1", {"name": "euicc_key", "value": "generate"}) == (
        400, "euicc_key: give a file or none; a file of that name is written ./generate")


def test_refuses_a_large_request_that_is_sent_whole(start):
    run = start("--card gsm-sim")
    for mebibytes in 1, 20:
        assert run.request("script/0", "#" * ((mebibytes << 20) + 1))[0] == 413
    assert run.request("script/0", "\n".join(["#" * 1023] * 1024) + "\n")[0] == 200


def test_a_stalled_browser_holds_up_nobody(start):
    run = start("--card gsm-sim")
    with connect(run) as stalled:
        stalled.sendall(b"GET /")
        assert len(run.pcsc(0, *["A0F2000001"] * 2000)) == 2000
        assert run.get("state/0")["count"] >= 2000


def test_outlasts_more_connections_than_it_may_have_files(launch):
    run = launch("ulimit -n 64; softcard run --web --card gsm-sim -- ./reporter --stay")
    process = run.get("overview")["slots"][0]["process"]
    idle = [connect(run) for _ in range(60)]
    while len(list(Path(f"/proc/{process}/fd").iterdir())) < 64:
        assert run.process.poll() is None
    for connection in idle:
        connection.close()
    assert run.get("card/0")["family"] == "gsm"


def test_a_slow_card_holds_up_only_its_own_commands(start):
    run = start("--card gsm-sim --fault delay=600000")
    slow = run.start(f"exec curl -s --noproxy '*' -d 'read IMSI' {run.address}send/0")
    while not run.get("overview")["slots"][0]["progress"]["waiting"]:
        assert slow.poll() is None
    assert run.post("set/0", {"name": "spn", "value": "Quick"}) == "spn is set."
    assert run.get("card/0")["settings"]["spn"] == "Quick"
    replies = [run.request("begin-send/0", "reset") for _ in range(34)]
    assert replies[-1] == (400, "32 requests are waiting for this card, which is the limit.")
    run.post("clear/0")
    assert slow.communicate()[0] == "IMSI: 001010123456789"


def test_moves_that_were_asked_for_ahead_do_not_repeat_a_wrong_pin(start):
    run = start("--card gsm-sim --script script --fault delay=600000",
                script="verify pin2 0000\n#= 90 00\n")
    run.post("begin-forward/0")
    for route in "begin-forward/0", "begin-step/0", "begin-forward/0":
        run.post(route)
    run.post("clear/0")
    run.post("send/0", "reset")
    assert [code["tries_left"] for code in run.show()["codes"] if code["name"] == "pin2"] == [2]


def settled_stage(run):
    while run.get("overview")["show"]["busy"]:
        assert run.process.poll() is None
    stage = run.get("stage")
    return stage["act"], stage["step"]


def test_starting_again_undoes_what_was_done_before_the_first_step(start):
    run = start("--card gsm-sim --script script", script="verify adm1 88888888\n#= 90 00\n")
    first = run.show()
    for _ in range(3):
        run.post("send/0", "verify adm1 11111111")
    run.post("show-act/0")
    settled_stage(run)
    assert run.show() == first


def test_a_failure_stops_no_jump_to_another_act(start):
    run = start("--card gsm-sim --script wrong --card usim --script right",
                wrong="read IMSI\n\nverify adm1 11111111\n#= 90 00\n", right="read IMSI\n")
    first = run.show()
    run.post("fault/0", {"fault": "delay=600000,on=A020"})
    for route in "show-forward", "show-forward", "show-act/0":
        run.post(route)
    assert (settled_stage(run), run.show()) == ((0, 0), first)
    for _ in range(3):
        run.post("show-act/1")
    assert settled_stage(run) == (1, 0)
    assert [code["tries_left"] for code in run.show()["codes"] if code["name"] == "adm1"] == [2]


def test_back_takes_a_list_of_answers_back(start):
    run = start("--card card.yaml --script script", card_yaml="""
        template: custom
        applications:
          - {aid: F000000001, default: true, commands: [{on: 00 20, answer: [63 C2, 63 C1, 69 83]}]}
        """, script="00200000\n#= 63 C2\n\n00200000\n#= 63 C1\n")
    for move in "forward", "forward", "back", "forward", "rewind", "forward", "forward":
        run.post(move + "/0")
    assert run.get("outcome/0")["dialogue"][0]["answer"] == "1 try left"


def test_a_script_outlasts_others_and_rewind_restores_the_image(start, tmp_path):
    subprocess.run("softcard new gsm-sim sim.card && cp sim.card before.card",
                   shell=True, cwd=tmp_path, check=True)
    run = start("--card sim.card --script script",
                script="verify adm1 88888888\nselect SPN\n\nupdate 01 41\n#= 90 00\n")
    run.post("forward/0")
    assert run.pcsc(0, "A0A40000023F00", "A0A40000022F05", "A0D600000142")[-1] == "9000"
    run.post("eject/0")
    assert run.pcsc(0) == ["none"]
    assert run.request("send/0", "A0F2000001")[0] == 400
    run.post("insert/0")
    assert run.pcsc(0, "A0A40000022F05", "A0B0000001")[-1] == "429000"
    run.post("forward/0")
    assert run.show()["settings"]["spn"] == "Aoftcard"
    run.post("rewind/0")
    run.shell("softcard diff before.card sim.card")


def test_a_contact_without_its_number_is_freed_unless_its_name_is_to_stay(start):
    run = start("--card gsm-sim")
    entry = {"record": "2", "name": "Lab", "number": ""}
    for fields, result in [({"number": "1"}, "stored"), ({}, "free"), ({}, "free"),
                           ({"keep_name": "yes"}, "stored"), ({"name": "Desk"}, "stored")]:
        assert run.post("contact/0", {**entry, **fields}) == f"Entry 2 is {result}."
    assert [contact["name"] for contact in run.show()["contacts"]] == ["Desk"]
