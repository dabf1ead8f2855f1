#include "emulator/logs/reader.hpp"

#include <utility>

#include "base/source.hpp"
#include "emulator/logs/scanning.hpp"

namespace si2emu::logs {
namespace {

constexpr std::size_t capture_header_size = 24;
constexpr std::size_t packet_header_size = 16;
constexpr std::size_t serial_header_size = 12;
constexpr std::uint32_t serial_link = 250;
constexpr std::size_t text_to_learn_from = 1 << 20;

std::string without_colours(std::string_view line) {
  std::string plain;
  for (std::size_t escape = 0; (escape = line.find("\x1B[")) != std::string_view::npos;) {
    plain += line.substr(0, escape);
    line.remove_prefix(
        std::min(line.find_first_not_of("0123456789;", escape + 2), line.size() - 1) + 1);
  }
  return plain.append(line);
}

}  // namespace

void PassedOver::add(std::uint64_t line, std::string_view text) {
  if (count++ > 0 && line >= first_line) return;
  first_line = line;
  first_text = text.substr(0, 200);
}

Reader::Reader(Input& input, bool swaps) : input_(input), swaps_(swaps) {
  const std::string start(input.peek(4));
  if (start == "PK\x03\x04" || start == "\xD0\xCF\x11\xE0")
    throw InputError(input.name() + " is a spreadsheet or an archive", "save the sheet as CSV");
  if (start == "\x0A\x0D\x0D\x0A")
    throw InputError(input.name() + " is in the format pcapng", "save it as pcap");
  is_big_endian_ = start == "\xA1\xB2\xC3\xD4" || start == "\xA1\xB2\x3C\x4D";
  is_capture_ = is_big_endian_ || start == "\xD4\xC3\xB2\xA1" || start == "\x4D\x3C\xB2\xA1";
  if (!is_capture_) {
    learn_marks_ahead();
    return;
  }
  if (start.find('\x4D') != std::string::npos) capture_tick_ = 1ns;
  const std::string_view header = input.take(capture_header_size);
  if (header.size() < capture_header_size || number_at(header, 20) != serial_link)
    throw InputError(input.name() + " is no capture of a serial line",
                     "its link type must be 250, RTAC serial");
}

void Reader::learn_marks_ahead() {
  for (Text text = input_.peek_text(text_to_learn_from); !text.empty(); skip(text, "\r\n"))
    learn_marks(without_colours(take_while(text, [](char c) { return c != '\r' && c != '\n'; })),
                marks_);
}

std::uint32_t Reader::number_at(std::string_view bytes, std::size_t offset) const {
  std::uint32_t number = 0;
  for (std::size_t i = 0; i < 4; ++i)
    number = number << 8 | static_cast<Byte>(bytes[offset + (is_big_endian_ ? i : 3 - i)]);
  return number;
}

std::optional<Entry> Reader::next() {
  std::optional<Entry> entry = is_capture_ ? next_packet() : next_line();
  if (entry && entry->from && swaps_ && !entry->names_sender) entry->from = other(*entry->from);
  return entry;
}

std::optional<Entry> Reader::next_packet() {
  while (!input_.peek(1).empty()) {
    const std::string header(input_.take(packet_header_size));
    const std::size_t size = header.size() == packet_header_size ? number_at(header, 8) : 0;
    const std::string_view packet = input_.take(std::min(size, Input::max_line));
    ++packets_;
    if (size < serial_header_size || packet.size() < size) {
      passed_over_.add(packets_, "a broken packet, and all behind it");
      break;
    }
    // Our own captures have the PLC as the sender.
    const char event = packet[8];
    if ((event != 1 && event != 2) || size == serial_header_size) continue;
    const Side from = (event == 1) != swaps_ ? Side::plc : Side::pc;
    return Entry{packets_, from, true,
                 number_at(header, 0) * 1s + number_at(header, 4) * capture_tick_,
                 to_bytes(bytes_of(packet.substr(serial_header_size)))};
  }
  return std::nullopt;
}

std::optional<Entry> Reader::next_line() {
  while (const std::optional<std::string_view> line = input_.take_line()) {
    if (trim(*line).empty() || *line == "\x1A") continue;
    std::optional<Entry> entry = line->find('\x1B') == std::string_view::npos
                                     ? read_line(*line)
                                     : read_line(without_colours(*line));
    if (!entry) passed_over_.add(input_.lines_taken(), *line);
    if (!entry || entry->bytes.empty()) continue;
    entry->follows_loss = std::exchange(has_lost_bytes_, false);
    entry->line = input_.lines_taken();
    return entry;
  }
  return std::nullopt;
}

std::optional<Entry> Reader::read_line(std::string_view line) {
  if (trim(line).empty()) return Entry{};
  if (std::optional<Entry> entry = tools_.read(line)) return entry;
  HexLine hex = read_hex_line(line, marks_);
  if (hex.has_unread_hex) doubtful_lines_.add(input_.lines_taken(), line);
  has_lost_bytes_ = has_lost_bytes_ || hex.has_lost_bytes;
  std::optional<Entry> entry = std::move(hex.entry);
  if (entry && entry->from) {
    marked_ = Entry{0, entry->from, entry->names_sender, entry->time};
    mark_stood_alone_ = entry->bytes.empty();
  } else if (entry && marked_ && !entry->time && (mark_stood_alone_ || is_space(line.front()))) {
    entry = Entry{0, marked_->from, marked_->names_sender, marked_->time, std::move(entry->bytes)};
  } else {
    marked_.reset();
  }
  return entry;
}

}  // namespace si2emu::logs
