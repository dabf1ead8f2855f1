import json
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import yaml
from support import CLIENT, PATIENCE, PLC, ROOT, python, si2emu

READ = [{"read": ["MB7"]}]


@pytest.fixture
def plc(serve, scenario):
    return serve(scenario(PLC), "--fast")


def test_steps_give_one_result_each_up_to_a_failure(plc):
    assert plc.steps({"write": {"MB7": 128}}, {"read": ["MB7", "mode"]}) == {
        "ok": True, "results": [{}, {"values": {"MB7": 128, "mode": "RUN"}}]}
    answer = plc.steps({"wait": "1ms"}, {"check": {"MB7": "0x15"}}, {"write": {"MB7": 0}})
    assert not answer["ok"] and len(answer["results"]) == 2
    assert "expected: 15H" in answer["results"][1]["error"]


@pytest.mark.parametrize("body, words", [
    ("", "not valid JSON"), ("[] x", "not valid JSON"), ("{}", "array of steps"),
    ('[{"write": {"MB7": 1}}, {"wiat": "1s"}]', "did you mean 'wait'?"),
    ('[{"write": {"MB7": 1, "MB7": 2}}]', "repeated"),
    ('[{"plc.sent": 21}]', "manual's codes are hex: write 0x21 or 21H, or ok; decimal 21 is 0x15"),
    ("[" * 100, "limit of 64")])
def test_a_malformed_request_gets_400_and_runs_nothing(plc, body, words):
    status, answer = plc.http("POST", "/v1/steps", body)
    assert status == 400 and words in json.loads(answer)["error"]
    assert plc.steps(*READ)["results"] == [{"values": {"MB7": 0}}]


@pytest.mark.parametrize("method, path, body, headers, status", [
    ("POST", "/v1/steps", "[]", {"Origin": "http://other.example"}, 403),
    ("POST", "/v1/steps", "[]", {"Origin": "null"}, 403),
    ("GET", "/v1/state", None, {"Host": "other.example"}, 403),
    ("GET", "/", None, {"Host": "127.0.0.1.other.example"}, 403),
    ("GET", "/v1/state", None, {"Host": "localhost:1"}, 200),
    ("GET", "/v1/state", None, {"Padding": "x" * 20000}, 431),
    ("POST", "/v1/steps", " " * (3 << 20), {}, 413),
    ("GET", "/v1/steps", None, {}, 405),
    ("GET", "/../README.md", None, {}, 404),
    ("GET", "/v1/trace?since=x", None, {}, 400),
    ("GET", "/v1/events?area=XY", None, {}, 400),
    ("GET", "/v1/memory?area=DB9", None, {}, 404),
    ("GET", "/v1/state?area=DB9", None, {}, 404),
    ("GET", "/v1/memory?area=DB204.DW1", None, {}, 400),
    ("GET", "/v1/memory?area=MB1", None, {}, 400),
    ("GET", "/v1/memory?area=DB204", None, {}, 200),
], ids=range(16))
def test_refusals(plc, method, path, body, headers, status):
    assert plc.http(method, path, body, headers)[0] == status


def test_it_reads_no_files(serve, scenario):
    plc = serve(scenario("partner: printer\n"))
    body = json.dumps([{"printer.paper": {"file": str(ROOT / "LICENSE")}}])
    status, answer = plc.http("POST", "/v1/steps", body)
    assert status == 400 and "MIT" not in answer


def test_beyond_loopback_it_does_not_start_without_a_token():
    run = si2emu("serve", "--control", "0.0.0.0:0")
    assert run.returncode == 2 and "--token" in run.stderr


def test_a_token_is_asked_for_once_it_is_set(serve):
    plc = serve("--token", "s3cret")
    assert [plc.http("GET", path, None, headers)[0] for path, headers in [
        ("/", {}), ("/v1/state", {"Authorization": "Bearer s3cre"}), ("/?token=s3cret", {}),
        ("/v1/state", {"Authorization": "Bearer s3cret"})]] == [401, 401, 200, 200]


