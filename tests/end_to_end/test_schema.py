"""Keeps share/scenario.schema.json true to what the program accepts."""

import json
import re

import jsonschema
import pytest
import yaml
from support import ROOT, si2emu

SCHEMA = json.loads((ROOT / "share/scenario.schema.json").read_text())
DEFINITIONS = SCHEMA["definitions"]
STEPS = {step["required"][0]: step for step in DEFINITIONS["step"]["anyOf"]}


class Loader(yaml.SafeLoader):
    """Editors read YAML 1.2, where `on` is a word and not true."""

    def construct_yaml_bool(self, node):
        return {"true": True, "false": False}.get(node.value, node.value)


Loader.add_constructor("tag:yaml.org,2002:bool", Loader.construct_yaml_bool)


def offered(text):
    """The choices that the program lists when it meets the word `qqqqqq`."""
    return set(re.search("one of: (.*)", si2emu("run", "-", input=text).stderr)[1].split(", "))


def test_the_file_is_what_the_program_prints():
    assert json.loads(si2emu("schema").stdout) == SCHEMA, \
        "make it anew: si2emu schema > share/scenario.schema.json"


def test_every_scenario_in_the_project_is_valid():
    validator = jsonschema.Draft7Validator(SCHEMA)
    validator.check_schema(SCHEMA)
    for path in ROOT.glob("scenarios/**/*.yaml"):
        assert validator.is_valid(yaml.load(path.read_text(), Loader)), path


def step(text):
    return f"steps: [{{{text}}}, check: {{MB0: 0}}]"


@pytest.mark.parametrize("text", [
    "timng: fast", "timing: slow", "plc: {echoo: true}", "plc: {echo: 2}", "seed: -1",
    "vars: {a: [1]}", "partner: {device: printer, priority: high}", "partner: {buffer: 100}",
    "partner: {device: printer, buffer: 1}", "device: printer", "device: {address: 1}",
    "device: {kind: panel-meter, baud: 300}", "plc: {rules: {reply: '41'}}",
    "plc: {rules: {every: 1s, reply: '41'}}", "plc: {rules: {on: any, reply: {txt: A}}}",
    step("wait: 5"), step("plc.sent: '15'"), step("plc.sent: 0x80"), step("pc.sent: any"),
    step("check: {MB0: 0}, within: 1s"), step("repeat: 2"), step("counters: {tires: 1}"),
    step("fault: {kind: drop, mask: 1}"), step("plc.receive: any, from: 32")])
def test_what_the_program_refuses_is_invalid(text):
    run = si2emu("run", "-", input=text)
    assert run.returncode == 2 and "tests nothing" not in run.stderr
    assert not jsonschema.Draft7Validator(SCHEMA).is_valid(yaml.load(text, Loader))


@pytest.mark.parametrize("text", [
    "plc:", "name: 7", "timing: FAST", "plc: {echo: yes}", "plc: {start: RUN}",
    "vars: {t: fast, n: 3}\ntiming: $t\nseed: 1$n", "partner: {priority: high}",
    "partner: {device: panel-meter, address: [1, 0x12], baud: 1200}", step("wait: 1 S"),
    step("plc.sent: OK"), step("plc.sent: 15H"), step("counters: {pc.tries: '<= 3'}"),
    step("fault: {kind: break, for: 1s, count: all}"), step("write: {MW0: -1, M9.0: true}")])
def test_what_the_program_accepts_is_valid(text):
    run = si2emu("run", "-", input=text)
    assert run.returncode != 2 or "tests nothing" in run.stderr, run.stderr
    jsonschema.validate(yaml.load(text, Loader), SCHEMA)


def test_the_schema_has_exactly_the_keys_and_words_of_the_program():
    assert offered("qqqqqq: 1") == set(SCHEMA["properties"])
    assert offered("plc: {qqqqqq: 1}") == set(DEFINITIONS["plc"]["properties"])
    assert offered("partner: qqqqqq") == set(DEFINITIONS["device"]["enum"])
    assert offered("steps: [{fault: qqqqqq}]") == set(DEFINITIONS["fault"]["enum"])
    assert offered("steps: [{qqqqqq: 1}]") == set(STEPS)
    for keyword, step in STEPS.items():
        assert offered(f"steps: [{{{keyword}: 1, qqqqqq: 1}}]") == set(step["properties"]), keyword
