#include "emulator/line/probe.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "emulator/line/channel.hpp"

namespace si2emu::line {
namespace {

constexpr std::size_t excerpt_length = 6;

std::vector<Event> latest_events(const Trace& trace, const std::string& line) {
  std::vector<Event> excerpt;
  std::size_t lines = 0;
  for (std::size_t left = trace.events().size(); left > 0; --left) {
    const Event& event = trace.events()[left - 1];
    if (event.names->line != line) continue;
    if (event.kind == Event::Kind::note && event.level == Level::normal) continue;
    if (excerpt.empty() || !is_same_run(event, excerpt.back())) ++lines;
    if (lines > excerpt_length) break;
    excerpt.push_back(event);
  }
  std::ranges::reverse(excerpt);
  return fold_stray_bytes(excerpt);
}

}  // namespace

std::string Finding::consequence() const {
  if (!own_consequence.empty()) return own_consequence;
  const std::string text = drivers::for_device(rule->consequence, device);
  return device.empty() && !rule->plc_shows.empty() ? fmt::format("{}; {}", text, rule->plc_shows)
                                                    : text;
}

Time Probe::now() const { return cable_.clock; }

void Probe::set_monitor(const drivers::MonitorMaker& make) {
  if (is_fixed_) return;
  monitor_ = make ? make(*this) : nullptr;
  is_watching_ = monitor_ && is_present_;
  // The far end may be in the middle of a telegram.
  if (monitor_ && last_sent_ != Time{}) monitor_->lose_track();
}

void Probe::fix_monitor(const drivers::MonitorMaker& make) {
  set_monitor(make);
  is_fixed_ = true;
}

void Probe::set_subject(std::string subject) {
  is_present_ = !subject.empty();
  is_watching_ = monitor_ && is_present_;
  if (is_present_) subject_ = std::move(subject);
  judges_rest_ = false;
}

void Probe::port_opened(Duration time_to_settle) {
  settled_at_ = now() + time_to_settle;
  if (monitor_) monitor_->port_opened();
}

void Probe::input_emptied() {
  if (monitor_) monitor_->input_emptied();
}

void Probe::port_closed() {
  judges_rest_ = true;
  if (monitor_) monitor_->port_closed(now());
}

void Probe::sent(Byte value, bool follows_at_once) {
  last_sent_ = now();
  settled_at_ = {};
  // What a client has written before it left is still its own.
  if (monitor_ && (is_present_ || judges_rest_)) monitor_->sent(value, follows_at_once, now());
}

std::size_t Probe::storable(drivers::Side from, ByteView bytes, Duration spacing) const {
  if (judges_rest_ || now() < settled_at_) return 0;
  return is_watching_ ? monitor_->storable(from, bytes, spacing) : bytes.size();
}

void Probe::store(drivers::Side from, ByteView bytes, Time last) {
  if (from == drivers::Side::pc) last_sent_ = last;
  if (is_watching_) monitor_->store(from, bytes, last);
}

void Probe::excuse() {
  is_excused_ = true;
  if (monitor_) monitor_->lose_track();
}

void Probe::finish(bool has_seen_all) {
  if (monitor_ && judges_rest_ && has_seen_all && monitor_->is_sending())
    on_finding(drivers::rules::unfinished_telegram, "closed the port in the middle of a telegram");
  if (monitor_) monitor_->finish(now());
  note_findings();
}

void Probe::advance(Time now) {
  if (unnoted_.empty()) monitor_->advance(now);
  note_findings();
}

void Probe::on_finding(const drivers::Rule& rule, std::string deed) {
  if (is_excused_) return;
  Finding finding =
      make_finding(rule, subject_ + " " + drivers::for_device(deed, cable_.names->device()));
  if (!admits || admits(finding)) unnoted_.push_back(std::move(finding));
}

void Probe::report(const drivers::Rule& rule, std::string message) {
  unnoted_.push_back(make_finding(rule, std::move(message)));
}

Finding Probe::make_finding(const drivers::Rule& rule, std::string message) const {
  return {.rule = &rule,
          .message = std::move(message),
          .time = now(),
          .device = cable_.names->device()};
}

void Probe::note_findings() {
  for (Finding& finding : std::exchange(unnoted_, {})) {
    const drivers::Rule& rule = *finding.rule;
    std::string text = "finding " + finding.summary();
    const auto known = std::ranges::find_if(
        findings_, [&](const Finding& one) { return one.rule->name == rule.name; });
    if (known == findings_.end()) {
      cable_.trace.close_paused();
      finding.excerpt = latest_events(cable_.trace, cable_.names->line);
      findings_.push_back(std::move(finding));
    } else {
      ++known->count;
    }
    cable_.trace.note(now(), cable_.names, text, rule.severity, &rule);
  }
}

void Probe::on_telegram(const drivers::Telegram& telegram) {
  if (telegram.is_sound && telegram.is_accepted) is_excused_ = false;
  if (telegram.is_accepted) ++telegrams_;
  for (ProbeListener* listener : listeners_) listener->on_telegram(telegram);
}

void Probe::on_moment(drivers::Side from, drivers::Moment moment) {
  for (ProbeListener* listener : listeners_) listener->on_moment(from, moment);
}

}  // namespace si2emu::line
