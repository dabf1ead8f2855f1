#include "emulator/devices/panel_meter/message.hpp"

#include <fmt/core.h>

#include "base/text.hpp"

namespace si2emu::devices::panel_meter {
namespace {

constexpr std::size_t longest_request = 10;
constexpr int value_bits = 20;

std::optional<int> read_hex(std::string_view digits) {
  const std::optional<std::uint64_t> value = parse_unsigned(digits, 16);
  if (!value || to_upper(digits) != digits) return std::nullopt;
  return static_cast<int>(*value);
}

// `text` is what stands between the start and the end character.
RequestReader::Result parse_request(std::string_view text) {
  const bool is_read = text.size() == 4 && text.back() == '?';
  if (!is_read && text.size() != 8) return {.problem = "it is neither a read nor a write"};
  const std::optional<int> address = read_hex(text.substr(0, 2));
  const std::optional<int> value = is_read ? 0 : read_hex(text.substr(3));
  if (!address || !value) return {.problem = "a number is not in upper-case hex"};
  if (text[2] < ':' || text[2] > 'p') return {.problem = "there is no such parameter"};
  Request request{*address, text[2]};
  if (!is_read)
    request.value = *value < 1 << (value_bits - 1) ? *value : *value - (1 << value_bits);
  return {request};
}

}  // namespace

std::string Answer::describe() const {
  if (!refusal) return std::to_string(value);
  switch (*refusal) {
    case Refusal::bad_value: return "bad value";
    case Refusal::read_only: return "read only";
    case Refusal::over_range: return "over range";
    case Refusal::under_range: return "under range";
    case Refusal::sensor_break: break;
  }
  return "sensor break";
}

std::string encode(const Request& request, const Answer& answer) {
  const int number = answer.refusal ? static_cast<int>(*answer.refusal) : answer.value;
  const bool has_number = request.parameter != identify || answer.refusal;
  return fmt::format("L{:02X}{}{}{}*", request.address, request.parameter,
                     has_number ? fmt::format("{:05X}", number & ((1 << value_bits) - 1)) : "",
                     answer.refusal ? 'N' : 'A');
}

RequestReader::Result RequestReader::add(drivers::Character character) {
  if (character.mark != drivers::Character::Mark::none) return drop("a character is damaged");
  if (character.value == start_character) {
    const bool was_inside = is_inside();
    text_ = start_character;
    is_skipping_ = false;
    return {.problem = was_inside ? "the next one has begun before its end" : ""};
  }
  if (is_inside()) text_ += static_cast<char>(character.value);
  if (character.value != end_character)
    return text_.size() < longest_request ? Result{} : drop("it has no end character");
  const Result result = is_inside()
                            ? parse_request(std::string_view(text_).substr(1, text_.size() - 2))
                            : drop("it does not begin with L");
  clear();
  is_skipping_ = false;
  return result;
}

void RequestReader::skip_rest() {
  clear();
  is_skipping_ = true;
}

RequestReader::Result RequestReader::drop(std::string_view problem) {
  const bool was_told = is_skipping_;
  skip_rest();
  return {.problem = was_told ? "" : problem};
}

}  // namespace si2emu::devices::panel_meter
