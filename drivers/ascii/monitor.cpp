#include "drivers/ascii/monitor.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "drivers/burst_reader.hpp"
#include "drivers/driver.hpp"

namespace si2emu::drivers::ascii {
namespace {

constexpr Rule gap{
    .name = "gap",
    .severity = Level::error,
    .consequence = "the PLC ends the telegram there, and takes the rest for a new one",
    .remedy = "write each telegram in one call, with its end characters",
    .depends_on_time = true,
    .plc_shows = "KBE shows 01H"};
constexpr Rule eighth_bit{.name = "eighth-bit",
                          .severity = Level::error,
                          .consequence = "the PLC gets the character without bit 7",
                          .remedy = "send only 7-bit characters, or set the PLC to 8 data bits"};
constexpr Rule xoff_ignored{
    .name = "xoff-ignored",
    .severity = Level::warning,
    .consequence = "the input buffer overflows if the PLC's program is slow",
    .remedy = "turn XON/XOFF on for the port",
    .depends_on_time = true,
    .plc_shows = "KBE shows 05H"};

constexpr Duration time_to_obey_xoff = 200ms;

// Judges where the PC's telegrams end, and whether it obeys XOFF.
class AsciiMonitor final : public Monitor {
 public:
  AsciiMonitor(Settings settings, MonitorListener& listener)
      : Monitor(listener),
        settings_(std::move(settings)),
        end_(settings_.end_characters()),
        output_(listener, settings_.line) {}

  void heard(Character character, Time now) override {
    if (character.is_break()) return;
    if (is_flow_control(character.value)) {
      stopped_since_ = character.value == control::xon ? never : std::min(stopped_since_, now);
      return;
    }
    // Where nothing marks its end, and a log has no times, only the answer shows it.
    if (!data_.empty() && end_.empty() && settings_.length_or_end == 0 && now == last_sent_)
      end_telegram(true);
    output_.add(character.value, now);
    if (ends_telegram(output_.data())) output_.end();
  }

  void sent(Byte value, bool /*follows_at_once*/, Time now) override {
    if (value > settings_.line.data_mask())
      listener_.on_finding(eighth_bit,
                           fmt::format("sent the byte {:02X} on a line with 7 data bits", value));
    if (is_flow_control(value) || settings_.prints()) return;
    if (data_.empty()) {
      begin_telegram(now);
    } else if (is_near_limit(now - last_sent_, settings_.char_timeout)) {
      listener_.on_finding(
          rules::near_limit,
          fmt::format("paused for {} in a telegram, and ZVZ is {}", show_duration(now - last_sent_),
                      show_duration(settings_.char_timeout)));
    }
    last_sent_ = now;
    data_.push_back(value);
    if (ends_telegram(data_) ||
        data_.size() ==
            (end_.empty() && settings_.length_or_end != 0 ? settings_.length_or_end : buffer_size))
      end_telegram(true);
  }

  void port_opened() override { stopped_since_ = never; }

  void finish(Time /*now*/) override {
    output_.end();
    if (!data_.empty()) end_telegram(end_.empty());
  }

  Time deadline() const override {
    return std::min(output_.deadline(),
                    data_.empty() ? never : last_sent_ + settings_.char_timeout);
  }

  void advance(Time now) override {
    if (output_.deadline() <= now) return output_.end();
    // Where a length ends telegrams, it is usual to let ZVZ end the shorter ones.
    if (!end_.empty()) {
      listener_.on_finding(
          gap, fmt::format("sent nothing for ZVZ, which is {}, before a telegram's end {}",
                           show_duration(settings_.char_timeout), to_hex(end_)));
    }
    end_telegram(end_.empty());
  }

  bool is_idle() const override { return data_.empty() && output_.data().empty(); }
  bool is_sending() const override { return !data_.empty() && !end_.empty(); }
  bool is_binary() const override { return false; }

  std::vector<Hardship> hardships() const override {
    constexpr Hardship::Kind recoverable = Hardship::Kind::recoverable;
    std::vector<Hardship> all{
        hardships::single_bytes(),
        hardships::joined({"two-in-one-read", "two telegrams come in one read", recoverable,
                           means::JoinedRead{1s}}),
        hardships::pauses(std::min<Duration>(settings_.char_timeout / 2, 100ms))};
    if (settings_.interprets()) {
      all.push_back(
          Hardship{"xoff", "the PLC sends XOFF, and XON a second later", recoverable,
                   means::StopSending{control::xoff, control::xon, 1s}, Side::pc}
              .with_remedy("allow for the time that a write takes while XOFF holds it back"));
    }
    all.insert(all.end(), {hardships::slow_answer(means::HeldJob{hardships::slowest_answer}),
                           hardships::cable_out(usual_outage), hardships::stop(usual_outage),
                           hardships::power_cycle()});
    return all;
  }

 private:
  bool is_flow_control(Byte value) const {
    return settings_.interprets() && (value == control::xon || value == control::xoff);
  }

  bool ends_telegram(ByteView data) const {
    return !end_.empty() && chars_of(data).ends_with(chars_of(end_));
  }

  void begin_telegram(Time now) {
    output_.end();
    if (stopped_since_ != never && now - stopped_since_ > time_to_obey_xoff)
      listener_.on_finding(xoff_ignored, "began a telegram although the PLC had sent XOFF");
    listener_.on_moment(Side::pc, Moment::begun);
  }

  void end_telegram(bool is_sound) {
    listener_.on_telegram({Side::pc, data_, is_sound, true, is_sound ? "" : "without its end"});
    data_.clear();
  }

  const Settings settings_;
  const Bytes end_;
  BurstReader output_;
  Bytes data_;
  Time last_sent_{};
  Time stopped_since_ = never;
};

}  // namespace

MonitorMaker monitor_for(const Settings& settings) {
  return [settings](MonitorListener& listener) {
    return std::make_unique<AsciiMonitor>(settings, listener);
  };
}

}  // namespace si2emu::drivers::ascii
