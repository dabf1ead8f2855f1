#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <functional>
#include <sstream>

#include <CLI/CLI.hpp>

#include "base/source.hpp"
#include "emulator/cli/command_page.hpp"
#include "emulator/cli/commands.hpp"
#include "emulator/cli/terminal.hpp"
#include "emulator/ports/guests/guest.hpp"
#include "emulator/ports/supervisor.hpp"

namespace si2emu::cli {
namespace {

// Declares each subcommand's options, and runs the one that was chosen.
class CommandLine {
 public:
  CommandLine() {
    app_.set_version_flag("--version", "si2emu " SI2EMU_VERSION);
    app_.add_flag_callback(
        "--help-page",
        [this] {
          chosen_ = [this] {
            print(command_page(app_));
            return success;
          };
        },
        "Print all commands and options as Markdown");
    app_.require_subcommand(0, 1);
    app_.footer(
        "Exit status: 0 all passed; 1 a scenario failed, or a log or DB1 has errors; 2 bad usage "
        "or input.");
    add_serve();
    add_console();
    add_run();
    add_stress();
    add_conform();
    add_decode();
    add_db1();
    add_program();
    add_init();
    add("schema", "Print the JSON schema of scenarios, for editors", print_schema);
  }

  int run(std::vector<std::string> arguments) {
    // All that follows `--` is APP's, whatever it looks like.
    const auto dashes = std::ranges::find(arguments, "--");
    const bool has_dashes = dashes != arguments.end();
    const std::vector<std::string> app(has_dashes ? dashes + 1 : dashes, arguments.end());
    arguments.erase(dashes, arguments.end());
    run_.suite.command_line = stress_.run.suite.command_line = conform_.suite.command_line =
        arguments;
    std::ranges::reverse(arguments);
    try {
      app_.parse(arguments);
    } catch (const CLI::ParseError& error) {
      std::ostringstream help;
      const bool was_asked_for = app_.exit(error, help) == 0;
      print(help.str());
      return was_asked_for ? success : bad_usage;
    }
    if (!chosen_) {
      print_error(app_.help());
      return bad_usage;
    }
    if (has_dashes && app_of_chosen_ == nullptr)
      throw InputError("this command starts no APP, so it takes no '--'");
    if (has_dashes && app.empty()) throw InputError("APP is missing behind '--'");
    if (has_dashes) *app_of_chosen_ = app;
    return chosen_();
  }

 private:
  CLI::App& add(const std::string& name, const std::string& purpose,
                const std::function<int()>& command, std::vector<std::string>* app = nullptr) {
    return *app_.add_subcommand(name, purpose)->callback([=, this] {
      chosen_ = command;
      app_of_chosen_ = app;
    });
  }

  static CLI::Option* add_text(CLI::App& command, const std::string& name, const std::string& kind,
                               std::string& value, const std::string& help) {
    return command.add_option(name, value, help)->type_name(kind);
  }

  static void add_port(CLI::App& command, std::string& port) {
    add_text(command, "--port", "SPEC", port,
             "pty (default), pty:LINK, tcp:[HOST:]PORT, connect:HOST:PORT, rfc2217:[HOST:]PORT or "
             "serial:DEVICE; mmap:PATH for shared memory");
  }

  static void add_delivery(CLI::App& command, std::string& delivery) {
    add_text(command, "--delivery", "uart|bytes|burst", delivery,
             "The client gets characters in groups of 8 (default), one by one, or in whole bursts")
        ->transform(CLI::IsMember({"uart", "bytes", "burst"}, CLI::ignore_case).description(""));
  }

  static void add_strict(CLI::App& command, bool& strict) {
    command.add_flag("--strict", strict, "Fail for error findings and for warnings about DB1");
  }

  static void add_si1(CLI::App& command, std::string& port) {
    add_text(command, "--si1", "SPEC", port,
             "A second port, for a programmer or panel on SI1 (AS511)");
  }

  static void add_token(CLI::App& command, std::string& token) {
    add_text(command, "--token", "SECRET", token,
             "What the HTTP API asks for; required beyond loopback")
        ->envname("SI2EMU_TOKEN");
  }

