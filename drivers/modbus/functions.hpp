#pragma once

#include <optional>
#include <string>

#include "base/bytes.hpp"

/// The eight functions that read and write bits and words. Every message here has two bytes or
/// more.
namespace si2emu::drivers::modbus {

enum class Exception : Byte {
  bad_function = 1,
  bad_address = 2,
  bad_value = 3,
  device_failure = 4
};

/// A slave's memory, named from the master's side. Word k is the bytes 2k and 2k + 1, and bit k is
/// bit k mod 8 of byte k / 8.
struct Areas {
  std::span<Byte> out;
  ByteView in;
};

struct Served {
  Bytes answer;
  /// The bytes of `out` that were written.
  std::size_t first_written = 0;
  std::size_t written = 0;
};

Served serve(ByteView request, const Areas& areas);
Bytes exception_for(ByteView request, Exception exception);

bool is_write(ByteView request);
bool is_exception(ByteView answer);
/// How long a message is that begins like this. Nothing for another function, or too short a start.
std::optional<std::size_t> request_length(ByteView start);
std::optional<std::size_t> answer_length(ByteView start);
/// Why the answer does not belong to the request. Empty if it does.
std::string_view find_mismatch(ByteView request, ByteView answer);

/// `slave 5: read 2 OUT words from 0`
std::string describe_request(ByteView request);
std::string describe_answer(ByteView answer);

}  // namespace si2emu::drivers::modbus
