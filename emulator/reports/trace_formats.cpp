#include "emulator/reports/trace_formats.hpp"

#include <boost/json/serialize.hpp>
#include <fmt/core.h>

namespace si2emu::reports {
namespace {

using Mark = line::Character::Mark;

constexpr std::uint32_t pcap_magic = 0xA1B2C3D4;
constexpr std::uint32_t rtac_serial_link = 250;
enum RtacEvent : Byte {
  sent = 1,
  received = 2,
  framing_error = 7,
  parity_error = 8,
  line_break = 9
};

void append_long(Bytes& bytes, std::uint64_t value) {
  append_word(bytes, value >> 16);
  append_word(bytes, value);
}

void append_packet(Bytes& file, Duration time, RtacEvent type, ByteView data) {
  const auto append_time = [&] {
    append_long(file, time / 1s);
    append_long(file, time % 1s / 1us);
  };
  constexpr std::size_t rtac_header_size = 12;
  append_time();
  append_long(file, rtac_header_size + data.size());
  append_long(file, rtac_header_size + data.size());
  append_time();
  append(file, Bytes{type, 0, 0, 0});
  append(file, data);
}

std::string_view level_name(line::Level level) {
  if (level == line::Level::normal) return "normal";
  return level == line::Level::warning ? "warning" : "error";
}

std::string_view direction_name(line::Direction direction) {
  return direction == line::Direction::from_near ? "from_plc" : "to_plc";
}

std::string_view mark_name(Mark mark) {
  switch (mark) {
    case Mark::parity_error: return "parity_error";
    case Mark::framing_error: return "framing_error";
    case Mark::break_begins: return "break";
    case Mark::break_ends: return "break_end";
    case Mark::none: break;
  }
  return "";
}

std::string json_string(std::string_view text) {
  return boost::json::serialize(boost::json::string_view(escape_controls(text)));
}

}  // namespace

std::string fields_as_json(const Fields& fields) {
  using enum FieldValue::Kind;
  const auto as_string = [](std::string_view text) {
    return boost::json::serialize(boost::json::string_view(text));
  };
  std::vector<std::string> members;
  members.reserve(fields.values.size());
  for (const auto& [name, value] : fields.values) {
    members.push_back(as_string(name) + ":" +
                      (value.kind == number ? value.plain
                       : value.kind == pair ? "[" + value.plain + "]"
                       : value.kind == text ? as_string(value.plain)
                                            : R"({"hex":)" + as_string(value.plain) + "}"));
  }
  return fmt::format(R"("record":{},"fields":{{{}}})", as_string(fields.record),
                     join(members, ","));
}

// Written directly, since a JSON library would show the times as 1.146E-3.
std::string event_as_json(const line::Event& event, std::string_view scenario) {
  std::string json = fmt::format(R"({{"number":{},"time":{:.6f},"line":"{}",)", event.number,
                                 to_seconds(event.time), event.names->line);
  if (event.kind == line::Event::Kind::note) {
    json += R"("kind":"note",)";
    if (event.fields)
      json += fmt::format(R"("direction":"{}",{},)", direction_name(event.direction),
                          fields_as_json(*event.fields));
  } else {
    json +=
        fmt::format(R"("kind":"bytes","start":{:.6f},"direction":"{}","hex":"{}",)",
                    to_seconds(event.start), direction_name(event.direction), to_hex(event.bytes));
    const bool is_from_near = event.direction == line::Direction::from_near;
    json += fmt::format(R"("from":{},"to":{},)",
                        json_string(is_from_near ? event.names->near : event.names->far),
                        json_string(is_from_near ? event.names->far : event.names->near));
  }
  if (event.mark != Mark::none) json += fmt::format(R"("mark":"{}",)", mark_name(event.mark));
  if (event.tag.address) json += fmt::format(R"("address":{},)", *event.tag.address);
  if (event.is_idle()) json += R"("idle":true,)";
  if (event.rule != nullptr) json += fmt::format(R"("finding":"{}",)", event.rule->name);
  if (!scenario.empty()) json += R"("scenario":)" + json_string(scenario) + ",";
  return json + fmt::format(R"("tone":"{}","text":{}}})", level_name(event.level),
                            json_string(event.text));
}

// All in big-endian order, which readers tell from the magic number.
std::string pcap_header() {
  Bytes header;
  for (const std::uint32_t value : {pcap_magic, 0x00020004U, 0U, 0U, 0xFFFFU, rtac_serial_link})
    append_long(header, value);
  return std::string(chars_of(header));
}

std::string event_as_pcap(const line::Event& event, Duration offset) {
  if (!event.names->is_main) return "";
  const Duration time = offset + event.time.time_since_epoch();
  Bytes packets;
  if (!event.bytes.empty()) {
    append_packet(packets, time, event.direction == line::Direction::from_near ? sent : received,
                  event.bytes);
  }
  if (event.mark == Mark::parity_error) append_packet(packets, time, parity_error, {});
  if (event.mark == Mark::framing_error) append_packet(packets, time, framing_error, {});
  if (event.mark == Mark::break_begins) append_packet(packets, time, line_break, {});
  return std::string(chars_of(packets));
}

}  // namespace si2emu::reports
