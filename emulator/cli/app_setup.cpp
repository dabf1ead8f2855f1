#include "emulator/cli/app_setup.hpp"

#include <fmt/core.h>

#include "emulator/cli/terminal.hpp"
#include "emulator/live/regex.hpp"
#include "emulator/notation/values.hpp"

namespace si2emu::cli {

void set_up_app(scenario::Suite& suite, live::AppOptions& app, const SuiteOptions& options) {
  // An APP that is stopped has no exit status that could be the test.
  suite.needs_testing_steps = app.stop_app;
  suite.load.app = options.app;
  suite.load.make_regex = live::make_regex;
  if (!options.port.empty()) suite.load.port = PortSpec::parse(options.port);
  if (!options.si1.empty()) suite.load.si1 = PortSpec::parse(options.si1);
  if (!options.delivery.empty()) {
    suite.adapt = [adapt = suite.adapt, &options](Node& document) {
      if (document.is_map()) document.set("delivery", Node::scalar(options.delivery));
      return adapt(document);
    };
  }
  if (!options.open_timeout.empty())
    app.open_timeout = parse_duration(Node::scalar(options.open_timeout));
  app.has_shim = options.shim;
  if (options.verbose) app.on_output = [](std::string_view text) { print(escape_controls(text)); };
  if (!options.wine && !options.dosbox) return;
  suite.load.system = options.wine ? scenario::AppSystem::wine : scenario::AppSystem::dosbox;
  if (!options.port.empty() || (!options.si1.empty() && options.si1 != "pty")) {
    throw InputError(
        fmt::format("--{} chooses the kind of port by itself", options.wine ? "wine" : "dosbox"),
        "leave --port out; '--si1 pty' gives APP a COM2");
  }
}

}  // namespace si2emu::cli
