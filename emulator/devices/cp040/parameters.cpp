#include "emulator/devices/cp040/parameters.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace si2emu::devices::cp040 {
namespace {

using drivers::Parity;
using drivers::modbus::Framing;

// Reads a record by the manual's numbers, and keeps the first byte that is out of range.
class RecordReader {
 public:
  explicit RecordReader(const Record& record) : record_(record) {}

  int byte(std::size_t number, int min = 0, int max = 0xFF) {
    return within(number, record_[number - 1], min, max);
  }
  int word(std::size_t number, int max = 0xFFFF) {
    return within(number, word_at(record_, number - 1), 0, max);
  }
  Bytes characters(std::size_t count_at) {
    return to_bytes(ByteView(record_).subspan(count_at, byte(count_at, 0, 2)));
  }
  void refuse(std::size_t number) {
    if (problem.empty()) problem = fmt::format("its byte {} is out of range", number);
  }

  std::string problem;

 private:
  int within(std::size_t number, int value, int min, int max) {
    if (value < min || value > max) refuse(number);
    return std::clamp(value, min, max);
  }

  const Record& record_;
};

drivers::LineFormat read_line(RecordReader& record) {
  constexpr Parity parities[] = {Parity::absent, Parity::odd, Parity::even, Parity::even};
  const int baud = baud_rates[record.byte(1, 0, std::size(baud_rates) - 1)];
  const int frame = record.byte(3);
  const int stop_bits = frame >> 4 & 3;
  if (stop_bits == 0 || frame >> 6 == 1) record.refuse(3);
  return {baud, 5 + (frame & 3), parities[frame >> 2 & 3], std::clamp(stop_bits, 1, 2)};
}

Duration or_three_characters(Duration time, const Parameters& parameters) {
  return time > 0s ? time : 3 * parameters.line.character_time();
}

void read_framed(RecordReader& record, Parameters& parameters) {
  parameters.pause_after_job = record.word(4) * 1ms;
  parameters.framed.char_timeout = or_three_characters(record.word(6) * 1ms, parameters);
  parameters.framed.obeys_xoff = record.byte(3) >> 6 == 3 && record.byte(15) == 1;
  parameters.lacks_duplex_for_xoff = record.byte(3) >> 6 == 3 && !parameters.framed.obeys_xoff;
  if (parameters.protocol == Protocol::ascii) {
    parameters.buffers = record.byte(8, 1, 250);
    return;
  }
  parameters.framed.start = record.characters(8);
  parameters.framed.end = record.characters(11);
}

void read_3964(RecordReader& record, Parameters& parameters) {
  parameters.pause_after_job = record.byte(4) * 20ms;
  parameters.p3964 = {.line = parameters.line,
                      .with_bcc = record.byte(2) == 0x04,
                      .high_priority = record.byte(10, 0, 1) == 1,
                      .char_timeout = or_three_characters(record.byte(5) * 20ms, parameters),
                      .ack_timeout = or_three_characters(record.byte(6) * 20ms, parameters),
                      .block_wait = or_three_characters(record.byte(7) * 20ms, parameters),
                      .connect_tries = std::max(record.byte(8), 1),
                      .send_tries = std::max(record.byte(9), 1),
                      .refuses_noise_at_once = true};
}

void read_modbus(RecordReader& record, Parameters& parameters) {
  const Framing framing = record.byte(2) % 2 == 0 ? Framing::ascii : Framing::rtu;
  const bool is_master = parameters.protocol == Protocol::modbus_master;
  const Duration automatic =
      50ms + Duration(framing == Framing::ascii ? 2926s : 5190s) / parameters.line.baud;
  const Duration wait = record.word(5, 60000) * 1ms;
  parameters.modbus = {parameters.line, framing, low_byte(record.byte(4, is_master ? 0 : 1)),
                       wait > 0s ? wait : automatic};
}

std::optional<Protocol> protocol_of(int code) {
  if (code == 0x01) return Protocol::ascii;
  if (code == 0x02) return Protocol::stx_etx;
  if (code == 0x03 || code == 0x04) return Protocol::p3964;
  if (code == 0x0A || code == 0x0B) return Protocol::modbus_master;
  if (code == 0x0C || code == 0x0D) return Protocol::modbus_slave_short;
  if (code == 0x1C || code == 0x1D) return Protocol::modbus_slave_long;
  return std::nullopt;
}

}  // namespace

std::variant<Parameters, std::string> Parameters::decode(const Record& bytes) {
  RecordReader record(bytes);
  const std::optional<Protocol> protocol = protocol_of(record.byte(2));
  if (!protocol) return "its byte 2 names no protocol";
  Parameters parameters{*protocol, read_line(record)};
  const bool is_full_duplex = record.byte(15, 0, 1) == 1;
  parameters.detects_wire_break = record.byte(16, 0, 2) == 1 && is_full_duplex;
  if (protocol == Protocol::ascii || protocol == Protocol::stx_etx) {
    read_framed(record, parameters);
  } else if (protocol == Protocol::p3964) {
    read_3964(record, parameters);
  } else {
    read_modbus(record, parameters);
  }
  if (!record.problem.empty()) return record.problem;
  return parameters;
}

}  // namespace si2emu::devices::cp040
