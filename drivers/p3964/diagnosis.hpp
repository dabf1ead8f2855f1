#pragma once

#include <optional>

#include "drivers/finding.hpp"
#include "drivers/p3964/block.hpp"

/// Names the slip behind bytes that are wrong.
namespace si2emu::drivers::p3964 {

inline constexpr std::string_view cut_short = "cut short";

/// For a complete block. Nothing if the sender has made no mistake.
std::optional<Diagnosis> diagnose_block(const BlockReader& block);
/// For a block that its sender seems to take for complete. `sent` are its bytes as on the line.
std::optional<Diagnosis> diagnose_unfinished(const BlockReader& block, ByteView sent);
/// For a receiver that has answered DLE while this block was still coming.
Diagnosis diagnose_early_answer(const BlockReader& block);
/// For a receiver that has answered NAK to this sound block.
Diagnosis diagnose_refusal(const BlockReader& block, bool with_bcc);
/// `wrong BCC`. Empty for a sound block.
std::string_view describe_fault(const BlockReader& block, bool is_complete);
/// `text`, `Modbus RTU`, or empty.
std::string_view guess_protocol(ByteView bytes);

}  // namespace si2emu::drivers::p3964
