"""When the steps begin."""

import os

from support import python, si2emu

HELLO = """plc: {db1: 'DB1 ASC: PAR DB2DW0 SF DB3DW0 EF DB4DW0 KBS MB1 KBE MB2 MOD 2 ; END'}
steps: [plc.send: 41 CR, plc.sent: ok]
"""
# Being slow is APP's part here.
SLOW = "import time\ntime.sleep({})\n"


def test_a_slow_starter_gets_its_first_telegram(scenario):
    app = python(SLOW.format(2.5) + "assert serial.Serial(sys.argv[1], timeout=30).read() == b'A'")
    run = si2emu("run", scenario(HELLO), "--", *app)
    assert run.returncode == 0, run.stdout


def test_an_app_that_never_opens_the_port_fails_at_the_limit(scenario):
    run = si2emu("run", scenario("steps: [check: {mode: RUN}]"), "--stop-app",
                 "--open-timeout", "200ms", "--", *python("signal.pause()"))
    assert run.returncode == 1 and "APP did not open the port within 200 ms" in run.stdout


def test_the_first_request_to_the_api_starts_the_steps(scenario):
    app = python("from urllib.request import urlopen\n"
                 "steps = b'[{\"until\": {\"MB9\": 7}}]'\n"
                 "url = os.environ['SI2EMU_CONTROL'] + '/v1/steps'\n"
                 "assert b'true' in urlopen(url, steps).read()")
    run = si2emu("run", scenario("steps: [write: {MB9: 7}]"), "--", *app)
    assert run.returncode == 0, run.stdout


def test_a_client_that_keeps_changing_its_settings_does_not_hold_the_steps_up(scenario):
    app = python("port = serial.Serial(sys.argv[1], timeout=0.02)\n"
                 "while not port.read(): port.stopbits = 3 - port.stopbits")
    assert si2emu("run", scenario(HELLO), "--", *app).returncode == 0


def test_app_gets_its_time_on_a_port_that_cannot_see_it(scenario):
    cable, device = os.openpty()
    run = si2emu("run", scenario(HELLO), "--port", f"serial:{os.ttyname(device)}", "--stop-app",
                 "--open-timeout", "1ms", "-v", "--", *python("signal.pause()"))
    assert run.returncode == 0 and os.read(cable, 1) == b"A"
    first = next(line for line in run.stdout.splitlines() if "->" in line)
    assert float(first.split()[0]) > 1000


def test_a_program_that_first_probes_the_port_gets_its_first_telegram(scenario):
    app = python("serial.Serial(sys.argv[1]).close()\n" + SLOW.format(0.5)
                 + "assert serial.Serial(sys.argv[1], timeout=30).read() == b'A'")
    assert si2emu("run", scenario(HELLO), "--", *app).returncode == 0


def test_an_rfc2217_client_gets_its_first_telegram(scenario):
    app = python("port = serial.serial_for_url('rfc2217://' + sys.argv[1], timeout=10)\n"
                 "assert port.read() == b'A'")
    assert si2emu("run", scenario(HELLO), "--port", "rfc2217:0", "--", *app).returncode == 0
