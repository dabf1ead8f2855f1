#pragma once

#include <optional>

#include "emulator/cli/commands.hpp"
#include "emulator/cli/output_file.hpp"
#include "emulator/line/trace.hpp"

namespace si2emu::cli {

/// The files of `--trace` and `--pcap`. They follow one trace after the other.
class TraceFiles {
 public:
  /// Throws `InputError`.
  explicit TraceFiles(const TraceOptions& options);

  bool any() const { return json_ || pcap_; }
  /// The next trace begins now, and not in 1970.
  void use_real_dates() { pcap_end_ = std::chrono::system_clock::now().time_since_epoch(); }
  void follow(line::Trace& trace, std::string scenario);
  /// False if any write has failed.
  bool flush();

 private:
  std::optional<OutputFile> json_;
  std::optional<OutputFile> pcap_;
  Duration pcap_end_{};
};

}  // namespace si2emu::cli