  static void add_language(CLI::App& command, const std::string& name, std::string& language,
                           const std::string& help) {
    const std::map<std::string, std::string> names{{"de", "german"}, {"en", "english"}};
    add_text(command, name, "german|english", language, help)
        ->transform(CLI::IsMember({"german", "english"}, CLI::ignore_case).description(""))
        ->transform(CLI::Transformer(names).description(""));
  }

  static void add_trace_options(CLI::App& command, TraceOptions& options) {
    add_text(command, "--trace", "FILE", options.json, "Write the traffic as JSON Lines");
    add_text(command, "--pcap", "FILE", options.pcap, "Write the traffic for Wireshark");
  }

  static void add_suite_options(CLI::App& command, SuiteOptions& options,
                                const std::string& filter_names) {
    add_port(command, options.port);
    add_delivery(command, options.delivery);
    add_text(command, "--open-timeout", "DURATION", options.open_timeout,
             "How long APP may take to open the port (60s)");
    command.add_flag("--shim", options.shim,
                     "Make APP's parity and modem-line calls succeed on the PTY");
    CLI::Option* wine =
        command.add_flag("--wine", options.wine, "APP is a Windows program, and the port its COM1");
    command.add_flag("--dosbox", options.dosbox, "APP is a DOS program, and the port its COM1")
        ->excludes(wine);
    command
        .add_option(filter_names, options.filters,
                    "Only those with this in their name or path; may be given several times")
        ->type_name("TEXT")
        ->allow_extra_args(false);
    command.add_option("-j,--jobs", options.jobs, "How many run at a time")
        ->type_name("N")
        ->check(CLI::Range(1, 256).description(""));
    add_text(command, "--junit", "FILE", options.junit, "Write the results as JUnit XML");
    add_trace_options(command, options.trace);
    command.add_flag("-q,--quiet", options.quiet, "Show only failures and the summary");
    command.add_flag("-v,--verbose", options.verbose,
                     "Show all traffic, and APP's output as it comes");
    command.footer("In APP's arguments, {port} stands for the port's address.");
  }

  void add_serve() {
    CLI::App& command =
        add("serve", "Run a PLC until interrupted; by default a 3964R PLC that echoes",
            [this] { return serve(serve_); });
    add_text(command, "file", "FILE", serve_.file, "A scenario to set the PLC up from");
    add_text(command, "--db1", "FILE", serve_.db1,
             "DB1 as text or as a listing, or a program that has one");
    command.add_option("--program", serve_.program, "STEP 5 files to run: S5D, AWL, and symbols")
        ->type_name("FILE");
    add_language(command, "--language", serve_.language,
                 "The language of the AWL, if it is not to be found out");
    add_text(command, "--cycle", "DURATION", serve_.cycle, "The program's cycle time (10ms)");
    command.add_flag("--echo", serve_.echo, "Send every telegram back");
    command.add_flag("--rk512", serve_.rk512, "Serve RK512's SEND and FETCH from memory");
    add_text(command, "--device", "KIND", serve_.device, "A device in place of the PLC");
    add_port(command, serve_.port);
    add_si1(command, serve_.si1);
    add_delivery(command, serve_.delivery);
    add_text(command, "--paper", "FILE", serve_.paper,
             "Plug a printer in, and write its paper to this file");
    add_strict(command, serve_.strict);
    command.add_flag("--fast", serve_.fast, "Characters and the firmware take no time");
    add_text(command, "--control", "HOST:PORT", serve_.control,
             "Where the HTTP API and the page are (a free loopback port)");
    add_token(command, serve_.token);
    command.add_flag("--no-console", serve_.no_console, "Open no console, even on a terminal");
    command.add_flag("--json", serve_.json, "Print JSON lines; the first tells where the PLC is");
    add_trace_options(command, serve_.trace);
    command.add_flag("-q,--quiet", serve_.quiet, "Do not show the traffic");
  }

