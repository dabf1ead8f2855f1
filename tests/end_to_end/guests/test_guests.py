"""Windows and DOS programs as APP. These need Wine, DOSBox and compilers for both."""

import json
import os
import shutil
import signal
import subprocess
from pathlib import Path

import pytest
from support import PLC, SI2EMU, si2emu, wait_until

HERE = Path(__file__).parent
CHECK = "steps: [check: {mode: RUN}]"
ECHO = PLC + "steps: [plc.send: {counting: 256}, plc.sent: ok, plc.receive: {counting: 256}]"


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("my programs")
    for command in (
            ["x86_64-w64-mingw32-gcc", "-Wall", "-Wextra", "-Werror", "-o", "echo.exe",
             HERE / "windows_echo.c"],
            ["nasm", "-Werror", "-o", "BIOS.COM", HERE / "dos_receive.asm"],
            ["nasm", "-Werror", "-DIRQ", "-o", "irq.com", HERE / "dos_receive.asm"]):
        subprocess.run(command, cwd=folder, check=True)
    return folder


@pytest.fixture(autouse=True)
def scratch(tmp_path_factory, monkeypatch):
    """Every run must clean up after itself, and leave the user's own Wine prefix alone."""
    folder = tmp_path_factory.mktemp("tmp")
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setenv("WINEPREFIX", str(folder / "users-own"))
    monkeypatch.delenv("DISPLAY", raising=False)
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
    yield folder
    assert list(folder.iterdir()) == []


def run(*arguments):
    return si2emu(*arguments, timeout=600)


def quit_with(errorlevel):
    return PLC + ("steps: [plc.send: FF 00 10 FF, plc.sent: ok, "
                  f"plc.send: '51 {errorlevel:02X}', plc.sent: ok]")


def test_windows_programs_run_side_by_side(programs, scenario):
    files = [scenario(ECHO, f"{number}.yaml") for number in range(3)]
    result = run("run", *files, "-j3", "--wine", "--", programs / "echo.exe", "echo", "{port}", 1)
    assert result.returncode == 0 and "warning" not in result.stdout, result.stdout


def test_wine_is_kept_from_failing_at_random(programs, scenario, tmp_path, monkeypatch):
    wrapper = tmp_path / "wine"
    wrapper.write_text(f"""#!/bin/sh
cat /proc/self/personality >> "$0.personalities"
[ "$1" = hostname.exe ] && mkdir "$0.has-failed" && exit 1
exec {shutil.which("wine")} "$@"
""")
    wrapper.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=":")
    result = run("run", scenario(ECHO), "--wine", "--", programs / "echo.exe", "echo", "COM1", 1)
    assert result.returncode == 0 and (tmp_path / "wine.has-failed").exists(), result.stdout
    may_fix_addresses = subprocess.run(["setarch", "-R", "true"]).returncode == 0
    personalities = set((tmp_path / "wine.personalities").read_text().split())
    assert personalities == {"00040000" if may_fix_addresses else "00000000"}


def test_conform_takes_a_windows_program(programs):
    result = run("conform", "3964r", "-k", "send-nak", "--wine", "--",
                 programs / "echo.exe", "echo", "COM1")
    assert result.returncode == 0 and "2 passed" in result.stdout, result.stdout


def test_a_windows_program_finds_only_the_emulators_ports(programs, scenario, monkeypatch):
    cable, device = os.openpty()
    monkeypatch.setenv("SI2EMU_SI1", os.ttyname(device))
    one = scenario("port: tcp:0\n" + CHECK, "one.yaml")
    two = scenario("si1: pty\n" + CHECK, "two.yaml")
    result = run("run", one, two, "-v", "--wine", "--", programs / "echo.exe", "ports")
    assert "ports: COM1." in result.stdout and "ports: COM1 COM2." in result.stdout, result.stdout
    os.close(cable)
    os.close(device)


@pytest.mark.parametrize("arguments, status",
                         [(["exit", 7], 7), (["exit", 256], 1), (["crash"], 5)])
def test_a_windows_program_that_fails_fails_the_scenario(programs, scenario, arguments, status):
    result = run("run", scenario(CHECK), "--wine", "--", programs / "echo.exe", *arguments)
    assert result.returncode == 1 and f"exited with status {status}" in result.stdout


@pytest.mark.parametrize("program", ["BIOS.COM", "irq.com"])
def test_dos_programs_run_side_by_side(programs, scenario, program):
    files = [scenario(quit_with(0), f"{number}.yaml") for number in range(2)]
    result = run("run", *files, "-j2", "--dosbox", "--", programs / program)
    assert result.returncode == 0, result.stdout


def test_a_dos_programs_output_and_errorlevel_are_reported(programs, scenario):
    result = run("run", scenario(quit_with(200)), "--dosbox", "--", programs / "BIOS.COM",
                 "{port}", "100%")
    assert result.returncode == 1 and "exited with status 200" in result.stdout
    assert "COM1 100%" in result.stdout


def test_a_dos_program_that_is_stopped_still_shows_its_output(programs, scenario):
    result = run("run", scenario(PLC + "steps: [{plc.receive: '41', within: 1s}]"), "--dosbox",
                 "--", programs / "irq.com", "hello")
    assert result.returncode == 1 and "hello" in result.stdout


@pytest.mark.parametrize("name, content", [
    ("EMPTY.EXE", ""), ("MISS.BAT", "6E6F6E65"),
    ("BIG.EXE", "4D5A 2500 0100 0000 0200 F0FF FFFF" + "00" * 18 + "B8004CCD21")])
