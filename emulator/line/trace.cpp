#include "emulator/line/trace.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace si2emu::line {

std::string Names::sender(Direction direction) const {
  const std::string& label = direction == Direction::from_near ? near : far;
  return label == to_upper(label) ? "the " + label : label;
}

std::string format_event(const Event& event, Palette palette) {
  std::string text = replace_all(escape_controls(event.text), "\n", " ");
  if (event.mark == Character::Mark::parity_error) text += " [parity error]";
  if (event.mark == Character::Mark::framing_error) text += " [framing error]";
  if (event.level == Level::warning) text = palette.yellow(text);
  if (event.level == Level::error) text = palette.red(text);

  std::string head = palette.dim(fmt::format("{:12.3f} ms", to_seconds(event.time) * 1000));
  const Names& names = *event.names;
  if (names.is_tagged) head += "  " + names.line;
  const std::string arrow = escape_controls(fmt::format(
      "{} {} {}", names.near, event.direction == Direction::from_near ? "->" : "<-", names.far));
  if (event.kind == Event::Kind::note) {
    return fmt::format("{}  {:{}}  {}", head, "", arrow.size(),
                       event.level == Level::normal ? palette.dim(text) : text);
  }
  const std::string bytes = event.bytes.empty() ? "--" : show_bytes(event.bytes, 16);
  return text.empty() ? fmt::format("{}  {}  {}", head, arrow, bytes)
                      : fmt::format("{}  {}  {}  {}", head, arrow, palette.bold(bytes), text);
}

bool is_same_run(const Event& one, const Event& next) {
  const auto is_stray = [](const Event& event) {
    return event.bytes.size() == 1 && event.level == Level::error;
  };
  return is_stray(one) && is_stray(next) && one.direction == next.direction &&
         one.names->line == next.names->line;
}

std::vector<Event> fold_stray_bytes(const std::vector<Event>& events) {
  std::vector<Event> folded;
  for (std::size_t i = 0; i < events.size(); ++i) {
    if (i == 0 || !is_same_run(events[i - 1], events[i])) {
      folded.push_back(events[i]);
      continue;
    }
    Event& run = folded.back();
    append(run.bytes, events[i].bytes);
    run.time = events[i].time;
    run.text = count_of(run.bytes.size(), "stray character");
  }
  return folded;
}

void IdleFolder::add(const Event& event, const std::function<void(const Event&)>& show) {
  if (event.is_idle()) {
    last_ = {.names = event.names, .start = event.start, .time = event.time};
    ++count_;
    return;
  }
  // A few frames between the events of another line are not worth a note of their own.
  if (count_ >= shortest_run) flush(show);
  show(event);
}

void IdleFolder::flush(const std::function<void(const Event&)>& show) {
  if (count_ == 0) return;
  last_.text = fmt::format("({} of idle polling)", count_of(count_, "frame"));
  count_ = 0;
  show(last_);
}

std::vector<Event> fold_idle_frames(const std::deque<Event>& events) {
  std::vector<Event> folded;
  const auto keep = [&](const Event& event) { folded.push_back(event); };
  IdleFolder folder;
  for (const Event& event : events) folder.add(event, keep);
  folder.flush(keep);
  return folded;
}

void Trace::note(Time now, NamesPtr names, std::string text, Level level,
                 const drivers::Rule* rule) {
  close_paused_before(now);
  add({.names = std::move(names),
       .start = now,
       .time = now,
       .text = std::move(text),
       .level = level,
       .rule = rule});
}

void Trace::withdraw(Burst& burst) {
  close(burst);
  std::erase(bursts_, &burst);
}

void Trace::close(Burst& burst, std::string text, Level level, drivers::BusTag tag) {
  if (burst.event.kind != Event::Kind::characters) return;
  Event event = std::move(burst.event);
  burst.event = {.direction = event.direction};
  event.text = std::move(text);
  event.level = level;
  event.tag = tag;
  close_paused_before(event.time);
  add(std::move(event));
}

void Trace::close_all() {
  for (Burst* burst : bursts_) close(*burst);
}

// Keeps the events in the order of their times, without splitting a block that is still flowing.
void Trace::close_paused_before(Time time) {
  for (Burst* burst : bursts_) {
    if (!burst->flowing && burst->event.time < time) close(*burst);
  }
}

void Trace::add(Event event) {
  event.number = ++count_;
  event.time = latest_ = std::max(latest_, event.time);
  if (events_.size() == max_events) events_.pop_front();
  events_.push_back(std::move(event));
  for (const Listener& listener : listeners_) listener(events_.back());
}

}  // namespace si2emu::line
