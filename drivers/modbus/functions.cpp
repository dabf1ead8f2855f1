#include "drivers/modbus/functions.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "base/text.hpp"
#include "drivers/modbus/frame.hpp"

namespace si2emu::drivers::modbus {
namespace {

constexpr Byte exception_bit = 0x80;
constexpr std::size_t head_size = 6;  // Address, function, and two words.

struct Function {
  enum class Kind { read, write_one, write_many };

  Byte code;
  Kind kind;
  bool has_words;
  bool is_in;
  std::size_t most;

  std::size_t bytes_for(std::size_t count) const { return has_words ? 2 * count : (count + 7) / 8; }
};
using Kind = Function::Kind;

constexpr Function functions[] = {
    {0x01, Kind::read, false, false, 2000},       {0x02, Kind::read, false, true, 2000},
    {0x03, Kind::read, true, false, 125},         {0x04, Kind::read, true, true, 125},
    {0x05, Kind::write_one, false, false, 1},     {0x06, Kind::write_one, true, false, 1},
    {0x0F, Kind::write_many, false, false, 2000}, {0x10, Kind::write_many, true, false, 125}};

const Function* function_of(ByteView message) {
  const auto* found = std::ranges::find(functions, message[1], &Function::code);
  return found == std::end(functions) ? nullptr : found;
}

std::size_t count_in(ByteView request, const Function& function) {
  return function.kind == Kind::write_one ? 1 : word_at(request, 4);
}

void copy_items(const Function& function, ByteView from, std::size_t first_from, std::span<Byte> to,
                std::size_t first_to, std::size_t count) {
  if (function.has_words) {
    std::ranges::copy(from.subspan(2 * first_from, 2 * count), to.subspan(2 * first_to).begin());
    return;
  }
  for (std::size_t i = 0; i < count; ++i) {
    const int bit = from[(first_from + i) / 8] >> (first_from + i) % 8 & 1;
    Byte& target = to[(first_to + i) / 8];
    target = low_byte((target & ~(1 << (first_to + i) % 8)) | bit << (first_to + i) % 8);
  }
}

std::optional<Exception> find_exception(ByteView request, const Areas& areas) {
  const Function* function = function_of(request);
  if (function == nullptr) return Exception::bad_function;
  if (request.size() != request_length(request)) return Exception::bad_value;
  const std::size_t count = count_in(request, *function);
  const bool is_bad_bit = function->kind == Kind::write_one && !function->has_words &&
                          word_at(request, 4) != 0 && word_at(request, 4) != 0xFF00;
  const bool is_bad_size =
      function->kind == Kind::write_many && request[head_size] != function->bytes_for(count);
  if (count == 0 || count > function->most || is_bad_bit || is_bad_size)
    return Exception::bad_value;
  const std::size_t size = function->is_in ? areas.in.size() : areas.out.size();
  if (function->bytes_for(word_at(request, 2) + count) > size) return Exception::bad_address;
  return std::nullopt;
}

}  // namespace

Bytes exception_for(ByteView request, Exception exception) {
  return {request[0], static_cast<Byte>(request[1] | exception_bit), static_cast<Byte>(exception)};
}

Served serve(ByteView request, const Areas& areas) {
  if (const std::optional<Exception> exception = find_exception(request, areas))
    return {exception_for(request, *exception)};
  const Function& function = *function_of(request);
  const std::size_t first = word_at(request, 2);
  const std::size_t count = count_in(request, function);
  if (function.kind == Kind::read) {
    Bytes answer{request[0], request[1], low_byte(function.bytes_for(count))};
    answer.resize(3 + function.bytes_for(count));
    copy_items(function, function.is_in ? areas.in : areas.out, first, std::span(answer).subspan(3),
               0, count);
    return {answer};
  }
  copy_items(function, request.subspan(function.kind == Kind::write_one ? 4 : head_size + 1), 0,
             areas.out, first, count);
  const std::size_t first_byte = function.has_words ? 2 * first : first / 8;
  return {to_bytes(request.first(head_size)), first_byte,
          function.bytes_for(first + count) - first_byte};
}

bool is_exception(ByteView answer) { return (answer[1] & exception_bit) != 0; }

bool is_write(ByteView request) {
  return function_of(request) != nullptr && function_of(request)->kind != Kind::read;
}

std::optional<std::size_t> request_length(ByteView start) {
  const Function* function = function_of(start);
  if (function == nullptr) return std::nullopt;
  if (function->kind != Kind::write_many) return head_size;
  return head_size + 1 + (start.size() > head_size ? start[head_size] : 0);
}

std::optional<std::size_t> answer_length(ByteView start) {
  if (is_exception(start)) return 3;
  if (function_of(start) == nullptr) return std::nullopt;
  if (is_write(start)) return head_size;
  return 3 + (start.size() > 2 ? start[2] : 0);
}

std::string_view find_mismatch(ByteView request, ByteView answer) {
  if (answer[0] != request[0]) return "it has another address";
  if ((answer[1] & ~exception_bit) != (request[1] & ~exception_bit))
    return "it has another function";
  if (answer.size() != answer_length(answer).value_or(answer.size()))
    return "its length does not fit its function";
  const Function* function = function_of(request);
  if (function == nullptr || answer[1] != request[1] || request.size() < head_size) return "";
  if (function->kind == Kind::read)
    return answer[2] == function->bytes_for(word_at(request, 4)) ? ""
                                                                 : "it has another number of bytes";
  return std::ranges::equal(answer, request.first(head_size)) ? "" : "it confirms another write";
}

std::string describe_request(ByteView request) {
  const std::string slave =
      request[0] == broadcast_address ? "all slaves" : fmt::format("slave {}", request[0]);
  const Function* function = function_of(request);
  if (function == nullptr || request.size() < head_size)
    return fmt::format("{}: function {:02X}H", slave, request[1]);
  const std::string item =
      fmt::format("{} {}", function->is_in ? "IN" : "OUT", function->has_words ? "word" : "bit");
  return fmt::format("{}: {} {} from {} on", slave, function->kind == Kind::read ? "read" : "write",
                     count_of(count_in(request, *function), item), word_at(request, 2));
}

std::string describe_answer(ByteView answer) {
  constexpr std::string_view causes[] = {"", " (no such function)", " (bad address)",
                                         " (bad count or value)", " (the slave has failed)"};
  if (is_exception(answer) && answer.size() > 2)
    return fmt::format("slave {}: exception {}{}", answer[0], answer[2],
                       causes[answer[2] < std::size(causes) ? answer[2] : 0]);
  if (is_write(answer)) return fmt::format("slave {}: written", answer[0]);
  return fmt::format("slave {}: answer of {}", answer[0],
                     count_of(std::max<std::size_t>(answer.size(), 3) - 3, "byte"));
}

}  // namespace si2emu::drivers::modbus
