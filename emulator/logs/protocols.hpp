#pragma once

#include <span>

#include "base/source.hpp"
#include "drivers/monitor.hpp"
#include "drivers/protocol.hpp"
#include "emulator/logs/entry.hpp"

namespace si2emu::logs {

/// How a log is to be read.
struct LogProtocol {
  std::string name;
  std::function<drivers::MonitorMaker(const drivers::MonitorOptions&)> monitor;
  drivers::LineFormat format;
  /// Set if its telegrams are blocks that can be found without a monitor.
  std::optional<bool> blocks_have_bcc;
  bool needs_directions = true;
  /// Set if a line without a mark of direction can be judged by itself.
  std::function<void(ByteView, drivers::MonitorListener&)> judge_line;
  std::string db1;  ///< Of a PLC whose rules can answer. Empty if there is none.
  bool has_rk512 = false;
};

// All three throw `InputError`.
LogProtocol protocol_named(const std::string& name, std::span<const Entry> sample);
LogProtocol protocol_of_db1(const SourcePtr& db1);
LogProtocol find_protocol(std::span<const Entry> sample);
/// Adds RK512 to 3964(R), if the sample has its headers.
void look_for_rk512(LogProtocol& protocol, std::span<const Entry> sample);

}  // namespace si2emu::logs
