#pragma once

#include <span>

#include "emulator/plc/blocks.hpp"
#include "emulator/step5/function_block.hpp"

namespace si2emu::step5 {

inline constexpr plc::BlockId watchdog_trigger{plc::BlockType::ob, 31};
inline constexpr plc::BlockId pid_controller{plc::BlockType::ob, 251};

/// A function block that is part of the firmware. Program files hold only a stub of it.
struct IntegratedBlock {
  Byte number;
  FunctionHead head;
  /// Takes the value of each parameter, in the order of the head, and changes those of the outputs.
  void (*run)(std::span<Word> values, plc::Memory& memory);
};

/// Null for any other block.
const IntegratedBlock* find_integrated(plc::BlockId id);
/// Lets a programmer see their heads.
void show_integrated_blocks(plc::Blocks& blocks);

}  // namespace si2emu::step5
