// Runs a DOS program under DOSBox, whose UARTs connect to our TCP ports.
//
// The program's folder is drive C, `{tmp}` is T, and a working folder that the user names is W.
// DOSBox always exits with 0, so a batch file on drive Y writes the errorlevel down there.

#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <fstream>

#include <fmt/core.h>

#include "base/encoding.hpp"
#include "emulator/ports/guests/guest.hpp"

namespace si2emu::guests {
namespace {

constexpr std::size_t longest_command_tail = 126;
constexpr int highest_errorlevel = 255;
// A program that DOS cannot load leaves the errorlevel as it was. So one of ours runs first, and
// sets it to this: mov ax, 4CFDh; int 21h.
constexpr int not_started = 0xFD;
constexpr std::string_view set_not_started = "\xB8\xFD\x4C\xCD\x21";

std::string command_tail(const Arguments& program) {
  return join(std::span(program).subspan(1), " ");
}

bool is_dos_program_name(const std::filesystem::path& name) {
  const std::string stem = name.stem();
  const std::string extension = to_lower(name.extension().string());
  const auto is_allowed = [](char c) {
    return is_letter(c) || is_digit(c) ||
           std::string_view("_-$#!~").find(c) != std::string_view::npos;
  };
  return stem.size() <= 8 && std::ranges::all_of(stem, is_allowed) &&
         (extension == ".exe" || extension == ".com" || extension == ".bat");
}

bool is_refused_by_dos(char c) { return c < ' ' || c > '~' || c == '<' || c == '>' || c == '|'; }

bool has_twin(const std::filesystem::path& program) {
  std::error_code ignored;
  const std::filesystem::directory_iterator folder(std::filesystem::absolute(program).parent_path(),
                                                   ignored);
  return std::count_if(begin(folder), end(folder), [&](const auto& entry) {
           return to_lower(entry.path().filename().string()) ==
                  to_lower(program.filename().string());
         }) > 1;
}

void check_for_dosbox(const Arguments& program) {
  if (!is_installed("dosbox"))
    throw InputError("--dosbox needs DOSBox, which is not installed",
                     "on Debian: apt install dosbox");
  if (!is_dos_program_name(std::filesystem::path(program.front()).filename())) {
    throw InputError("DOS cannot start " + in_quotes(program.front()),
                     "its name must have at most 8 characters, and end in .EXE, .COM or .BAT");
  }
  if (has_twin(program.front())) {
    throw InputError("DOS cannot tell " + in_quotes(program.front()) + " from another file",
                     "their names differ only in letter case; rename one");
  }
  const std::string tail = command_tail(program);
  if (tail.size() >= longest_command_tail)
    throw InputError(
        fmt::format("DOS takes only {} characters of arguments", longest_command_tail - 1));
  if (std::ranges::any_of(tail, is_refused_by_dos)) {
    throw InputError("DOS cannot pass on the arguments " + in_quotes(tail),
                     "use plain ASCII without <, > and |");
  }
}

std::string configuration(const Launch& launch) {
  std::string text = "[mixer]\nnosound=true\n[midi]\nmpu401=none\nmididevice=none\n[serial]\n";
  for (std::size_t index = 0; index < launch.com_ports.size(); ++index) {
    const std::string& address = launch.com_ports[index];
    const std::size_t colon = address.rfind(':');
    // By itself DOSBox would gather characters for 12 ms, and add its own between them.
    text += address.empty()
                ? fmt::format("serial{}=disabled\n", index + 1)
                : fmt::format("serial{}=nullmodem server:{} port:{} transparent:1 txdelay:1\n",
                              index + 1, address.substr(0, colon), address.substr(colon + 1));
  }
  return text + "[autoexec]\n@echo off\nmount y y >nul\nmount c c >nul\nmount t t >nul\n" +
         (launch.folder.empty() ? "c:" : "mount w w >nul\nw:") + "\ny:\\launch.bat\n";
}

// Set if the scenario reads what the program prints.
const char* terminal_for_output() { return ttyname(STDOUT_FILENO); }

// In a window the output stays on the screen, where the user wants it.
std::string batch_file(const Launch& launch) {
  const std::filesystem::path name = std::filesystem::path(launch.program.front()).filename();
  const bool is_batch = to_lower(name.extension().string()) == ".bat";
  std::string text = "@echo off\r\n";
  for (const std::string& entry : launch.environment) {
    if (std::ranges::any_of(entry, is_refused_by_dos))
      throw InputError("DOS cannot take the variable " + in_quotes(entry),
                       "use plain ASCII without <, > and |");
    text += "set " + replace_all(entry, "%", "%%") + "\r\n";
  }
  text += fmt::format("y:\\PRESET.COM\r\n{}c:\\{} {}{}\r\n", is_batch ? "call " : "", name.string(),
                      replace_all(command_tail(launch.program), "%", "%%"),
                      has_desktop() && terminal_for_output() == nullptr ? "" : ">y:\\OUTPUT");
  for (int level = 0; level <= highest_errorlevel; ++level)
    text += fmt::format("if errorlevel {0} set level={0}\r\n", level);
  return text + "echo %level% >y:\\LEVEL\r\nexit\r\n";
}

std::string content_of(const char* path) {
  std::ifstream file(path);
  return {std::istreambuf_iterator<char>(file), {}};
}

int launch_under_dosbox(const Launch& launch) {
  const std::filesystem::path drive_c =
      std::filesystem::absolute(launch.program.front()).parent_path();
  // With short relative names, nothing in the user's path can upset the configuration.
  std::filesystem::current_path(launch.own_folder);
  std::filesystem::create_directory_symlink(drive_c, "c");
  std::filesystem::create_directory_symlink(launch.tmp, "t");
  if (!launch.folder.empty()) std::filesystem::create_directory_symlink(launch.folder, "w");
  std::filesystem::create_directory("y");
  // DOSBox keeps what goes to an ordinary file in a buffer.
  if (const char* terminal = terminal_for_output())
    std::filesystem::create_symlink(terminal, "y/OUTPUT");
  write_file("dosbox.conf", configuration(launch));
  write_file("y/LAUNCH.BAT", batch_file(launch));
  write_file("y/PRESET.COM", set_not_started);
  setenv("SDL_AUDIODRIVER", "dummy", 1);
  if (!has_desktop()) setenv("SDL_VIDEODRIVER", "dummy", 1);

  // DOSBox gets the signal too, and writes the program's output only as it ends.
  static volatile std::sig_atomic_t was_stopped = 0;
  std::signal(SIGTERM, [](int /*signal*/) { was_stopped = 1; });
  run_program({"dosbox", "-conf", "dosbox.conf"}, "log");

  const std::string output = terminal_for_output() == nullptr ? content_of("y/OUTPUT") : "";
  const std::string text = decode_text_file(output).value_or(output);
  std::fwrite(text.data(), 1, text.size(), stdout);
  const auto level = parse_unsigned(trim(content_of("y/LEVEL")));
  if (level == not_started)
    std::puts("DOS could not start the program, perhaps for lack of memory, or else it gave 253.");
  if (level) return static_cast<int>(*level);
  if (was_stopped != 0) return 128 + SIGTERM;
  throw InputError("DOSBox has ended before the program", escape_controls(trim(content_of("log"))));
}

}  // namespace

const System& dosbox() {
  // DOSBox connects as it starts, and nothing tells when the program has set its UART up.
  static const System system{
      .name = "dosbox",
      .needs_shim = false,
      .time_to_settle = 2s,
      .opens_port_itself = true,
      .name_of_tmp = [](const std::filesystem::path& /*tmp*/) { return std::string("T:"); },
      .check = check_for_dosbox,
      .launch = launch_under_dosbox};
  return system;
}

}  // namespace si2emu::guests
