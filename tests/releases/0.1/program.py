"""A program written against release 0.1, commit 7e4628d. Each function gives what it hears."""
import hashlib
import json
import re
import subprocess
import urllib.request
from pathlib import Path

TEMPLATES = ["gsm-sim", "gsm-sim-phase1", "gsm-sim-programmable", "usim", "geomem62",
             "geomem62-24k", "cardos-m4.00", "cardos-m4.01"]
COMMANDS = ("templates new insert run send show export import batch script bridge status eject "
            "doctor").split()
PYSIM_EXPORT = """# directory: MF (3f00)
# RAW FCP Template: 000010003f000100000000000a1101010400828a838a00
# directory: MF/EF.ICCID (3f00/2fe2)
# RAW FCP Template: 0000000a2fe2040006ff6601020000
update_binary 981000010000000010f8
"""
CHALLENGE = "00880081221000112233445566778899AABBCCDDEEFF10"
SIGN = ("softcard run --card used-cardos.card -- pkcs11-tool --sign --id 01 --pin {} "
        "--mechanism SHA256-RSA-PKCS --input-file notice.txt | od -An -tx1")

# What is done next with each used image. Each line is a process of its own.
NEXT_USES = {
    "used-sim": [
        "A02000010839393939FFFFFFFF A02000020835363738FFFFFFFF A0A40000027F20 A0A40000026F39 "
        "A032000003000001 A0C0000006 A0A40000026F3F A0B0000001",
        "A02000010839393939FFFFFFFF A0A40000027F20 A0A40000026F39 A0B2020403 "
        "A088000010" + "23" * 16 + " A0C000000C"],
    "used-phase1": [
        "A02000010831323334FFFFFFFF A02C000010313233343536373837373737FFFFFFFF",
        "A02000010837373737FFFFFFFF A0A40000027F20 A0A40000026F07 A0B0000009"],
    "used-programmable": [
        "A02000010830303432FFFFFFFF A0A40000027F20 A0A40000026F30 A0D600000362F230",
        "A02000010830303432FFFFFFFF A0A40000027F20 A0A40000026F30 A0B0000006"],
    "used-usim": [
        f"00A4040C07A0000000871002 00200081 {CHALLENGE}21FE6397EB228000FF2FE28F469499C3 00C0000010 "
        f"{CHALLENGE}21FE6397EAA28000E5A1A670AAFA2F6A 00C000002C",
        f"00A4040C07A0000000871002 {CHALLENGE}21FE6397EAA28000E5A1A670AAFA2F6A 00C0000010"],
    "used-geomem": [
        "EEA40000029F01 EE200002083937353331FFFFFF EED6012E024C4C", "EEA40000029F01 EEB0012C05"]}


def sh(command):
    return subprocess.run(["bash", "-eo", "pipefail", "-c", command], check=True, text=True,
                          stdout=subprocess.PIPE, stdin=subprocess.DEVNULL).stdout


def json_lines(text):
    return [json.loads(line) for line in text.splitlines()]


def types_of(fields):
    return {name: type(value).__name__ for name, value in fields.items()}


def by(key, items):
    return {item[key]: item for item in items}


def shown(card):
    view = json.loads(sh(f"softcard show {card} --json --show-secrets --raw"))
    for file in view["files"]:
        if len(file.get("content") or "") > 32:
            file["content"] = hashlib.sha256(file["content"].encode()).hexdigest()[:16]
    return {**view, "codes": by("name", view["codes"]), "files": by("path", view["files"]),
            "file count": len(view["files"])}


def fixed(source):
    """The option that keeps a new card from being random."""
    if "geomem" in source:
        return ""
    return "--set serial=000000000042" if "cardos" in source else "--set iccid=8900101000000000018"


def flags():
    return {command: dict.fromkeys(re.findall(r"^ +(?:-\w,\s*)?(--[a-z-]+)",
                                              sh(f"softcard {command} --help"), re.M), True)
            for command in COMMANDS}


def exit_codes():
    return {command: subprocess.run(f"softcard {command}", shell=True, stdin=subprocess.DEVNULL,
                                    capture_output=True).returncode
            for command in ["--version", "new", "new gsm-sim used-sim.card", "show missing.card",
                            "new gsm-sim used-sim.card --force", "new gsm-sim a.card --set a=b",
                            "send gsm-sim --ephemeral A0F2000016", "send gsm-sim A0F",
                            "run --card gsm-sim --slots 1 --ephemeral -- sh -c 'exit 7'",
                            "run --card gsm-sim -- missing", "run --card usim -- softcard eject 0"]}


