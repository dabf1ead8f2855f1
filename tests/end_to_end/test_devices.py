import json

import pytest
from support import ROOT, exchange, si2emu

ASCII = "DB1 ASC: PAR DB2DW0 SF DB3DW0 EF DB4DW0 KBS MB100 KBE MB101 MOD 2 {}; END"


def two_plcs(first="", second=""):
    return f"plcs: {{a: {{db1: '{ASCII.format(first)}'}}, b: {{db1: '{ASCII.format(second)}'}}}}\n"


def test_a_client_talks_to_a_meter_that_is_alone_on_the_port(serve):
    meter = serve("--device", "panel-meter")
    assert meter.steps({"write": {"meter.point1_display": -5}}, {"read": "meter.value"}) == {
        "ok": True, "results": [{}, {"values": {"meter.value": -5}}]}
    with meter.open(bytesize=7) as line:
        exchange(line, b"L01:?*", b"L01:FFFFBA*")
    event = json.loads(meter.wait_for("meter: -5"))
    assert (event["from"], event["to"]) == ("meter", "PC")
    state = meter.get("/v1/state")
    assert (state["line"], state["plcs"]) == ("9600 7E1", [])
    assert state["devices"][0]["values"][0]["name"] == "meter.input"
    assert [meter.http("GET", path)[0] for path in ("/v1/db1", "/v1/memory?area=MB")] == [400, 400]


def test_a_client_in_another_format_is_still_understood(serve):
    meter = serve("--device", "panel-meter")
    with meter.open(baudrate=1200) as line:
        exchange(line, b"L01??*", b"L01?A*")
    meter.wait_for("set to 1200 baud, but meter to 9600 7E1")


def test_the_console_shows_and_watches_the_values_of_a_device(serve, tmp_path):
    commands = ("watch meter.value\nwrite meter.input 77\nvalues max\nstatus\ntrace\n"
                f"save {tmp_path}/saved.yaml\nmailboxes")
    run = si2emu("console", serve("--device", "panel-meter").control, input=commands)
    for text in "meter.value is now 77", "77  (<) The highest", "1 (L01)", "there is no PLC":
        assert text in run.stdout
    saved = (tmp_path / "saved.yaml").read_text()
    assert "device: panel-meter" in saved and "write: {meter.input: 77}" in saved


def test_a_client_displaces_the_meter_of_a_plc_until_it_leaves(serve):
    plc = serve(ROOT / "scenarios/panel-meter/poll.yaml")
    assert plc.steps({"until": {"M0.1": 1}})["ok"]
    with plc.open() as line:
        assert line.read_until(b"L01:?*").endswith(b"L01:?*")
        line.write(b"L01:00007A*")
        assert plc.steps({"until": {"MW10": 7}})["ok"]
    assert plc.steps({"write": {"meter.sensor_break": 0}}, {"until": {"MW10": -2000}})["ok"]


def test_the_older_field_for_the_printer_stays(serve, scenario):
    assert serve().get("/v1/state")["printer"] is None
    assert serve(scenario("partner: printer")).get("/v1/state")["printer"] == {
        "online": True, "buffered": 0, "paper": ""}


def test_two_plcs_on_one_cable_have_no_port(serve):
    path = ROOT / "scenarios/two-plcs/3964r.yaml"
    plcs = serve(path)
    assert plcs.port is None and plcs.get("/v1/state?plc=oven")["ends"] == ["press", "oven"]
    run = si2emu("run", path, "--", "true", "{port}")
    assert run.returncode == 2 and "no port for APP" in run.stderr


@pytest.mark.parametrize("wiring", [f"plc: {{db1: '{ASCII.format('')}'}}\npartner: panel-meter\n",
                                    two_plcs()])
def test_an_emulated_station_does_not_stand_in_for_app(scenario, wiring):
    path = scenario(wiring + "steps: [counters: {bytes_sent: 0}]")
    run = si2emu("run", path, "--", "true")
    assert run.returncode == 2 and "no port for APP" in run.stderr
    run = si2emu("run", path, "--", "true", "{si1}")
    assert run.returncode == 1 and "nobody at the far end" in run.stdout
    assert si2emu("run", scenario(wiring + "steps: [app.quiet: 1s]")).returncode == 2


@pytest.mark.parametrize("step, status", [
    ("wire.quiet: 1s", 1), ("wire.expect: CR", 0),
    ("wait: 1s}, {counters: {bytes_sent: 1, pc.bytes_received: 0}", 0)])
def test_steps_see_what_was_sent_even_if_the_receiver_misses_it(scenario, step, status):
    steps = f"steps: [{{plc: a, plc.send: CR}}, {{{step}}}]"
    assert si2emu("run", scenario(two_plcs("", "BDR 1200 ") + steps)).returncode == status


def test_watching_one_plc_does_not_excuse_the_failed_job_of_the_other(scenario):
    plcs = two_plcs().replace("ASC", "RKT")
    run = si2emu("run", scenario(
        plcs + "steps: [cable: unplug, {plc: b, plc.send: CR}, wire.quiet: 60s]"))
    assert run.returncode == 1 and "15H" in run.stdout


@pytest.mark.parametrize("send, cause", [
    ("{text: 'L01:?*'}, parity_error: true", "a character is damaged"),
    ("{text: 'l01:?*'}", "it does not begin with L"),
    ("{text: 'L01L02:?*'}", "the next one has begun"),
    ("{text: 'L01E0000000005*'}", "it has no end character")])
def test_a_request_that_is_ignored_is_counted_once_and_gets_a_warning(scenario, send, cause):
    run = si2emu("run", scenario(f"device: panel-meter\nsteps: [{{wire.send: {send}}}, "
                                 "wire.quiet: 1s, counters: {receive_errors: 1}]"))
    assert run.returncode == 0
    assert "warning: the meter has ignored 1 request, the first because " + cause in run.stdout


@pytest.mark.parametrize("device", ["panel-meter", "cp040", "c1510"])
def test_every_view_and_route_answers_for_a_lone_device(serve, device):
    server = serve("--device", device)
    assert server.get("/v1/state")["devices"]
    for route in "trace", "scenario", "db1", "program", "xref", "block?name=OB1", "memory?area=MB":
        assert server.http("GET", "/v1/" + route)[0] in (200, 400)
    for line in server.http("POST", "/v1/command", "help")[1].split("\\n")[1:-2]:
        assert server.http("POST", "/v1/command", line.split()[0])[0] in (200, 400)
    assert server.http("POST", "/v1/command", "fault drop")[0] in (200, 400)
