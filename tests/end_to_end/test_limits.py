import json
import resource

import pytest
from support import IS_SANITIZED, PLC, si2emu

ALIASES = "vars:\n  a0: &a0 [00, 00]\n" + "".join(
    f"  a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}*a{n}]\n" for n in range(12))

CASES = {
    "size": ("run", "x.yaml", "#" * (4 << 20) + "\n", "4 MiB"),
    "brackets": ("run", "x.yaml", "steps: " + "[" * 3_000_000, "limit of 64"),
    "indentation": ("run", "x.yaml", "- " * 1_000_000, "limit of 64"),
    "aliases": ("run", "x.yaml", ALIASES, "500"),
    "bytes": ("run", "x.yaml", "steps: [pc.send: {repeat: 60000, of: {counting: 60000}}]", "65"),
    "all steps": ("run", "x.yaml", "steps:\n" + "- pc.send: {counting: 65536}\n" * 20_000,
                  "64 MiB"),
    "all rules": ("run", "x.yaml", "plc:\n rules:\n" + " - on: {counting: 65536}\n" * 20_000,
                  "64 MiB"),
    "db1": ("db1", "x.db1", "DB1 " + "SL1: ; " * 500_000, "16"),
    "block": ("program", "OB1.AWL", ":U M 0.0\n" * 400_000, "larger than the PLC's memory"),
    "program": ("program", "x.awl", ("PB 1\n" + ":U M 0.0\n" * 1000 + ":BE\n") * 400, "128 KB"),
}


def cap():
    # The sanitizers need terabytes of addresses, and their own time.
    if not IS_SANITIZED:
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
        resource.setrlimit(resource.RLIMIT_CPU, (10, 10))


@pytest.mark.parametrize("case", CASES)
def test_input_past_a_limit_is_refused_under_a_cap_on_memory_and_time(scenario, case):
    command, name, text, cause = CASES[case]
    result = si2emu(command, scenario(text, name), preexec_fn=cap)
    assert result.returncode == 2
    assert cause in result.stderr.split("error: ")[1].splitlines()[0]


def test_too_many_bytes_are_refused_over_http(serve):
    body = json.dumps([{"pc.send": {"counting": 65536}}] * 20_000)
    status, answer = serve().http("POST", "/v1/steps", body)
    assert status == 400 and "64 MiB" in answer


def test_jobs_do_not_pile_up_in_the_partner(scenario):
    steps = "steps: [{repeat: 20000, steps: [{pc.send: {counting: 65536}, within: 0s}]}]"
    result = si2emu("run", scenario(PLC + steps), preexec_fn=cap)
    assert result.returncode == 1 and "in round 258 of" in result.stdout
