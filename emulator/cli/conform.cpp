#include "emulator/cli/suite.hpp"
#include "emulator/cli/terminal.hpp"
#include "emulator/live/conformance.hpp"
#include "emulator/notation/values.hpp"

namespace si2emu::cli {
namespace {

Duration parse_time(const std::string& option, const std::string& text) {
  const Duration time = parse_duration(Node::scalar(text));
  if (time < 20ms || time > 200s) throw InputError(option + " must be from 20ms to 200s");
  return time;
}

}  // namespace

int conform(const ConformOptions& options) {
  const live::DriverUnderTest driver{.sends = !options.receive_only,
                                     .receives = !options.send_only,
                                     .with_bcc = options.protocol == "3964r" && !options.no_bcc,
                                     .high_priority = options.high_priority,
                                     .char_timeout = parse_time("--zvz", options.zvz),
                                     .ack_timeout = parse_time("--qvz", options.qvz),
                                     .tries = options.tries,
                                     .max_length = options.max_length};
  if (driver.char_timeout >= driver.ack_timeout)
    throw InputError("--zvz must be shorter than --qvz");
  scenario::Suite suite = live::conformance_suite(driver);
  if (options.list) {
    for (const scenario::ScenarioFile& file : suite.files)
      print(file.path.substr(0, file.path.rfind('.')) + "\n");
    return success;
  }
  if (options.suite.app.empty()) {
    throw InputError("there is no driver to test",
                     "add '-- APP ARGS...', with {port} for the port's address");
  }
  return run_suite(std::move(suite), live::conformance_options(driver), options.suite);
}

}  // namespace si2emu::cli
