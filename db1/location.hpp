#pragma once

#include <array>
#include <optional>
#include <string>

#include "base/bytes.hpp"

namespace si2emu::db1 {

/// Where a mailbox, a coordination byte, a parameter set or the clock begins.
struct Location {
  enum class Area : Byte { flags = 'M', data_block = 'D', inputs = 'E', outputs = 'A' };

  Area area = Area::flags;
  Byte number = 0;  ///< Of the byte or the data block.
  Byte word = 0;    ///< Within the data block.

  bool in_data_block() const { return area == Area::data_block; }
  bool in_image() const { return area == Area::inputs || area == Area::outputs; }
  /// In bytes from the start of the area.
  std::size_t offset() const { return in_data_block() ? 2 * word : number; }
  /// `MB100`, `DB203.DW0`
  std::string name() const;

  /// The three bytes that stand for it in the system data.
  std::array<Byte, 3> encode() const { return {static_cast<Byte>(area), number, word}; }
  /// Only the clock can be in a process image.
  static std::optional<Location> decode(ByteView three_bytes, bool may_be_in_image = false) {
    const Location named{static_cast<Area>(three_bytes[0]), three_bytes[1], three_bytes[2]};
    if (named.area == Area::flags || (may_be_in_image && named.in_image()))
      return Location{named.area, named.number};
    if (named.in_data_block() && named.number >= 2) return named;
    return std::nullopt;
  }

  bool operator==(const Location&) const = default;
};

/// System data words 46-63, which hold the interface's configuration (appendix B of the manual).
namespace system_data {

inline constexpr int first_word = 46;
inline constexpr int last_word = 63;
inline constexpr std::size_t size = 2 * (last_word - first_word + 1);

// All offsets are in bytes from the start of word 46.
constexpr std::size_t high(int word) { return 2 * static_cast<std::size_t>(word - first_word); }
constexpr std::size_t low(int word) { return high(word) + 1; }

inline constexpr std::size_t driver_number = high(46);
inline constexpr std::size_t driver_error = low(46);
inline constexpr std::size_t parameter_set = high(48);
inline constexpr std::size_t mode = low(55);
inline constexpr std::size_t programmer_number = high(57);
inline constexpr std::size_t slave_number = low(57);

struct MailboxTable {
  std::size_t send_mailbox;
  std::size_t receive_mailbox;
  std::size_t kbs;
  std::size_t kbe;
};
inline constexpr MailboxTable driver_mailboxes{low(49), high(51), low(52), high(54)};
inline constexpr MailboxTable l1_mailboxes{high(61), low(62), low(59), high(58)};

}  // namespace system_data
}  // namespace si2emu::db1
