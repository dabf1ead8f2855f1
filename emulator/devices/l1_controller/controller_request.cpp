#include "emulator/devices/l1_controller/controller_request.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

#include <fmt/core.h>

#include "base/text.hpp"
#include "drivers/l1/frame.hpp"

namespace si2emu::devices::l1_controller {
namespace {

using namespace drivers::l1;

using Command = ControllerRequest::Command;
using State = ControllerRequest::State;

enum class Operands { none, station, list, data };

// A query comes before the command whose name it begins with.
constexpr struct Syntax {
  std::string_view name;
  Command command;
  Operands operands;
  std::string_view words;
} syntaxes[] = {
    {"KS?", Command::ask_slave_number, Operands::none, "ask for the slave number"},
    {"KMU?", Command::ask_polling_list, Operands::none, "ask for the polling list"},
    {"KMA?", Command::ask_alarm_list, Operands::none, "ask for the alarm list"},
    {"KC?", Command::ask_mode, Operands::none, "ask for the mode"},
    {"KS", Command::become_slave, Operands::station, "become slave"},
    {"KMU", Command::set_polling_list, Operands::list, "set the polling list"},
    {"KMA", Command::set_alarm_list, Operands::list, "set the alarm list"},
    {"KCP", Command::polling_mode, Operands::none, "polling mode"},
    {"KCI", Command::interrupt_mode, Operands::none, "interrupt mode"},
    {"F!", Command::save, Operands::none, "save the configuration"},
    {"FC", Command::forget, Operands::none, "clear the saved configuration"},
    {"Z?", Command::ask_status, Operands::station, "ask for the status of station"},
    {"D?", Command::ask_data, Operands::station, "ask for the data of station"},
    {"D!", Command::send_data, Operands::data, "data for station"},
};

Byte byte_sum(ByteView body) { return low_byte(std::accumulate(body.begin(), body.end(), 0U)); }

// Reads from the front. Once the input has run out or is wrong, all further reads give 0.
class Reader {
 public:
  explicit Reader(ByteView received) : rest_(received) {}

  std::size_t left() const { return rest_.size(); }
  State state() const { return state_; }
  const std::string& problem() const { return problem_; }

  Byte byte() {
    if (rest_.empty() && is_reading()) state_ = State::incomplete;
    if (!is_reading()) return 0;
    const Byte value = rest_.front();
    rest_ = rest_.subspan(1);
    return value;
  }

  Byte number(std::string_view what, int min, int max) {
    const Bytes digits{byte(), byte()};
    const auto value = parse_unsigned(chars_of(digits));
    if (!value) fail(State::unreadable, fmt::format("the {} is not two digits", what));
    if (!is_reading()) return 0;
    if (static_cast<int>(*value) < min || static_cast<int>(*value) > max) {
      fail(State::refused, fmt::format("the {} {} is not from {} to {}", what, *value, min, max));
    }
    return static_cast<Byte>(*value);
  }

  void fail(State state, std::string problem) {
    if (!is_reading()) return;
    state_ = state;
    problem_ = std::move(problem);
  }

 private:
  bool is_reading() const { return state_ == State::complete || state_ == State::refused; }

  ByteView rest_;
  State state_ = State::complete;
  std::string problem_;
};

void read_operands(const Syntax& syntax, Reader& reader, ControllerRequest& request) {
  if (syntax.operands == Operands::list) {
    request.items.resize(reader.number("list's length", 0, 99));
    for (Byte& slave : request.items) slave = reader.number("slave number", 1, last_slave);
  } else if (syntax.operands != Operands::none) {
    const bool may_be_all =
        syntax.command == Command::ask_status || syntax.operands == Operands::data;
    request.station =
        reader.number("station number", 0, may_be_all ? broadcast_station : last_slave);
    request.words += fmt::format(" {}", request.station);
  }
  if (syntax.operands == Operands::data) {
    request.items.resize(reader.number("length", 0, max_length));
    request.zbe = reader.byte();
    for (Byte& value : request.items) value = reader.byte();
  }
}

}  // namespace

ControllerRequest ControllerRequest::parse(ByteView received, bool with_checksum) {
  const std::string_view text = chars_of(received);
  const auto* syntax = std::ranges::find_if(syntaxes, [&](const Syntax& s) {
    return text.starts_with(s.name) || s.name.starts_with(text);
  });
  if (syntax == std::end(syntaxes)) return {State::unreadable, "unknown command"};
  if (text.size() < syntax->name.size()) return {};

  ControllerRequest request{.words = std::string(syntax->words), .command = syntax->command};
  Reader reader(received.subspan(syntax->name.size()));
  read_operands(*syntax, reader, request);
  const Byte sum = byte_sum(received.first(received.size() - reader.left()));
  if (with_checksum && reader.byte() != sum) {
    reader.fail(State::refused, fmt::format("the checksum should be {:02X}", sum));
  }
  if (reader.byte() != control::etx) {
    reader.fail(State::unreadable,
                with_checksum ? "ETX is missing" : "ETX is missing; the checksum is off");
  }
  request.state = reader.state();
  if (request.state != State::complete) request.words = reader.problem();
  return request;
}

bool is_whole_answer(ByteView received, bool with_checksum) {
  const std::string_view text = chars_of(received);
  if (text.size() < 5) return false;
  const std::size_t count = parse_unsigned(text.substr(4, 2)).value_or(0);
  std::size_t body = 4;  // KC!P
  if (text.starts_with("KS!")) body = 5;
  if (text.starts_with("Z!")) body = text.starts_with("Z!31") ? 8 : 5;
  if (text.starts_with("KM")) body = 6 + 2 * count;
  if (text.starts_with("D!")) body = 7 + count;
  return text.size() == body + (with_checksum ? 2 : 1) && received.back() == control::etx;
}

Bytes finish_answer(Bytes body, bool with_checksum) {
  if (with_checksum) body.push_back(byte_sum(body));
  body.push_back(control::etx);
  return body;
}

}  // namespace si2emu::devices::l1_controller
