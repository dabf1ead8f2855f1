#include "drivers/modbus/frame.hpp"

#include <algorithm>
#include <numeric>

#include "base/crc.hpp"
#include "base/text.hpp"

namespace si2emu::drivers::modbus {
namespace {

constexpr std::size_t longest_ascii_frame = 1 + 2 * (longest_message + 1) + 2;

Byte lrc_of(ByteView message) {
  return low_byte(-std::accumulate(message.begin(), message.end(), 0U));
}

Bytes with_checksum(ByteView message, Framing framing) {
  Bytes bytes = to_bytes(message);
  if (framing == Framing::rtu) {
    const Word crc = crc16(message);
    append(bytes, Bytes{low_byte(crc), high_byte(crc)});
  } else {
    bytes.push_back(lrc_of(message));
  }
  return bytes;
}

Bytes as_on_line(Bytes bytes, Framing framing) {
  if (framing == Framing::rtu) return bytes;
  const std::string text = ":" + without_spaces(to_hex(bytes)) + "\r\n";
  return to_bytes(bytes_of(text));
}

}  // namespace

Bytes encode_frame(ByteView message, Framing framing) {
  return as_on_line(with_checksum(message, framing), framing);
}

Bytes encode_bad_frame(ByteView message, Framing framing, const DataEdit& edit) {
  Bytes bytes = with_checksum(message, framing);
  if (edit) {
    Bytes changed = to_bytes(message);
    edit(changed);
    std::ranges::copy(changed, bytes.begin());
  } else {
    bytes.back() ^= 0x55;
  }
  return as_on_line(std::move(bytes), framing);
}

void transmit_frame(Link& link, ByteView message, Framing framing, std::string meaning) {
  if (const std::optional<FaultDetails> other = link.take_fault(ProtocolFault::other_data)) {
    Bytes changed = to_bytes(message);
    other->edit(changed);
    return link.transmit(encode_frame(changed, framing), "another message in place of: " + meaning,
                         Level::warning);
  }
  const std::optional<FaultDetails> spoiling = link.take_fault(ProtocolFault::wrong_checksum);
  const bool is_spoiled = spoiling.has_value();
  const bool is_cut = !is_spoiled && link.fault_due(ProtocolFault::cut_block);
  Bytes frame = is_spoiled ? encode_bad_frame(message, framing, spoiling->edit)
                           : encode_frame(message, framing);
  if (is_cut) frame.resize(frame.size() / 2);
  meaning += is_spoiled ? ", checksum wrong" : is_cut ? ", cut short" : "";
  link.transmit(frame, meaning, is_spoiled || is_cut ? Level::warning : Level::normal);
}

Duration pause_that_ends_frame(Framing framing, const LineFormat& format) {
  if (framing == Framing::ascii) return 1s;
  return format.baud > 19200 ? 1750us : format.character_time() * 7 / 2;
}

bool FrameReader::add(Character character) {
  is_damaged_ = is_damaged_ || character.mark != Character::Mark::none;
  if (++characters_ <= longest_ascii_frame) kept_.push_back(character.value);
  return framing_ == Framing::ascii && character.is(control::lf);
}

bool FrameReader::is_too_long() const {
  return characters_ > (framing_ == Framing::rtu ? longest_frame : longest_ascii_frame);
}

FrameReader::Frame FrameReader::peek() const {
  if (is_damaged_) return {kept_, Problem::damaged};
  if (is_too_long()) return {kept_, Problem::too_long};
  return framing_ == Framing::rtu ? decode_rtu() : decode_ascii();
}

FrameReader::Frame FrameReader::take() {
  Frame frame = peek();
  *this = FrameReader(framing_);
  return frame;
}

FrameReader::Frame FrameReader::decode_rtu() const {
  if (kept_.size() < 4) return {kept_, Problem::incomplete};
  Frame frame{{kept_.begin(), kept_.end() - 2}};
  if (crc16(kept_) == 0) return frame;
  frame.problem = Problem::wrong_checksum;
  frame.has_swapped_crc = crc16(frame.message) == word_at(kept_, kept_.size() - 2);
  return frame;
}

FrameReader::Frame FrameReader::decode_ascii() const {
  std::string_view text = chars_of(kept_);
  if (!text.starts_with(':')) return {kept_, Problem::wrong_start};
  if (!text.ends_with("\r\n") || text.size() < 9 || text.size() % 2 == 0)
    return {kept_, Problem::incomplete};
  Frame frame;
  for (text = text.substr(1, text.size() - 3); !text.empty(); text.remove_prefix(2)) {
    const std::string_view pair = text.substr(0, 2);
    const std::optional<std::uint64_t> value = parse_unsigned(pair, 16);
    if (!value || to_upper(pair) != pair) return {kept_, Problem::wrong_checksum};
    frame.message.push_back(low_byte(*value));
  }
  if (lrc_of(frame.message) != 0) frame.problem = Problem::wrong_checksum;
  frame.message.pop_back();
  return frame;
}

std::string_view describe(FrameReader::Problem problem) {
  switch (problem) {
    case FrameReader::Problem::damaged: return "a character is damaged";
    case FrameReader::Problem::too_long: return "it is too long";
    case FrameReader::Problem::incomplete: return "it is incomplete";
    case FrameReader::Problem::wrong_checksum: return "its checksum is wrong";
    case FrameReader::Problem::wrong_start: return "it does not begin with a colon";
    case FrameReader::Problem::none: break;
  }
  return "";
}

}  // namespace si2emu::drivers::modbus
