"""Spoils one expectation at a time in each shipped scenario. That very step must then fail."""

import copy
import json
import re
import shutil
import sys
from xml.etree import ElementTree

import pytest
import yaml
from support import CLIENT, ROOT, si2emu

MARK = "this step is spoiled"
# A change may put a step in front of the spoiled one.
FIRST, UNSPOILED = object(), object()
PYTHON = ROOT / "scenarios/python"
# The scenarios that need a program, by the start of their path.
APPS = {
    "conformance": ["--stop-app", "--jobs", 16, "--", sys.executable, PYTHON / "echo_3964r.py",
                    "{port}"],
    "python/client": ["--", *CLIENT, "{port}", "TEMP?"],
    "python/read_meter": ["--timeout", "1s", "--", sys.executable, PYTHON / "read_meter.py",
                          "{port}", 18],
    "python/load_recipe": ["--jobs", "8", "--", sys.executable, "scenarios/python/load_recipe.py",
                           "{port}"],
    "python/write_rk512": ["--jobs", 8, "--", sys.executable, PYTHON / "write_rk512.py", "{port}"],
    "python/ring_host": ["--jobs", 8, "--", sys.executable, PYTHON / "ring_host.py", "{port}"],
    "python/poll_l1": ["--jobs", 8, "--", sys.executable, PYTHON / "poll_l1.py", "{port}", 1, 2, 3],
}
NOT_EXPECTATIONS = {"write", "read", "wait", "switch", "cable", "fault", "controller", "printer",
                    "meter", "plc.send", "pc.send", "wire.send", "wire.break", "wire.inject",
                    "cp", "cp.send", "card", "card.update", "battery", "pulses", "scan", "status"}


def other_bytes(spelling):
    if isinstance(spelling, list):
        return [*spelling[:-1], other_bytes(spelling[-1])]
    if isinstance(spelling, str):
        return [*spelling.split()[:-1], "E7"]
    if "text" in spelling:
        return {"text": spelling["text"][:-1] + "~"}
    if "hex" in spelling:
        return {"hex": " ".join(other_bytes(spelling["hex"]))}
    if "of" in spelling:
        return {**spelling, "of": other_bytes(spelling["of"])}
    return ["E7", spelling]


def other_fetched(spelling):
    """As many bytes as before, because their number is that of the job."""
    if "counting" in spelling:
        return {"repeat": spelling["counting"], "of": "E7"}
    return other_bytes(spelling)


def other_value(address, value):
    if address == "mode":
        return "STOP" if value.upper() == "RUN" else "RUN"
    if not isinstance(value, str):
        return other_bytes(value)
    number = int(value[:-1], 16) if value[-1] in "hH" else int(value, 0)
    if address[0].islower():  # A device's value.
        return str(number - 1 if number > 0 else number + 1)
    return str((number ^ (1 if is_bit(address) else 0x40)) & 0xFFFF)


def is_bit(address):
    return bool(re.search(r"\.\d+$", address)) or not re.search(r"\d", address)


def spoil_values(keyword, values):
    for address, value in values.items():
        change = {keyword: {**values, address: other_value(address, value)}}
        # What is waited for may well have had the other value on the way, but not at its end.
        yield change if keyword == "check" else {**change, "within": "0s", FIRST: UNSPOILED}


def spoil_delivery(keyword, step):
    expected = step[keyword]
    yield {keyword: "none" if expected == "any" else "E7" if expected == "none"
           else other_bytes(expected)}
    for option, wrong in ("code", "0x7E"), ("from", "29"), ("retval", "0x7E"), ("offset", "999"):
        if option in step:
            yield {option: wrong}
    if "express" in step:
        yield {"express": "false" if step["express"] == "true" else "true"}


def spoil(step, is_bare):
    """Gives the changes that each make the step's claim false. None removes a key."""
    [keyword] = [key for key in step if key in NOT_EXPECTATIONS or "." in key
                 or key in ("check", "until", "counters")]
    argument = step[keyword]
    side, _, verb = keyword.partition(".")
    if keyword in ("check", "until"):
        yield from spoil_values(keyword, argument)
    elif keyword == "counters":
        yield from ({keyword: {**argument, name: "99999"}} for name in argument)
    elif verb == "receive":
        yield from spoil_delivery(keyword, step)
    elif verb == "sent":
        yield {keyword: "0x7E"}
    elif verb == "expect":
        yield {keyword: other_bytes(argument)}
        if "after" in step:
            yield {"after": step["after"] + " + 1min"}
    elif keyword == "wire.quiet" and is_bare:
        yield {FIRST: {"wire.inject": "E7"}}
    elif verb == "quiet":
        yield {keyword: None, side + ".expect": "E7", "within": argument}
    elif verb in ("reads", "writes"):
        yield {keyword: "MB255"}
    elif side == "rk512":
        yield {"error": "0x7E", "expect": None, "into": None}
        if "expect" in step:
            yield {"expect": other_fetched(step["expect"])}
    elif keyword == "card.call":
        yield {"answer": other_bytes(step["answer"])}
    elif keyword == "printer.paper":
        yield {keyword: {"text": argument.get("text", "") + "~"}}
    else:
        assert keyword in NOT_EXPECTATIONS, f"this test cannot spoil {keyword} yet"


def places(holder):
    for index, step in enumerate(holder.get("steps", [])):
        yield from places(step) if "repeat" in step else [(holder["steps"], index)]


def spoiled_versions(document):
    is_bare = not re.search(r'"(pc\.|partner|plcs|needs|unplug)', json.dumps(document))
    for number, (steps, index) in enumerate(places(document)):
        for change in spoil(steps[index], is_bare):
            version = copy.deepcopy(document)
            new_steps = list(places(version))[number][0]
            first = change.pop(FIRST, None)
            spoiled = {**steps[index], **change, "because": MARK}
            new_steps[index] = {key: value for key, value in spoiled.items() if value is not None}
            if first is not None:
                new_steps.insert(index, steps[index] if first is UNSPOILED else first)
            yield version


def group_of(path, document):
    if "needs" not in document:
        return "virtual"
    [group] = [name for name in APPS if str(path).startswith(name)]
    return group


@pytest.mark.parametrize("group", ["virtual", *APPS])
def test_a_spoiled_expectation_fails(tmp_path, group):
    folder = shutil.copytree(ROOT / "scenarios", tmp_path / "scenarios")
    count = 0
    for path in list(folder.rglob("*.yaml")):
        document = yaml.load(path.read_text(), yaml.BaseLoader)
        path.unlink()
        if group_of(path.relative_to(folder), document) != group:
            continue
        versions = list(spoiled_versions(document))
        assert versions, f"{path} has nothing to spoil"
        for number, version in enumerate(versions):
            path.with_suffix(f".{number}.yaml").write_text(json.dumps(version, indent=1))
        count += len(versions)

    si2emu("run", folder, "--junit", tmp_path / "junit.xml", *APPS.get(group, []), timeout=600)
    cases = ElementTree.parse(tmp_path / "junit.xml").findall(".//testcase")
    assert len(cases) == count > 0
    assert [(case.get("file"), "".join(case.itertext())[:300]) for case in cases
            if "required: " + MARK not in case.findtext("failure", "")] == []
