#include "emulator/devices/cp040/image.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace si2emu::devices::cp040 {
namespace {

constexpr Byte has_offset = 0x04;

}  // namespace

void Image::put_fragment(Bytes& rest, bool is_first) {
  const auto count = static_cast<std::ptrdiff_t>(std::min(rest.size(), bytes.size() - 1));
  std::fill(std::copy_n(rest.begin(), count, bytes.begin() + 1), bytes.end(), 0);
  rest.erase(rest.begin(), rest.begin() + count);
  set_command(rest.empty() ? nibble::last : is_first ? nibble::first : nibble::after(command()));
}

Bytes Received::encode() const {
  Bytes bytes{offset ? has_offset : Byte{0}};
  append_word(bytes, data.size() + 2);
  if (offset) append_word(bytes, *offset);
  append_word(bytes, retval);
  append(bytes, data);
  return bytes;
}

std::size_t Received::encoded_size(ByteView start) {
  return (start[0] == has_offset ? 5 : 3) + std::max<std::size_t>(word_at(start, 1), 2);
}

Received Received::decode(ByteView encoded) {
  Received received;
  if (encoded[0] == has_offset) received.offset = word_at(encoded, 3);
  const ByteView rest = encoded.first(encoded_size(encoded)).subspan(received.offset ? 5 : 3);
  received.retval = word_at(rest, 0);
  received.data = to_bytes(rest.subspan(2));
  return received;
}

std::string Received::describe(const std::string& shown_data) const {
  if (retval == 0) return shown_data + (offset ? fmt::format(", at the offset {}", *offset) : "");
  const char* meaning = retval == retval::bad_length  ? "the length is 0 or above 1024"
                        : retval == retval::no_buffer ? "no buffer was free"
                        : retval == retval::damaged   ? "it was damaged"
                                                      : "not a code of the CP";
  return fmt::format("RetVal {:04X}H ({})", retval, meaning);
}

}  // namespace si2emu::devices::cp040