  void add_console() {
    CLI::App& command =
        add("console", "Attach to a running serve", [this] { return console(console_); });
    add_text(command, "url", "URL", console_.url, "Not needed if only one is running")
        ->envname("SI2EMU_CONTROL");
    add_token(command, console_.token);
  }

  void add_run() {
    CLI::App& command = add(
        "run", "Run scenarios in virtual time or, with app or -- APP ARGS..., against a program",
        [this] { return cli::run(run_); }, &run_.suite.app);
    add_text(command, "--coverage", "FILE", run_.suite.coverage,
             "Write which STEP 5 statements have run, as LCOV");
    command.add_option("paths", run_.paths, "Scenario files, or folders of them")
        ->required()
        ->type_name("PATH");
    add_run_options(command, run_, "-k,--filter");
  }

  static void add_run_options(CLI::App& command, RunOptions& options,
                              const std::string& filter_names) {
    add_text(command, "--timeout", "DURATION", options.timeout,
             "How long APP may run after the last step (10min)");
    command.add_flag("--stop-app", options.stop_app, "End APP after the last step");
    add_text(command, "--keep", "DIR", options.suite.keep,
             "Keep the folder {tmp} of each failed run there");
    add_strict(command, options.strict);
    add_text(command, "--shard", "I/N", options.shard, "Only every Nth, from the Ith on");
    add_text(command, "--seed", "N", options.seed,
             "For random faults, in place of the scenarios' own");
    command.add_option("--set", options.variables, "Give a scenario's variable another value")
        ->type_name("NAME=VALUE")
        ->allow_extra_args(false);
    add_si1(command, options.suite.si1);
    add_suite_options(command, options.suite, filter_names);
    command.footer(
        "In APP's arguments, {port} and {si1} stand for the addresses of the ports, and {tmp} for "
        "a new folder.");
  }

  void add_stress() {
    CLI::App& command = add(
        "stress", "Run a scenario against its app or -- APP ARGS..., and again under each hardship",
        [this] { return run_stress(stress_); }, &stress_.run.suite.app);
    command
        .add_option("file", stress_.run.paths, "A scenario that APP passes, or a STEP 5 program")
        ->required()
        ->expected(1)
        ->type_name("FILE");
    add_text(command, "--for", "DURATION", stress_.length,
             "The length of a run, for an APP that never exits");
    add_text(command, "--save", "DIR", stress_.save, "Write each failing case there as a scenario");
    add_run_options(command, stress_.run, "-k,--case,--filter");
  }

  void add_conform() {
    CLI::App& command = add(
        "conform", "Put the driver -- APP ARGS... through a protocol's hard cases",
        [this] { return conform(conform_); }, &conform_.suite.app);
    add_text(command, "protocol", "", conform_.protocol, "The protocol")
        ->required()
        ->transform(CLI::IsMember({"3964r", "3964"}, CLI::ignore_case));
    CLI::Option* receives =
        command.add_flag("--receive-only", conform_.receive_only, "APP sends nothing back");
    command.add_flag("--send-only", conform_.send_only, "APP keeps sending telegrams of its own")
        ->excludes(receives);
    command.add_flag("--no-bcc", conform_.no_bcc, "APP speaks plain 3964");
    command.add_flag("--high-priority", conform_.high_priority, "APP has high priority");
    add_text(command, "--zvz", "DURATION", conform_.zvz, "APP's character timeout (220ms)");
    add_text(command, "--qvz", "DURATION", conform_.qvz, "APP's answer timeout (2s)");
    command.add_option("--tries", conform_.tries, "APP's tries in all (6)")
        ->check(CLI::Range(2, 255));
    command.add_option("--max-length", conform_.max_length, "APP's longest telegram (1024)")
        ->check(CLI::Range(32, 1024));
    add_text(command, "--reply", "echo|increment", conform_.reply,
             "APP sends each telegram back as it is (default), or with 1 added to each byte")
        ->transform(CLI::IsMember({"echo", "increment"}, CLI::ignore_case).description(""));
    add_text(command, "--timeout", "DURATION", conform_.timeout, "How long a case may take (20s)");
    command.add_flag("--list", conform_.list, "List the cases");
    add_suite_options(command, conform_.suite, "-k,--case");
  }

