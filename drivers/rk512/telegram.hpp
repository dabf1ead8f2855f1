#pragma once

#include <string>

#include "base/bytes.hpp"
#include "base/time.hpp"

/// RK512 puts a header in front of the data of a 3964(R) block. One side sends a command, and the
/// other a reaction.
namespace si2emu::drivers::rk512 {

inline constexpr std::size_t header_size = 10;
inline constexpr std::size_t short_header_size = 4;  ///< Of a continuation, and of a reaction.
inline constexpr std::size_t max_data = 128;         ///< In one telegram.

/// A telegram's first byte.
inline constexpr Byte first_part = 0x00;
inline constexpr Byte further_part = 0xFF;

enum class Error : Byte {
  none = 0x00,
  cpu_stopped = 0x0A,
  bad_address = 0x0C,
  bad_type = 0x10,
  bad_job = 0x12,
  bad_block = 0x14,
  bad_command = 0x16,
  not_ready = 0x2A,
  locked = 0x32,
  bad_length = 0x34,
  out_of_step = 0x36,
};

/// `14H (the data block is missing or too short)`
std::string describe(Error error);

/// How long the active side waits for a reaction, and the passive side for the next part.
Duration reaction_time(int baud);

struct Header {
  static constexpr Byte send = 'A';
  static constexpr Byte send_to_dx = 'O';
  static constexpr Byte fetch = 'E';
  static constexpr Byte no_flag = 0xFF;

  Byte command;
  Byte type;     ///< The letter of an area. In a SEND it tells only where the data has come from.
  Word address;  ///< In a data block, its number and then the word's.
  Word length;   ///< Of the whole job, in the type's unit.
  Byte flag_byte;
  Byte flag_bit;
  Byte cpu;

  /// The telegram must have `header_size` bytes.
  static Header read(ByteView telegram);

  Bytes write() const;

  bool is_fetch() const { return command == fetch; }
  bool has_known_command() const { return command == send || command == send_to_dx || is_fetch(); }
  /// The periphery, the system data and absolute addresses are not.
  bool is_served() const;
  /// The bytes in one unit. 0 for an unknown type.
  std::size_t unit() const;
  /// The bytes of the whole job.
  std::size_t size() const { return length * unit(); }
  bool names_dx() const { return command == send_to_dx || type == 'X'; }
  bool names_block() const { return !is_fetch() || type == 'D' || type == 'X'; }
  /// `FETCH DB5.DW1-2`. The command must be known.
  std::string describe() const;
};

/// What a telegram is, by its first bytes alone.
enum class Role { command, continuation, reaction, unknown };
Role role_of(ByteView telegram);
/// `FETCH DB5.DW1-2`, `reaction`. Empty if it is none of RK512's.
std::string describe(ByteView telegram);

/// What is wrong with a reaction to the part of a job that begins at `done`. Empty if nothing is.
/// An error number is no fault of the reaction.
std::string find_flaw(ByteView reaction, const Header& job, std::size_t done);

}  // namespace si2emu::drivers::rk512
