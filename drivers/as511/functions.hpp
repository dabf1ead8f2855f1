#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "drivers/plc_access.hpp"

/// What the programmer functions do. Their handshakes are in `Server`.
namespace si2emu::drivers::as511 {

enum class Interface { si1, si2 };

/// The first byte of a frame from the PLC.
namespace reply {
inline constexpr Byte data = 0x00;
inline constexpr Byte send_block = 0x09;
inline constexpr Byte refused = 0x0D;
inline constexpr Byte armed = 0x10;
inline constexpr Byte finished = 0x12;
inline constexpr Byte failed = 0x14;
inline constexpr Byte accepted = 0x16;
}  // namespace reply

struct ShownBlock {
  BlockKey key;
  std::size_t first_word;
};

/// What the functions keep from one job to the next.
struct Session {
  PlcAccess& plc;
  std::optional<Bytes> variables;         ///< The items whose status is being shown.
  std::optional<ShownBlock> shown_block;  ///< If set, the items are statements of this block.
  BlockKey incoming_block;
  std::optional<ModeRequest> request;  ///< Carried out when the job is over.
};

struct Outcome {
  std::string meaning;
  Bytes reply;           ///< Empty if the function gives nothing back.
  bool finishes = true;  ///< The frame that says so follows.
};

struct Function {
  enum Trait : unsigned {
    only_on_si1 = 1,
    only_in_stop = 2,
    has_items = 4,
    /// The code is part of a frame, and is not accepted first.
    is_short = 8,
  };

  Byte code;
  std::string_view name;
  std::size_t parameter_bytes;  ///< At least.
  Outcome (*run)(Session& session, ByteView parameters) = nullptr;
  unsigned traits = 0;
};

/// Null for an unknown code.
const Function* find_function(Byte code);
/// Why the function cannot be had now, or else nothing.
std::string refusal_of(const Function& function, Interface interface, const PlcAccess& plc);

/// Whether these are the parameters of a block that is to be written, and cannot fit.
bool announces_too_much(const Function& function, ByteView parameters, const PlcAccess& plc);
/// The second half of writing a block, after `reply::send_block`.
Outcome take_block(Session& session, ByteView payload);

}  // namespace si2emu::drivers::as511
