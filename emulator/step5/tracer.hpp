#pragma once

#include <map>

#include "emulator/plc/address.hpp"
#include "emulator/step5/coverage.hpp"
#include "emulator/step5/interpreter.hpp"

namespace si2emu::step5 {

/// Follows a program statement by statement, but only as far and as long as somebody asks for it.
class Tracer final : public StatementObserver {
 public:
  /// So long after the last look, a block is not recorded any more.
  static constexpr Duration memory_span = 5s;

  /// One way through a block, from its start to its end.
  struct Pass {
    drivers::BlockStatus statements;  ///< By their words.
    Time ended = never;               ///< `never` while it has not.
  };

  Tracer(plc::Memory& memory, const plc::Blocks& blocks) : memory_(memory), blocks_(blocks) {}

  /// The block's last whole pass, or else the one that it is in. It also starts the recording.
  const Pass& look_at(plc::BlockId block);
  void record_all(bool on) { records_all_ = on; }
  /// After a restart, or a change of the program.
  void forget_passes();

  void watch(const plc::Address& address) { watches_.push_back({address}); }
  void unwatch_all() { watches_.clear(); }
  /// The statement that has given a watched address this value, if any has since the last call.
  std::optional<Position> take_writer(const plc::Address& address, Word value);

  void count_into(Coverage::Counters counters) { counters_ = std::move(counters); }

  /// Due before statements run. Null if nobody wants to hear of them.
  StatementObserver* prepare(Time now);
  void executed(Position position, const drivers::StatementStatus& status,
                bool ends_block) override;

 private:
  struct Recording {
    Pass last;
    Pass current;
    Word address = 0;  // Of the block, which tells whether it has been replaced.
    bool was_looked_at = true;
    Time wanted_until{};
  };
  struct Watch {
    plc::Address address;
    ByteView bytes;
    Word value = 0;
    std::optional<Position> writer;
    Word written = 0;
  };

  Recording& recording_of(plc::BlockId block);
  void record(Position position, const drivers::StatementStatus& status, bool ends_block);

  plc::Memory& memory_;
  const plc::Blocks& blocks_;
  Time now_{};
  bool records_all_ = false;
  std::map<plc::BlockId, Recording> recordings_;
  std::vector<Watch> watches_;
  Coverage::Counters counters_;
};

}  // namespace si2emu::step5