@pytest.mark.parametrize("token, written", [
    ("a b/c", "a+b%2Fc"), ("a{b}|^[c]", "a{b}|^[c]"), ("50%x", "50%x"), ("a=b", "a=b")])
def test_a_token_in_a_url_may_be_escaped_or_pasted(serve, token, written):
    plc = serve("--token", token)
    assert plc.http("GET", "/v1/state?x&token=" + written)[0] == 200
    assert plc.http("GET", "/v1/state?token=" + written + "x")[0] == 401


def test_with_the_token_the_server_may_have_any_name(serve):
    plc = serve("--token", "t")
    assert [plc.http("GET", path, None, {"Host": "plc:8080", **headers})[0] for path, headers in [
        ("/?token=t", {}), ("/page.js", {}), ("/v1/state", {"Authorization": "Bearer t"}),
        ("/v1/state?token=u", {}), ("/v1/state?token=t", {"Origin": "http://other.example"}),
    ]] == [200, 200, 200, 403, 403]


@pytest.mark.parametrize("path, status", [("/", 200), ("/v1/state", 200), ("/v1/events", 200),
                                          ("/v1/reset", 405), ("/absent", 404)])
def test_head_gets_the_header_of_get_and_no_body(plc, path, status):
    with socket.create_connection(plc.control_address, PATIENCE) as client:
        client.sendall(f"HEAD {path} HTTP/1.0\r\nHost: localhost\r\n\r\n".encode())
        head, body = client.makefile("rb").read().split(b"\r\n\r\n")
    assert (int(head.split()[1]), body) == (status, b"")


def test_a_reset_starts_the_waiting_steps_of_the_file_again(serve, scenario):
    plc = serve(scenario("steps: [write: {MB1: 1}, until: {MB2: 1}, write: {MB3: 1}]"))
    assert plc.http("POST", "/v1/reset", "")[0] == 200
    assert plc.steps({"check": {"MB1": 1}}, {"write": {"MB2": 1}}, {"until": {"MB3": 1}})["ok"]


def test_a_hint_is_in_json_and_a_code_is_a_number(plc):
    error = json.loads(plc.http("POST", "/v1/steps", json.dumps([{"pc.send": 'a"\\'}]))[1])["error"]
    answer = plc.steps({"pc.send": json.loads(error.split("; write ")[1])}, {"plc.receive": "any"})
    assert answer["results"][1] == {"hex": "61 22 5C", "text": 'a"\\', "code": 0}


def test_a_request_that_waits_blocks_nobody(plc):
    with ThreadPoolExecutor() as pool:
        waiting = pool.submit(plc.steps, {"write": {"MB1": 1}}, {"until": {"MB7": 1}})
        assert plc.steps({"until": {"MB1": 1}}, {"write": {"MB7": 1}})["ok"]
        assert waiting.result()["ok"]


def test_a_request_whose_client_has_gone_stops_waiting(plc):
    body = b'[{"plc.receive": "any", "within": "1h"}]'
    with socket.create_connection(plc.control_address, PATIENCE) as client:
        client.sendall(b"POST /v1/steps HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n%s"
                       % (len(body), body))
        client.shutdown(socket.SHUT_WR)
        assert b"the client has gone" in client.makefile("rb").read()


def test_state_trace_and_reset(plc):
    plc.steps({"pc.send": {"text": "one"}}, {"pc.send": "02"}, {"plc.receive": "any"},
              {"write": {"DB203.DW0": {"hex": "0002 4F4B"}, "MB100": 0x15}})
    state = plc.get("/v1/state")
    assert (state["mode"], state["driver"], state["line"]) == ("RUN", "3964R", "9600 8E1")
    assert (state["send_mailbox"]["text"], state["receive_mailbox"]["text"]) == ("OK", "one")
    assert state["kbs"]["value"] == 0x15 and "no answer to STX" in state["kbs"]["meaning"]
    assert [entry["hex"] for entry in state["input_buffer"]["entries"]] == ["02"]

    trace = plc.get("/v1/trace?since=3")
    assert trace["events"][0]["number"] == 4
    assert plc.get(f"/v1/trace?since={trace['next']}")["events"] == []

    assert plc.http("POST", "/v1/reset", "")[0] == 200
    state = plc.get("/v1/state")
    assert (state["kbs"]["value"], state["input_buffer"]["entries"]) == (0, [])


