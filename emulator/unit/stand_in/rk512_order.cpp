#include "emulator/unit/stand_in/rk512_order.hpp"

#include <fmt/core.h>

#include "emulator/notation/values.hpp"

namespace si2emu::unit {
namespace {

using drivers::rk512::Header;
using Area = plc::Address::Area;

constexpr Range fetch_lengths{1, 4096};
constexpr Byte any_cpu = 0x0F;
constexpr Byte no_flag_bit = 0x0F;

Byte letter_of(const plc::Address& address, const Node& node) {
  switch (address.area) {
    case Area::data_block: return 'D';
    case Area::flags: return 'M';
    case Area::inputs: return 'E';
    case Area::outputs: return 'A';
    case Area::timers: return 'T';
    case Area::counters: return 'Z';
    case Area::system_data: break;
  }
  node.refuse("RK512 does not reach the system data here");
}

// The address is one of the other side, so the PLC's symbols do not apply.
void read_address(const Node& node, Header& header) {
  const plc::Address address = parse_address(node, {});
  const bool is_block = address.area == Area::data_block;
  if (!is_block && !header.is_fetch())
    node.refuse("SEND writes only to a data block", "write for example DB5.DW1");
  if (address.width == plc::Address::Width::bit || (is_block && address.size() != 2))
    node.refuse("a job begins at a data word, a byte, a timer or a counter");
  if (is_block && address.offset / 2 > 0xFF) node.refuse("a job begins at DW255 at the latest");
  header.type = letter_of(address, node);
  header.address = static_cast<Word>(address.block << 8 | address.offset / header.unit());
}

void read_flag(const Node& node, Header& header) {
  const plc::Address flag = parse_address(node, {});
  if (flag.area != Area::flags || flag.width != plc::Address::Width::bit ||
      flag.offset == Header::no_flag)
    node.refuse("a coordination flag is one of M0.0 to M254.7");
  header.flag_byte = static_cast<Byte>(flag.offset);
  header.flag_bit = static_cast<Byte>(flag.bit);
  header.cpu = 0;
}

void read_fetch_options(const Node& node, const Vocabulary& vocabulary, Rk512Order& order) {
  const Node* length = node.find("length");
  const Node* expect = node.find("expect");
  if (expect != nullptr) order.expected = Pattern::parse(*expect, vocabulary.records);
  std::size_t size = order.expected ? order.expected->least_size() : order.header.unit();
  if (length != nullptr) size = parse_number(*length, fetch_lengths);
  if (expect != nullptr && ((order.expected->is_open() ? size < order.expected->least_size()
                                                       : size != order.expected->least_size()) ||
                            size == 0 || size > fetch_lengths.max))
    expect->refuse(
        fmt::format("this must be as many bytes as are fetched, from 1 to {}", fetch_lengths.max));
  if (size % order.header.unit() != 0)
    (length != nullptr ? length : expect)
        ->refuse("this area has words, so the number of bytes must be even");
  order.header.length = static_cast<Word>(size / order.header.unit());
  if (const Node* into = node.find("into")) {
    order.into =
        Assignment{.address = parse_address(*into, *vocabulary.symbols), .span = into->span};
    if (order.into->address.width == plc::Address::Width::bit)
      into->refuse("a bit is 0 or 1, not bytes");
  }
  if (const Node* error = node.find("error"); error != nullptr && (order.expected || order.into))
    error->refuse("a job that is refused brings no data", "give only its 'length'");
}

}  // namespace

Keys Rk512Order::options(bool is_send) {
  Keys keys{{"flag", shape::text(), "The other side's coordination flag, such as M10.0."},
            {"error", shape::code(), "The error number with which it must be refused."}};
  if (is_send) {
    keys.push_back({"data", Template::shape(), "The bytes to send.", true});
    return keys;
  }
  keys.push_back({"length", shape::number(fetch_lengths), "How many bytes to fetch."});
  keys.push_back({"expect", Pattern::shape(), "The bytes that must come."});
  keys.push_back({"into", shape::text(), "The address at which the PLC stores them."});
  return keys;
}

Rk512Order Rk512Order::parse(const Node& node, const Vocabulary& vocabulary, RequestKind request) {
  const Node* send = node.find(send_key);
  const Node& address = send != nullptr ? *send : *node.find(fetch_key);
  Rk512Order order{.header = {.command = send != nullptr ? Header::send : Header::fetch,
                              .flag_byte = Header::no_flag,
                              .flag_bit = no_flag_bit,
                              .cpu = any_cpu},
                   .span = address.span};
  read_address(address, order.header);
  if (const Node* flag = node.find("flag")) read_flag(*flag, order.header);
  if (const Node* error = node.find("error"))
    order.error = drivers::rk512::Error{parse_error_number(*error)};
  if (send == nullptr) {
    read_fetch_options(node, vocabulary, order);
  } else if (const Node* data = node.find("data")) {
    order.data = Template::parse(*data, vocabulary, request);
  } else {
    send->refuse("there is nothing to send", "add for example 'data: 12 34'");
  }
  return order;
}

Byte parse_error_number(const Node& node) {
  const Byte number = parse_code(node);
  if (number == 0) node.refuse("0 is no error");
  return number;
}

}  // namespace si2emu::unit
