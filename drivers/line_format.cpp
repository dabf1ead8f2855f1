#include "drivers/line_format.hpp"

#include <fmt/core.h>

#include "base/text.hpp"

namespace si2emu::drivers {
namespace {

constexpr Word first_baud_code = 2;
constexpr struct {
  int baud;
  Duration min_char_timeout;
} speeds[] = {{200, 510ms}, {300, 310ms}, {600, 170ms}, {1200, 90ms},
              {2400, 50ms}, {4800, 30ms}, {9600, 20ms}};

// Table 3.6.
constexpr struct {
  Word code;
  int data_bits;
  bool has_parity;
  int stop_bits;
} frames[] = {{0, 7, true, 2}, {1, 8, true, 1},  {2, 8, false, 2}, {3, 7, false, 2},
              {4, 7, true, 1}, {5, 8, false, 1}, {7, 7, true, 2},  {8, 8, true, 1}};

}  // namespace

std::string_view parity_name(Parity parity) {
  switch (parity) {
    case Parity::even: return "even";
    case Parity::odd: return "odd";
    case Parity::mark:
    case Parity::unchecked: return "mark";
    case Parity::space: return "space";
    case Parity::absent: break;
  }
  return "no";
}

std::optional<LineFormat> LineFormat::decode(ByteView parameter_set) {
  const auto speed = static_cast<std::size_t>(word_at(parameter_set, 0) - first_baud_code);
  const Word parity = word_at(parameter_set, 2);
  if (speed >= std::size(speeds) || parity > static_cast<Word>(Parity::unchecked)) {
    return std::nullopt;
  }
  for (const auto& frame : frames) {
    if (frame.code != word_at(parameter_set, 4)) continue;
    return LineFormat{speeds[speed].baud, frame.data_bits,
                      frame.has_parity ? static_cast<Parity>(parity) : Parity::absent,
                      frame.stop_bits};
  }
  return std::nullopt;
}

Duration LineFormat::character_time() const {
  const int bits = 1 + data_bits + (parity == Parity::absent ? 0 : 1) + stop_bits;
  return Duration(1s) * bits / baud;
}

Duration LineFormat::min_char_timeout() const {
  for (const auto& speed : speeds) {
    if (speed.baud >= baud) return speed.min_char_timeout;
  }
  return {};
}

std::string LineFormat::name() const {
  return fmt::format("{} {}{}{}", baud, data_bits, to_upper(parity_name(parity)).front(),
                     stop_bits);
}

std::string LineFormat::in_words() const {
  return fmt::format("{} baud, {} data bits, {}, {}", baud, data_bits,
                     parity == Parity::unchecked ? "a parity bit that is sent as 1 and not checked"
                                                 : fmt::format("{} parity", parity_name(parity)),
                     count_of(stop_bits, "stop bit"));
}

}  // namespace si2emu::drivers
