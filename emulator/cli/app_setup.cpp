#include "emulator/cli/app_setup.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "emulator/cli/terminal.hpp"
#include "emulator/notation/values.hpp"

namespace si2emu::cli {
namespace {

std::unique_ptr<guests::Guest> set_up_guest(const guests::System& system, scenario::Suite& suite,
                                            live::AppOptions& app, const SuiteOptions& options) {
  if (!options.port.empty() || (!options.si1.empty() && options.si1 != "pty")) {
    throw InputError(fmt::format("--{} chooses the kind of port by itself", system.name),
                     "leave --port out; '--si1 pty' gives APP a COM2");
  }
  auto guest = std::make_unique<guests::Guest>(system, options.app);
  app.arguments = guest->command();
  app.has_shim = system.needs_shim;
  app.time_to_settle = system.time_to_settle.value_or(app.time_to_settle);
  app.opens_port_unasked = system.opens_port_itself;
  suite.load.every_port = system.port;
  suite.jobs = std::min(suite.jobs, guests::Guest::max_jobs());
  return guest;
}

}  // namespace

std::unique_ptr<guests::Guest> set_up_app(scenario::Suite& suite, live::AppOptions& app,
                                          const SuiteOptions& options) {
  // An APP that is stopped has no exit status that could be the test.
  suite.needs_testing_steps = app.stop_app;
  app.arguments = options.app;
  if (!options.port.empty()) suite.load.port = PortSpec::parse(options.port);
  if (!options.si1.empty()) suite.load.si1 = PortSpec::parse(options.si1);
  suite.load.wants_si1 = join(options.app, " ").find("{si1}") != std::string::npos;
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
  if (!options.wine && !options.dosbox) return nullptr;
  return set_up_guest(options.wine ? guests::wine() : guests::dosbox(), suite, app, options);
}

}  // namespace si2emu::cli
