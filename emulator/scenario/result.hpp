#pragma once

#include "emulator/scenario/verdict.hpp"

namespace si2emu::scenario {

struct Judgement {
  Verdict verdict;
  Evidence evidence;

  static Judgement of_bad_input(const InputError& error) {
    return {{Status::bad_input}, {.diagnostics = error.diagnostics()}};
  }
  static Judgement of_skipping(std::string reason) {
    return {{.status = Status::skipped, .skip_reason = std::move(reason)}};
  }
};

/// All that is reported of one scenario.
struct Result {
  std::string name;
  std::string id;  ///< What picks it on the command line.
  std::string path;
  Verdict verdict;
  Evidence evidence;
  Duration wall_time{};
  bool has_app = false;
};

}  // namespace si2emu::scenario