  void add_decode() {
    CLI::App& command =
        add("decode", "Explain a log of a real line", [this] { return decode(decode_); });
    add_text(command, "log", "LOG", decode_.log,
             "Hex lines, a trace or a capture; - is standard input")
        ->required();
    add_text(command, "--protocol", "NAME", decode_.protocol,
             "The protocol, if it is not to be found out");
    add_text(command, "--db1", "FILE", decode_.db1, "The PLC's DB1, for its driver and its limits");
    add_text(command, "--records", "FILE", decode_.records,
             "Show telegrams by their fields, as this file or scenario names them");
    command.add_flag("--swap", decode_.swap,
                     "TX, >, W and send mark the PLC's bytes, and not the PC's");
    command.add_flag("--json", decode_.json, "Print the result as JSON");
    add_text(command, "--save", "FILE", decode_.save,
             "Write a new scenario that answers as the logged PLC did");
  }

  void add_db1() {
    CLI::App& command = add("db1", "Check and explain a DB1", [this] { return explain_db1(db1_); });
    add_text(command, "file", "FILE", db1_.file,
             "Text, a listing or a program; - is standard input")
        ->required();
    command.add_flag("--json", db1_.json, "Print the result as JSON");
  }

  void add_program() {
    CLI::App& command = add("program", "List a STEP 5 program's blocks, and print them as AWL",
                            [this] { return list_program(program_); });
    command.add_option("files", program_.files, "S5D or AWL files")->required()->type_name("FILE");
    add_language(command, "--language", program_.language,
                 "The language of the AWL that is read and printed");
    add_language(command, "--print-in", program_.print_language, "Print in this language instead");
    add_text(command, "--block", "NAME", program_.block, "Only this block, such as FB9");
    command.add_flag("--list", program_.list, "Only the list of blocks");
    command
        .add_flag("--xref", program_.xref, "In place of the listing: where each operand is used")
        ->excludes("--block", "--list");
    command.add_flag("--offsets", program_.offsets,
                     "Print each statement's offset, as the cause of a stop names it");
  }

  void add_init() {
    CLI::App& command =
        add("init", "Write a starter scenario for a DB1", [this] { return init(init_); });
    add_text(command, "db1,--db1", "FILE", init_.db1, "DB1; by default that of a 3964R PLC");
    add_text(command, "-o,--output", "FILE", init_.output,
             "A new file, in place of standard output");
  }

  CLI::App app_{"Emulates a Siemens S5-95U PLC and its second serial interface.", "si2emu"};
  std::function<int()> chosen_;
  std::vector<std::string>* app_of_chosen_ = nullptr;  // Null if it starts none.
  ServeOptions serve_;
  ConsoleOptions console_;
  RunOptions run_;
  StressOptions stress_;
  ConformOptions conform_;
  DecodeOptions decode_;
  Db1Options db1_;
  ProgramOptions program_;
  InitOptions init_;
};

// If standard output were closed, the port could get its number, and with it all that we print.
void fill_standard_descriptors() {
  for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; ++fd) {
    if (fcntl(fd, F_GETFD) < 0) open("/dev/null", O_RDONLY);  // So that writes still fail.
  }
}

}  // namespace
}  // namespace si2emu::cli

int main(int argc, char** argv) {
  using namespace si2emu;
  ports::become_supervisor_if_asked({argv, static_cast<std::size_t>(argc)});
  guests::become_launcher_if_asked({argv, static_cast<std::size_t>(argc)});
  try {
    cli::fill_standard_descriptors();
    const int status = cli::CommandLine().run({argv + 1, argv + argc});
    const bool was_interrupted = status > cli::bad_usage;
    return cli::all_was_printed() || was_interrupted ? status : cli::bad_usage;
  } catch (const InputError& error) {
    cli::print_error(error.report(cli::palette_for(STDERR_FILENO)));
  } catch (const std::exception& error) {
    cli::print_error(std::string("si2emu: error: ") + error.what() + "\n");
  }
  return cli::bad_usage;
}
