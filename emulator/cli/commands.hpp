#pragma once

#include <string>
#include <vector>

/// The subcommands, with their options as typed. Each gives an exit status, or throws `InputError`.
namespace si2emu::cli {

enum ExitStatus { success = 0, failure = 1, bad_usage = 2 };

inline constexpr const char* built_in_db1 =
    "DB1 RKT: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD 2 ; END";

struct TraceOptions {
  std::string json;
  std::string pcap;
};

struct ServeOptions {
  std::string file;
  std::string db1;
  std::vector<std::string> program;
  std::string language;
  std::string cycle;
  std::string device;
  std::string port;
  std::string si1;
  std::string delivery;
  std::string paper;
  std::string control = "0";
  std::string token;
  bool no_console = false;
  bool echo = false;
  bool rk512 = false;
  bool strict = false;
  bool fast = false;
  bool json = false;
  bool quiet = false;
  TraceOptions trace;
};
int serve(const ServeOptions& options);

/// What `run`, `stress` and `conform` have in common.
struct SuiteOptions {
  std::vector<std::string> command_line;  ///< As typed, up to `--`.
  std::vector<std::string> app;
  std::string port;
  std::string si1;
  std::string delivery;
  std::string open_timeout;
  bool shim = false;
  bool wine = false;
  bool dosbox = false;
  std::vector<std::string> filters;
  std::size_t jobs = 0;  ///< 0 leaves it to the command.
  std::string junit;
  std::string keep;      ///< Only `run` and `stress` have it.
  std::string coverage;  ///< Only `run` has it.
  TraceOptions trace;
  bool quiet = false;
  bool verbose = false;
};

struct RunOptions {
  std::vector<std::string> paths;
  std::string timeout;
  bool strict = false;
  bool stop_app = false;
  std::string shard;
  std::string seed;
  std::vector<std::string> variables;
  SuiteOptions suite;
};
int run(const RunOptions& options);

struct StressOptions {
  std::string length;
  std::string save;
  RunOptions run;
};
int run_stress(const StressOptions& options);

struct DecodeOptions {
  std::string log;
  std::string protocol;
  std::string db1;
  std::string records;
  std::string save;
  bool swap = false;
  bool json = false;
};
int decode(const DecodeOptions& options);

struct ConformOptions {
  std::string protocol;
  bool receive_only = false;
  bool send_only = false;
  bool no_bcc = false;
  bool high_priority = false;
  std::string zvz = "220ms";
  std::string qvz = "2s";
  std::string reply = "echo";
  std::string timeout;
  int tries = 6;
  std::size_t max_length = 1024;
  bool list = false;
  SuiteOptions suite;
};
int conform(const ConformOptions& options);

struct ConsoleOptions {
  std::string url;
  std::string token;
};
int console(const ConsoleOptions& options);

struct ProgramOptions {
  std::vector<std::string> files;
  std::string language;
  std::string print_language;
  std::string block;
  bool list = false;
  bool offsets = false;
  bool xref = false;
};
int list_program(const ProgramOptions& options);

struct InitOptions {
  std::string db1;
  std::string output;
};
int init(const InitOptions& options);

int print_schema();

struct Db1Options {
  std::string file;
  bool json = false;
};
int explain_db1(const Db1Options& options);

}  // namespace si2emu::cli
