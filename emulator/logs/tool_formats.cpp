#include "emulator/logs/tool_formats.hpp"

#include <algorithm>

#include <boost/json/parse.hpp>
#include <fmt/core.h>

#include "base/text.hpp"
#include "emulator/logs/hex_run.hpp"
#include "emulator/logs/time_stamp.hpp"

namespace si2emu::logs {
namespace {

constexpr auto nowhere = std::string_view::npos;
constexpr std::size_t dump_row_width = 49;  // Sixteen bytes, in front of their text.

std::optional<std::uint64_t> number_at(std::string_view text) {
  return parse_unsigned(text.substr(0, text.find_first_not_of("0123456789")));
}

// `000001.234 TX   0000  02 41       .A`
std::optional<Entry> read_spy(std::string_view line) {
  if (line.size() < 16 || line[6] != '.' || line[10] != ' ' || line[15] != ' ' ||
      !parse_unsigned(line.substr(0, 6)))
    return std::nullopt;
  const std::string_view label = line.substr(11, 4);
  if (label.starts_with("Q-")) return Entry{};
  if (label != "TX  " && label != "RX  ") return std::nullopt;
  if (line.substr(16) == "<empty>") return Entry{};
  if (line.size() < 24 || line.substr(20, 2) != "  ") return std::nullopt;
  const std::optional<Bytes> bytes = read_only_hex(line.substr(22, dump_row_width));
  if (!bytes) return std::nullopt;
  return Entry{0, label == "TX  " ? Side::pc : Side::plc, false, find_time(line.substr(0, 10)),
               *bytes};
}

// As strace -xx writes it. Nothing for any other way.
std::optional<Bytes> read_string(std::string_view arguments) {
  const std::size_t start = arguments.find('"') + 1;
  const std::string_view inside = arguments.substr(start, arguments.find('"', start) - start);
  if (start == 0 || inside.empty()) return Bytes{};
  return inside.starts_with("\\x") ? read_only_hex(inside) : std::nullopt;
}

}  // namespace

std::optional<Entry> ToolFormats::read(std::string_view line) {
  if (line.starts_with("{\"")) return read_trace(line);
  if (std::optional<Entry> entry = read_socat(line)) return entry;
  if (std::optional<Entry> entry = read_spy(line)) return entry;
  if (std::optional<Entry> entry = read_split_call(line)) return entry;
  return read_strace(line);
}

// With threads, strace writes `7 read(3, <unfinished ...>`, and later `7 <... read resumed>"") =
// 0`.
std::optional<Entry> ToolFormats::read_split_call(std::string_view line) {
  constexpr std::string_view unfinished = " <unfinished ...>";
  constexpr std::string_view resumed = " resumed>";
  constexpr std::size_t most_threads = 1000;
  const std::size_t resumed_at = line.find(resumed);
  if (resumed_at == nowhere && !line.ends_with(unfinished)) return std::nullopt;
  const std::uint64_t thread =
      number_at(line.substr(std::min(line.find_first_not_of("[pid "), line.size()))).value_or(0);
  if (resumed_at == nowhere) {
    if (begun_calls_.size() == most_threads) begun_calls_.clear();
    line.remove_suffix(unfinished.size());
    // A write counts where it begins, since its answer may come before its end.
    if (line.find(" write(") != nowhere) {
      begun_calls_.erase(thread);
      return read_strace(fmt::format("{}) = {}", line, line.substr(line.rfind(' ') + 1)));
    }
    begun_calls_[thread] = line.substr(line.substr(0, line.find('(')).rfind(' ') + 1, 4096);
    return Entry{};
  }
  const auto begun = begun_calls_.extract(thread);
  if (begun.empty()) return Entry{};
  return read_strace(fmt::format("{}{}{}", line.substr(0, line.find("<...")), begun.mapped(),
                                 line.substr(resumed_at + resumed.size())));
}

std::optional<Entry> ToolFormats::read_trace(std::string_view line) {
  boost::system::error_code error;
  const boost::json::value event = boost::json::parse(line, error);
  if (error || !event.is_object()) return std::nullopt;
  const auto text_of = [&](std::string_view key) -> std::string_view {
    const boost::json::value* value = event.get_object().if_contains(key);
    return value != nullptr && value->is_string() ? value->get_string().subview() : "";
  };
  if (text_of("kind") == "note" || !text_of("control").empty()) return Entry{};
  // Only a line that leads to a PC can be decoded, and only one at a time.
  if (trace_line_.empty() &&
      (text_of("from") == "PC" || text_of("to") == "PC" || text_of("to").empty()))
    trace_line_ = text_of("line");
  const boost::json::value* time = event.get_object().if_contains("time");
  if (text_of("line") != trace_line_ || time == nullptr || text_of("direction").empty())
    return std::nullopt;
  const double seconds = std::clamp(time->to_number<double>(error), 0.0, 4e9);
  return Entry{0, text_of("direction") == "from_plc" ? Side::plc : Side::pc, true,
               std::chrono::duration_cast<Duration>(std::chrono::duration<double>(seconds)),
               read_only_hex(text_of("hex")).value_or(Bytes{})};
}

// `> 2024/01/31 12:00:00.000123456  length=2 from=0 to=1`, and then rows of hex.
std::optional<Entry> ToolFormats::read_socat(std::string_view line) {
  const bool is_heading =
      (line.starts_with("> ") || line.starts_with("< ")) && line.find(" length=") != nowhere;
  if (is_heading) {
    socat_bytes_left_ = number_at(line.substr(line.find(" length=") + 8)).value_or(0);
    socat_heading_ = {.from = line[0] == '>' ? Side::pc : Side::plc, .time = find_time(line)};
    // Some versions write microseconds, with three more zeros in front.
    const std::string_view decimals = line.substr(line.find('.') + 1, 9);
    const bool has_nine = decimals.size() == 9 && parse_unsigned(decimals);
    socat_has_nanoseconds_ = socat_has_nanoseconds_ || (has_nine && !decimals.starts_with("000"));
    if (std::optional<Duration>& time = socat_heading_.time;
        time && has_nine && !socat_has_nanoseconds_)
      *time += *time % 1s * 999;
    return Entry{};
  }
  if (line == "--" && socat_heading_.from) return Entry{};
  if (socat_bytes_left_ == 0 || !line.starts_with(' ')) return std::nullopt;
  std::optional<Bytes> bytes = read_only_hex(line);
  if (!bytes) bytes = read_only_hex(line.substr(0, dump_row_width));
  if (!bytes) return std::nullopt;
  socat_bytes_left_ -= std::min<std::uint64_t>(socat_bytes_left_, bytes->size());
  return Entry{0, socat_heading_.from, false, socat_heading_.time, std::move(*bytes)};
}

// `12:00:00.123456 write(3, "\x02", 1) = 1`
std::optional<Entry> ToolFormats::read_strace(std::string_view line) {
  const std::size_t bracket = line.find('(');
  const std::size_t equals = bracket == nowhere ? nowhere : line.rfind(" = ");
  if (equals == nowhere || equals < bracket) return std::nullopt;
  const std::size_t name_at = line.substr(0, bracket).rfind(' ') + 1;
  const std::string_view call = line.substr(name_at, bracket - name_at);
  const std::string_view arguments = line.substr(bracket + 1, equals - bracket);
  const std::optional<std::uint64_t> descriptor = number_at(arguments);
  const std::optional<std::uint64_t> result = number_at(line.substr(equals + 3));
  std::optional<Bytes> bytes = read_string(arguments);
  constexpr std::uint64_t most_descriptors = 1 << 16;
  if (call.starts_with("open") && result && *result < most_descriptors) {
    const std::string_view path = bytes ? chars_of(*bytes) : arguments;
    opened_[*result] = path.find("/dev/tty") != nowhere || path.find("/dev/pts") != nowhere ||
                       path.find("/dev/serial") != nowhere;
  } else if (call == "ioctl" && descriptor > 2U && *descriptor < most_descriptors &&
             arguments.find("TCSETS") != nowhere) {
    opened_[*descriptor] = true;
  } else if (call == "close" && descriptor) {
    opened_.erase(*descriptor);
    if (port_descriptor_ == descriptor) port_descriptor_.reset();
  }
  const bool writes = call == "write" || call == "sendto";
  if ((!writes && call != "read" && call != "recvfrom") || !descriptor) return Entry{};
  if (!result || *result == 0) return Entry{};
  if (!bytes) return std::nullopt;
  // A short line of text is more likely from a file in /proc.
  const bool is_short_read = *result <= 2 && !chars_of(*bytes).ends_with('\n');
  if (!is_port(*descriptor, writes || is_short_read)) return Entry{};
  has_cut_strings_ = has_cut_strings_ || bytes->size() < *result;
  bytes->resize(std::min<std::uint64_t>(bytes->size(), *result));
  return Entry{0, writes ? Side::pc : Side::plc, false, find_time(line.substr(0, name_at)),
               std::move(*bytes)};
}

// Where the log does not show what was opened, the port is the first that is used like one.
bool ToolFormats::is_port(std::uint64_t descriptor, bool is_likely) {
  const auto known = opened_.find(descriptor);
  const bool is_unknown = known == opened_.end();
  if (is_unknown ? !port_descriptor_ && descriptor > 2 && is_likely
                 : known->second && (!port_descriptor_ || !opened_.contains(*port_descriptor_)))
    port_descriptor_ = descriptor;
  return port_descriptor_ == descriptor;
}

}  // namespace si2emu::logs
