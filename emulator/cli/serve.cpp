#include <unistd.h>

#include <algorithm>

#include <boost/json/serialize.hpp>
#include <boost/json/value.hpp>
#include <fmt/core.h>

#include "emulator/cli/commands.hpp"
#include "emulator/cli/console_thread.hpp"
#include "emulator/cli/output_file.hpp"
#include "emulator/cli/serve_scenario.hpp"
#include "emulator/cli/terminal.hpp"
#include "emulator/cli/trace_files.hpp"
#include "emulator/inspect/api/control_server.hpp"
#include "emulator/inspect/api/views.hpp"
#include "emulator/inspect/console/directory.hpp"
#include "emulator/reports/trace_formats.hpp"
#include "emulator/unit/description.hpp"

namespace si2emu::cli {
namespace {

std::string banner(live::LiveBench& live, const std::string& url, Palette palette) {
  bench::Bench& bench = live.bench();
  std::string text =
      bench.units().empty() ? bench.setup().devices.front()->name() + " ready" : "S5-95U ready";
  std::string further_ports;
  for (const live::PortBridge& bridge : live.bridges()) {
    const std::string place = " on " + palette.bold(escape_controls(bridge.port().address()));
    const line::Names& names = bench.setup().lines[bridge.line_index()].names;
    if (names.is_main) {
      text += place;
    } else {
      further_ports += names.line + place + "\n";
    }
  }
  text += "\nWeb page and HTTP API on " + palette.bold(url) + "\n" + further_ports;
  for (unit::Unit& unit : bench.units()) {
    Rows rows = unit::describe_interface(unit.plc().si2());
    rows.emplace_back("program", unit::describe_program(unit.setup()));
    if (!unit.setup().name.empty()) text += escape_controls(unit.setup().name) + ":\n";
    text += tabulate(rows);
  }
  return text + inspect::describe_devices(bench);
}

std::string caveats(bench::Bench& bench) {
  std::string text;
  for (const auto& device : bench.devices()) {
    if (const std::string caveat = device->state().caveat; !caveat.empty()) text += caveat + "\n";
  }
  const std::string_view caveat =
      bench.units().empty() ? "" : bench.units().front().plc().si2().profile().caveat;
  return caveat.empty() ? text : fmt::format("{}Note: {}\n", text, caveat);
}

std::string warnings(bench::Bench& bench, Palette palette) {
  std::string text;
  for (const unit::Unit& unit : bench.units()) {
    for (const Diagnostic& warning : unit.warnings()) text += render(warning, palette);
  }
  return text;
}

std::string text_gap(std::size_t lines) {
  return fmt::format("({} left out, because the output was not read in time)\n",
                     count_of(lines, "line"));
}

std::string json_gap(std::size_t lines) { return fmt::format("{{\"left_out\":{}}}\n", lines); }

// In the background of a shell, reading the terminal would suspend the program.
bool owns_terminal() { return isatty(STDOUT_FILENO) != 0 && tcgetpgrp(STDIN_FILENO) == getpgrp(); }

class Server {
 public:
  explicit Server(const ServeOptions& options)
      : options_(options), scenario_(scenario_to_serve(options)), trace_files_(options.trace) {
    loop_.on_signal([this](int number) {
      if (console_) return console_->on_signal(number);
      loop_.stop();
    });
    if (!options.paper.empty()) write_paper();
    trace_files_.use_real_dates();
    trace_files_.follow(trace_, "");
    if (trace_files_.any()) trace_.listen([this](const line::Event& /*event*/) { flush_soon(); });
    trace_.listen([this](const line::Event& event) {
      has_error_finding_ = has_error_finding_ || (event.rule != nullptr && event.rule->is_error());
    });
    live_.emplace(loop_, scenario_.setup, trace_);
    control_.emplace(loop_, *live_, scenario_, HostAndPort::parse(options.control), options.token);
  }

