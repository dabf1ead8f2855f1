#pragma once

#include <span>

#include "drivers/monitor.hpp"
#include "drivers/p3964/block.hpp"
#include "emulator/logs/entry.hpp"

namespace si2emu::logs {

/// Whether the bytes are one 3964R block with a right BCC, with or without STX in front.
bool is_whole_block(ByteView bytes);

/// Finds 3964(R) blocks in a log that no monitor can follow, because it lacks the directions or the
/// handshake.
class BlockScanner {
 public:
  /// What the log has in front of each block.
  enum class Lead { nothing, stx, stx_and_dle };

  /// Its telegrams are all from `Side::pc`, as a monitor's are from the station that it watches.
  BlockScanner(Lead lead, bool with_bcc, drivers::MonitorListener& listener)
      : lead_(lead), with_bcc_(with_bcc), listener_(listener), block_(with_bcc) {}

  /// The one that explains most of the sample.
  static Lead find_lead(std::span<const Entry> sample, bool with_bcc);

  static std::size_t count_sound_blocks(std::span<const Entry> sample, bool with_bcc);

  void add(ByteView line);
  void finish() {
    end_strays();
    end_block(false);
  }

 private:
  enum class State { between, after_stx, in_block };

  void add(Byte value);
  bool completes_block(ByteView line) const;
  void end_strays();
  void end_block(bool is_complete);

  const Lead lead_;
  const bool with_bcc_;
  drivers::MonitorListener& listener_;
  State state_ = State::between;
  drivers::p3964::BlockReader block_;
  Bytes tail_;
  Bytes stray_;
  bool has_whole_lines_ = false;
};

}  // namespace si2emu::logs