def test_a_program_that_dos_cannot_start_fails(scenario, tmp_path, name, content):
    (tmp_path / name).write_bytes(bytes.fromhex(content))
    result = run("run", scenario(CHECK), "--dosbox", "--", tmp_path / name)
    assert result.returncode == 1 and "DOS could not start" in result.stdout


def test_dosbox_opening_the_port_is_not_the_programs_silence(scenario, tmp_path):
    (tmp_path / "QUIT.COM").write_bytes(bytes.fromhex("B8004CCD21"))
    result = run("run", scenario("steps: [app.quiet: 1s]"), "--dosbox", "--", tmp_path / "QUIT.COM")
    assert result.returncode == 1 and "nobody at the far end" in result.stdout


def test_conform_takes_a_dos_program(programs):
    result = run("conform", "3964r", "--receive-only", "-k", "payload-dle", "--dosbox", "--",
                 programs / "irq.com")
    assert result.returncode == 0 and "4 passed" in result.stdout, result.stdout


def test_what_a_killed_run_has_left_is_removed_by_the_next(programs, scenario, scratch):
    command = ["run", scenario(quit_with(0)), "--dosbox", "--", programs / "irq.com"]
    with subprocess.Popen([SI2EMU, *command]) as first:
        wait_until(lambda: list(scratch.glob("*/*/log")))
        first.send_signal(signal.SIGKILL)
    for left in scratch.iterdir():
        wait_until(lambda: not list(left.iterdir()))
        os.utime(left, (0, 0))
    assert run(*command).returncode == 0


@pytest.mark.parametrize("arguments, message", [
    (["--wine", "--", "/bin/true"], "is not a Windows program"),
    (["--wine", "--", "missing.exe"], "there is no program 'missing.exe'"),
    (["--wine", "--port", "serial:/dev/null", "--", "echo.exe"], "chooses the kind of port"),
    (["--dosbox", "--", "/bin/true"], "DOS cannot start"),
    (["--dosbox", "--", "irq.com", "a>b"], "DOS cannot pass on"),
    (["--dosbox", "--", "irq.com", "x" * 126], "only 125 characters")])
def test_what_cannot_work_is_refused(programs, scenario, arguments, message):
    result = si2emu("run", scenario(CHECK), *arguments, cwd=programs)
    assert result.returncode == 2 and message in result.stderr


@pytest.mark.parametrize("system", ["wine", "dosbox"])
def test_a_missing_system_is_named_with_its_package(programs, scenario, system):
    result = si2emu("run", scenario(CHECK), f"--{system}", "--", programs / "echo.exe",
                    env={"PATH": str(programs)})
    assert result.returncode == 2 and f"apt install {system}" in result.stderr


def test_a_windows_program_gets_its_folder_and_is_watched_and_restarted(programs, scenario):
    scenario("{port} {tmp}", "app.ini")
    path = scenario(PLC + f"""
app:
  command: ["{programs}/echo.exe", show, '{{tmp}}\\app.ini', echo, "{{port}}"]
  files: [app.ini]
  env: {{SITE: north gate}}
  under: wine
outcome: {{only: '^(.*): (COM1 Z:)', is: "north gate COM1 Z:\\nnorth gate COM1 Z:"}}
steps:
  - {{app.output: north gate, within: 90s}}
  - {{app.restart: kill, within: 90s}}
  - app.output: north gate
  - plc.send: '41'
  - plc.receive: '41'
""")
    result = run("run", path, "--stop-app")
    assert result.returncode == 0, result.stdout + result.stderr


def test_the_lines_of_a_windows_program_come_as_it_has_printed_them(programs, scenario):
    lines = "".join(f"{'x' * (number % 3 * 100)}{number // 2:5}  g\n" for number in range(200))
    path = scenario(f"outcome: {{is: {json.dumps(lines)}}}")
    result = run("run", path, "--wine", "--", programs / "echo.exe", "lines")
    assert result.returncode == 0, result.stdout


def test_a_windows_program_that_loses_its_port_may_exit_with_an_error(programs, scenario):
    path = scenario(ECHO + "\nhardship: {kind: port-lost, silence: 2s}")
    result = run("run", path, "--wine", "--", programs / "echo.exe", "echo", "{port}", 1)
    assert result.returncode == 0 and "PASS" in result.stdout, result.stdout


def test_a_dos_program_gets_its_folder_and_is_watched_and_restarted(programs, scenario, tmp_path):
    shutil.copy(programs / "irq.com", tmp_path)
    scenario("{port} {tmp}", "app.ini")
    scenario("@type {tmp}\\app.ini >>{tmp}\\LOG.TXT\r\n@echo , %SITE% >>T:LOG.TXT\r\n@c:irq",
             "START.BAT")
    first = scenario(PLC + """
app: {command: [irq.com, "{port} {tmp}"], under: dosbox}
steps: [app.output: "COM1 T:", app.restart: term, app.output: COM1, plc.send: '41', plc.sent: ok]
""", "first.yaml")
    second = scenario(PLC + """
app: {command: ["{tmp}/START.BAT"], files: [START.BAT, app.ini, irq.com], env: {SITE: north}}
outcome: {file: "{tmp}/LOG.TXT", is: "COM1 T:, north"}
steps: [plc.send: '41', plc.sent: ok]
""", "second.yaml")
    result = run("run", first, second, "--dosbox", "--stop-app")
    assert result.returncode == 0, result.stdout + result.stderr