def test_the_stream_tells_of_traffic_and_of_the_state(plc):
    with plc.request("GET", "/v1/events") as stream:
        assert stream.readline() == b"event: state\n"
        plc.steps({"switch": "stop"})
        assert any(b'"text":"STOP"' in line for line in stream)
        assert any(b'"mode":"STOP"' in line for line in stream)


def test_app_finds_the_api_in_its_environment(scenario):
    app = python("import urllib.request as web\nweb.build_opener(web.ProxyHandler({})).open("
                 "os.environ['SI2EMU_CONTROL'] + '/v1/steps', b'[{\"write\": {\"MB7\": 1}}]')")
    assert si2emu("run", scenario("steps:\n- until: {MB7: 1}\n"), "--", *app).returncode == 0


def test_a_recording_passes_against_the_same_program_and_fails_another(plc, tmp_path):
    with subprocess.Popen([*CLIENT, plc.port, "A\x10B"]) as client:
        # All by hand, as a user would who is finding out how it works.
        assert plc.steps({"write": {"M101.7": 1}}, {"until": {"M101.7": 0}}, {"fault": "drop"},
                         {"fault": "clear"}, {"write": {"DB203.DW0": {"hex": "0001 FF"}}},
                         {"write": {"M100.7": 1}}, {"until": {"M100.7": 0}})["ok"]
    assert client.returncode == 0
    (tmp_path / "saved.yaml").write_text(plc.http("GET", "/v1/scenario")[1])
    assert [si2emu("run", tmp_path / "saved.yaml", "--", *CLIENT, "{port}", text).returncode
            for text in ("A\x10B", "AB")] == [0, 1]


def test_a_saved_text_is_the_same_text_to_any_reader_of_yaml(plc, scenario):
    texts = ["true", "007", "1e3", "12", "No", "null", "0x1F", "1_0", "2001-01-01", "1:30", "-",
             " a", "a\r\n", '"\\', "".join(map(chr, range(256)))]
    assert plc.steps(*({"write": {"DB203.DW0": {"text": text}}} for text in texts),
                     {"write": {"MB1": 10, "MB2": "010"}}, {"pc.send": "10"},
                     {"pc.sent": "ok"})["ok"]
    saved = plc.http("GET", "/v1/scenario")[1]
    *writes, numbers, receive = yaml.safe_load(saved)["steps"]
    assert [step["write"]["DB203.DW0"]["text"] for step in writes] == texts
    assert (numbers["write"], receive) == ({"MB1": 10, "MB2": "010"}, {"plc.receive": "10"})
    check = "  - check: {DB203.DW0: {counting: 256}}\n"
    again = saved.replace("needs: app\n", "").split("  - plc.receive")[0] + check
    assert si2emu("run", scenario(again, "again.yaml")).returncode == 0


def test_the_example_fixture_works():
    subprocess.run([sys.executable, "-B", "-m", "pytest", "-q", "-p", "no:cacheprovider",
                    ROOT / "scenarios/python/test_with_fixture.py"], check=True, timeout=PATIENCE)


def test_the_curl_examples_in_the_docs_work(serve):
    plc = serve()
    lines = (ROOT / "docs/watching/http-api.md").read_text().splitlines()
    examples = [(line, lines[i + 1]) for i, line in enumerate(lines) if line.startswith("curl ")]
    assert examples
    for command, shown in examples:
        command = command.replace("curl", "curl --noproxy '*'").replace("$URL", plc.control)
        output = subprocess.check_output(command, shell=True, text=True, timeout=PATIENCE)
        assert output.startswith(shown.removeprefix("# ").removesuffix("..."))
