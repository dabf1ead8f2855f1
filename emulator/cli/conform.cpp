#include "emulator/cli/session.hpp"
#include "emulator/cli/terminal.hpp"
#include "emulator/notation/values.hpp"
#include "emulator/stress/conformance.hpp"
#include "emulator/stress/examiners.hpp"

namespace si2emu::cli {
namespace {

Duration parse_time(const std::string& option, const std::string& text) {
  const Duration time = parse_duration(Node::scalar(text));
  if (time < 20ms || time > 200s) throw InputError(option + " must be from 20ms to 200s");
  return time;
}

}  // namespace

int conform(const ConformOptions& options) {
  const stress::DriverUnderTest driver{.sends = !options.receive_only,
                                       .receives = !options.send_only,
                                       .with_bcc = options.protocol == "3964r" && !options.no_bcc,
                                       .high_priority = options.high_priority,
                                       .char_timeout = parse_time("--zvz", options.zvz),
                                       .ack_timeout = parse_time("--qvz", options.qvz),
                                       .tries = options.tries,
                                       .max_length = options.max_length,
                                       .increments = options.reply == "increment"};
  if (driver.increments && !(driver.sends && driver.receives))
    throw InputError("--reply increment is for an APP that both receives and sends");
  if (driver.char_timeout >= driver.ack_timeout)
    throw InputError("--zvz must be shorter than --qvz");
  scenario::Suite suite = stress::conformance_suite(driver);
  if (options.list) {
    for (const scenario::ScenarioFile& file : suite.files) print(file.id + "\n");
    return success;
  }
  if (options.suite.app.empty()) {
    throw InputError("there is no driver to test",
                     "add '-- APP ARGS...', with {port} for the port's address");
  }
  live::AppOptions app = stress::conformance_options(driver);
  if (!options.timeout.empty()) app.step_limit = parse_duration(Node::scalar(options.timeout));
  const auto command_for = [&](const scenario::Result& result) {
    return command_with(options.suite, {"--case", result.id});
  };
  Session session(std::move(suite), std::move(app), options.suite,
                  {true, stress::may_fail_mildly, command_for});
  session.run(stress::with_second_looks(session.app()));
  return session.finish(stress::conformance_notes(driver));
}

}  // namespace si2emu::cli
