#include "emulator/devices/panel_meter/monitor.hpp"

#include <fmt/core.h>

#include "drivers/burst_reader.hpp"
#include "emulator/devices/panel_meter/message.hpp"

namespace si2emu::devices::panel_meter {
namespace {

using drivers::Level;
using drivers::Rule;
using drivers::Side;

constexpr Rule bad_request{"bad-request", Level::error, "the meter gives no answer",
                           "send Laap?* or Laapnnnnn*, with numbers in upper-case hex"};
constexpr Rule gap{"gap", Level::error, "the meter drops the request, and gives no answer",
                   "write each request in one call", true};

constexpr std::size_t longest_message = 11;

class MeterMonitor final : public drivers::Monitor {
 public:
  MeterMonitor(const drivers::LineFormat& format, drivers::MonitorListener& listener)
      : Monitor(listener),
        limit_(longest_pause + format.character_time()),
        answer_(listener, format) {}

  void heard(drivers::Character character, Time now) override {
    if (character.is_break()) return;
    answer_.add(character.value, now);
    const ByteView answer = answer_.data();
    if (character.value == end_character || answer.size() == longest_message)
      answer_.end(answer.front() == start_character &&
                  (answer.size() == longest_message || answer.size() == 6));
  }

  void sent(Byte value, bool /*follows_at_once*/, Time now) override {
    answer_.end(false);
    if (reader_.is_inside() && now - last_sent_ > limit_ && value != start_character) {
      listener_.on_finding(
          gap, fmt::format("paused for {} in a request, and the limit is {}",
                           show_duration(now - last_sent_), show_duration(longest_pause)));
      reader_.skip_rest();
    }
    last_sent_ = now;
    const RequestReader::Result result = reader_.add({value});
    if (value != start_character && request_.size() < longest_message) request_.push_back(value);
    if (!result.problem.empty())
      listener_.on_finding(bad_request, fmt::format("sent a bad request: {}", result.problem));
    if (result.request || !result.problem.empty()) {
      const bool is_sound = result.request.has_value();
      listener_.on_telegram({Side::pc, request_, is_sound, is_sound, result.problem});
      request_.clear();
    }
    if (value != start_character) return;
    request_ = {value};
    listener_.on_moment(Side::pc, drivers::Moment::begun);
  }

  void port_opened() override { reader_.clear(); }
  void finish(Time /*now*/) override { answer_.end(false); }
  bool is_idle() const override { return !reader_.is_inside() && answer_.data().empty(); }
  bool is_sending() const override { return reader_.is_inside(); }
  bool is_binary() const override { return false; }

  std::vector<drivers::Hardship> hardships() const override {
    namespace usual = drivers::hardships;
    return {usual::single_bytes(),
            usual::pauses(longest_pause / 2),
            usual::damaged_answer(),
            usual::slow_answer(drivers::means::HeldBytes{usual::slowest_answer}),
            usual::cable_out(drivers::usual_outage),
            usual::power_cycle()};
  }

 private:
  const Duration limit_;
  drivers::BurstReader answer_;
  RequestReader reader_;
  Bytes request_;
  Time last_sent_{};
};

}  // namespace

drivers::MonitorMaker monitor_for(const drivers::LineFormat& format) {
  return [format](drivers::MonitorListener& listener) {
    return std::make_unique<MeterMonitor>(format, listener);
  };
}

}  // namespace si2emu::devices::panel_meter