def templates():
    listed = by("name", json.loads(sh("softcard templates --json")))
    heard = {}
    for name in TEMPLATES:
        settings = json.loads(sh(f"softcard templates {name} --json"))["settings"]
        sh(f"softcard new {name} {name}.card {fixed(name)}")
        heard[name] = {"family": listed[name]["family"], "types": types_of(listed[name]),
                       "settings": {each["name"]: [each["default"], each["secret"],
                                                   bool(each["help"])] for each in settings},
                       "card": shown(f"{name}.card")}
    return heard


def reports():
    within = "softcard run --card gsm-sim "
    slots = json.loads(sh(within + "-- softcard status --json"))
    sh(within + "--trace trace --json --fault status=6F00,on=A0B0,at=2 -- softcard send --reader "
       "'softcard 00 00' A0A40000022FE2 A0B0000001 A0B0000001 A02000020835363738FFFFFFFF")
    trace = [line for line in json_lines(Path("trace").read_text()) if line["command"]]
    return {"status": [{**slot, "pid": type(slot["pid"]).__name__} for slot in slots],
            "doctor": types_of(json.loads(sh(within + "-- softcard doctor --json || true"))[0]),
            "send": json_lines(sh("softcard send gsm-sim --json reset A0A40000027F20 A0C0000017")),
            "trace": [{**line, "time": re.sub(r"\d", "0", line["time"])} for line in trace],
            "replay": sh(within + "--trace text --show-secrets -- softcard send --reader softcard "
                         "A0A40000027F20; softcard send gsm-sim --script text --slot 0")}


def descriptions():
    heard = {}
    for name in ["sim", "usim", "geomem", "cardos"]:
        sh(f"softcard new {name}.yaml {name}.card {fixed(name)}")
        heard[name] = shown(f"{name}.card")
    sh("softcard batch gsm-sim subscribers.csv --out cards --encoding windows-1250")
    heard["batch"] = {card.name: shown(f"{card}")["settings"]["imsi"]
                      for card in sorted(Path("cards").glob("*.card"))}
    Path("pysim").write_text(PYSIM_EXPORT)
    sh("softcard import pysim imported.card --set pin1=0000")
    heard["import"] = sh("softcard send imported.card A0A40000022FE2 A0C000000F A0B000000A")
    return heard


def exports():
    heard = {}
    for export in sorted(Path().glob("used-*.yaml")):
        sh(f"softcard new {export} again.card --force")
        heard[export.stem] = shown("again.card")
    return heard


def used_images():
    heard = {card.stem: {"before": shown(card)} for card in sorted(Path().glob("used-*.card"))}
    for name, uses in NEXT_USES.items():
        heard[name]["answers"] = [sh(f"softcard send {name}.card {apdus}") for apdus in uses]
    heard["used-cardos"]["answers"] = [
        sh(SIGN.format(1234)),
        sh("softcard run --card used-cardos.card -- pkcs11-tool --change-pin --pin 1234 "
           "--new-pin 4321 >/dev/null;" + SIGN.format(4321))]
    for name, story in heard.items():
        after = shown(f"{name}.card")
        before = story["before"]["files"]
        story["after"] = {**after, "files": {path: file for path, file in after["files"].items()
                                             if file != before[path]}}
    return heard


def routes():
    Path("script").write_text("A0 A4 00 00 02 2F 05\n#= 9F xx\n")
    run = subprocess.Popen(
        "softcard run --card used-sim.card --web --script script -- "
        "sh -c 'echo $SOFTCARD_WEB; cat'",
        shell=True, text=True, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    address = run.stdout.readline().strip()
    browser = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def call(route, body=None):
        try:
            reply = browser.open(address + route, None if body is None else body.encode())
        except urllib.error.HTTPError as refusal:
            return refusal.code
        kind = reply.headers.get_content_type()
        return json.load(reply) if kind == "application/json" else kind if body is None else 200

    def slot():
        return call("state/0")["slots"][0]

    heard = {route: call(route) for route in ["", "style.css", "app.js", "nothing", "card/3"]}
    heard["given"] = [call("script/0"), slot(), call("step/0", ""), slot()]
    heard["loaded"] = [call("script/0", "reset\nA0 A4 00 00 02 7F 20\n"), call("script/0"),
                       call("step/0", ""), slot(), call("rewind/0", ""), slot()]
    heard["ejected"] = [call("eject/0", ""), slot(), call("send/0", "A0F2000016"),
                        call("insert/0", ""), slot(), call("send/0", "A0F")]
    call("send/0", "reset")
    call("send/0", "A0A40000022FE2")
    state = call("state/0")
    heard["state"] = [types_of(state), state["slots"][1:],
                      {**[line for line in state["trace"] if line["command"]][-1], "time": None}]
    heard["card"] = types_of(call("card/0"))
    run.communicate()
    return heard


PARTS = [flags, exit_codes, templates, reports, descriptions, exports, used_images, routes]
