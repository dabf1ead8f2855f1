#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/bytes.hpp"

namespace si2emu::drivers {

/// A block as a programmer names it: the type code of its header, and its number.
struct BlockKey {
  Byte type = 0;
  Byte number = 0;
};

/// Where things are in memory.
struct MemoryLayout {
  Word inputs, outputs, flags, timers, counters, system_data;
  Word ram_start, ram_end, first_free;
};

/// What was so just after a statement had run.
struct StatementStatus {
  Word address = 0;  ///< Of the statement.
  bool rlo = false;
  Word accu1 = 0;
  Word accu2 = 0;
  std::optional<Word> operand;  ///< Its value, as the statement sees it.
  Word cell = 0;                ///< The whole byte or word in which the operand is.
};
/// An entry is empty if its statement has not run.
using BlockStatus = std::vector<std::optional<StatementStatus>>;

enum class ModeRequest { stop, start, overall_reset };

/// The little of a PLC that a driver may reach on behalf of the far end.
class PlcAccess {
 public:
  virtual ~PlcAccess() = default;

  virtual bool is_running() const = 0;
  /// The PLC acts once the driver has returned, since a start replaces the driver.
  virtual void request(ModeRequest request) = 0;

  virtual MemoryLayout layout() const = 0;
  // Both stop at the end of memory.
  virtual Bytes read(Word address, std::size_t size) = 0;
  virtual void write(Word address, ByteView bytes) = 0;

  /// Where the list of the addresses of this type's blocks is, or 0 if there is no such type.
  virtual Word block_list(Byte type) const = 0;
  /// The address of the block's body, or 0.
  virtual Word block_address(BlockKey key) const = 0;
  /// With its header. False if there is no room, or no such type.
  virtual bool store_block(BlockKey key, ByteView block) = 0;
  virtual void delete_block(BlockKey key) = 0;
  virtual void compress() = 0;
  /// Of the block's last pass, for each statement from that word of its body on. Passes are
  /// recorded only from the first call on, and while calls keep coming.
  virtual BlockStatus block_status(BlockKey key, std::size_t first_word) = 0;

  // In the user's terms, for the trace: `DB10.DW0-3`, `PB7`.
  virtual std::string name_of(Word address, std::size_t size) const = 0;
  virtual std::string name_of(BlockKey key) const = 0;
};

}  // namespace si2emu::drivers