  int run() {
    const inspect::DirectoryEntry listed(control_->url());
    flush_files();
    announce();
    control_->inspector().run_from_start(
        std::make_shared<const std::vector<steps::Step>>(scenario_.steps),
        [this](const inspect::Outcome& outcome) { report(outcome); });
    loop_.run();
    if (console_) console_->finish();
    if (!steps_have_ended_)
      print_error("si2emu: note: the scenario's steps had not come to their end\n");
    for (line::Line& line : live_->bench().lines()) line.finish();
    trace_.close_all();
    if (!flush_files()) return bad_usage;
    return steps_failed_ || (options_.strict && !meets_strictness()) ? failure : success;
  }

 private:
  bool meets_strictness() {
    const bool has_db1_warnings =
        std::ranges::any_of(live_->bench().units(), &unit::Unit::has_db1_warnings);
    if (has_error_finding_)
      print_error("si2emu: there were error findings, which --strict does not allow\n");
    if (has_db1_warnings) print_error("si2emu: DB1 has warnings, which --strict does not allow\n");
    return !has_error_finding_ && !has_db1_warnings;
  }

  bool flush_files() {
    const bool has_paper = !paper_ || paper_->flush();
    return trace_files_.flush() && has_paper;
  }

  // Under heavy traffic, a write for each event would slow the line down.
  void flush_soon() {
    if (flush_timer_.expiry() == ports::WallClock::time_point::max()) flush_timer_.expire_in(20ms);
  }

  void write_paper() {
    if (!scenario_.setup.find_value("printer.online")) {
      throw InputError("--paper needs a printer, but the scenario has another partner");
    }
    paper_.emplace(options_.paper);
    scenario_.setup.on_device_text = [this](std::string_view text) {
      paper_->write(text);
      flush_soon();
    };
  }

  void announce() {
    print_error(warnings(live_->bench(), palette_for(STDERR_FILENO)));
    const std::string page =
        control_->url() + (options_.token.empty() ? "" : "/?token=<the token>");
    if (options_.json) {
      print_error(caveats(live_->bench()));
      boost::json::object ready{{"port", nullptr}, {"control", control_->url()}};
      for (const live::PortBridge& bridge : live_->bridges()) {
        ready[scenario_.setup.lines[bridge.line_index()].key] =
            escape_controls(bridge.port().address());
      }
      output_.print(boost::json::serialize(ready) + "\n");
    } else if (options_.no_console || !owns_terminal()) {
      output_.print(banner(*live_, page, palette_) + caveats(live_->bench()));
    } else {
      print(banner(*live_, page, palette_) + caveats(live_->bench()) +
            "Type 'help' for the commands, or 'quit'.\n");
      console_.emplace(loop_, inspect::Endpoint::parse(control_->url(), options_.token),
                       !options_.quiet);
    }
    if (options_.quiet || console_) return;
    trace_.listen([this](const line::Event& event) {
      if (options_.json) return output_.print(reports::event_as_json(event) + "\n");
      idle_folder_.add(event, [this](const line::Event& shown) {
        output_.print(format_event(shown, palette_) + "\n");
      });
    });
  }

  void report(const inspect::Outcome& outcome) {
    std::string text;
    for (const inspect::StepResult& result : outcome.results) {
      for (const steps::Reading& reading : result.readings)
        text += escape_controls(reading.name + ": " + reading.shown + "\n");
    }
    steps_have_ended_ = true;
    steps_failed_ = outcome.failure.has_value();
    if (steps_failed_) text += render(*outcome.failure, palette_);
    if (options_.json) return print_error(text);
    output_.print(text);
  }

  const ServeOptions& options_;
  const Palette palette_ = palette_for(STDOUT_FILENO);
  scenario::Scenario scenario_;
  ports::EventLoop loop_;
  ports::Timer flush_timer_{loop_, [this] { flush_files(); }};
  BackgroundOutput output_{options_.json ? json_gap : text_gap};
  std::optional<OutputFile> paper_;
  TraceFiles trace_files_;
  line::IdleFolder idle_folder_;
  line::Trace trace_;
  std::optional<live::LiveBench> live_;
  std::optional<inspect::ControlServer> control_;
  std::optional<ConsoleThread> console_;
  bool steps_have_ended_ = scenario_.steps.empty();
  bool steps_failed_ = false;
  bool has_error_finding_ = false;
};

}  // namespace

int serve(const ServeOptions& options) { return Server(options).run(); }

}  // namespace si2emu::cli
