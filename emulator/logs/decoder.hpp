#pragma once

#include "drivers/monitor.hpp"
#include "emulator/logs/protocols.hpp"
#include "emulator/logs/reader.hpp"

namespace si2emu::logs {

/// Where something is in a log, and whose it is.
struct Origin {
  std::uint64_t line = 0;
  std::optional<Side> side;
  std::optional<Duration> time;  ///< Since the log's beginning.
};

class DecodeListener {
 public:
  virtual ~DecodeListener() = default;
  /// First of all. Throws `InputError` to refuse the log.
  virtual void on_protocol(const LogProtocol& /*protocol*/, bool /*has_directions*/) {}
  virtual void on_telegram(const Origin& origin, const drivers::Telegram& telegram) = 0;
  virtual void on_finding(const Origin& origin, const drivers::Rule& rule,
                          const std::string& message) = 0;
};

struct DecodeSettings {
  std::string protocol;  ///< Empty if it is to be found out.
  SourcePtr db1;
  bool swaps = false;
};

struct DecodeSummary {
  std::string protocol;
  PassedOver passed_over;
  std::vector<std::string> caveats;  ///< What the log lacks, and so what was not judged.
};

/// Reads the log to its end, in bounded memory. Throws `InputError`.
DecodeSummary decode(Input& input, const DecodeSettings& settings, DecodeListener& listener);

}  // namespace si2emu::logs
