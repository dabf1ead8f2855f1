#pragma once

#include "emulator/ports/port.hpp"

namespace si2emu::ports {

/// A real adapter, kept at the PLC's format. Its errors and BREAK reach the PLC. If it is
/// unplugged, it is opened again when it is back.
std::unique_ptr<Port> open_serial(EventLoop& loop, const std::string& device,
                                  PortListener& listener);

/// How many of each an adapter has seen.
struct LineErrors {
  int breaks = 0;
  int framing = 0;
  int parity = 0;
};

/// Undoes the terminal driver's PARMRK: FF FF is FF, and FF 00 X is a damaged X. BREAK looks like a
/// damaged 00, so only the adapter's counts tell what has happened.
class MarkedInput {
 public:
  explicit MarkedInput(LineErrors counts = {}) : explained_(counts) {}

  /// Where the counts do not tell, a damaged 00 is BREAK and anything else a parity error.
  void decode(ByteView bytes, const LineErrors& counts, PortListener& listener);

 private:
  drivers::Character::Mark explain(Byte value, const LineErrors& counts);

  LineErrors explained_;
  std::size_t marks_seen_ = 0;
};

}  // namespace si2emu::ports
