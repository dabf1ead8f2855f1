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
  if (event.fields) return fmt::format("{}  {}  {}", head, arrow, text);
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

std::vector<Event> fold_idle_frames(const Trace& trace) {
  std::vector<Event> folded;
  const auto keep = [&](const Event& event) { folded.push_back(event); };
  IdleFolder folder;
  for (const Event& event : trace.events()) folder.add(event, keep);
  folder.flush(keep);
  return folded;
}

Event& Trace::add_note(Time now, const NamesPtr& names, std::string_view text) {
  close_paused_before(now);
  Event& event = add(names, now);
  event.kind = Event::Kind::note;
  event.direction = Direction::from_near;
  event.start = now;
  event.bytes.clear();
  event.mark = Character::Mark::none;
  event.text = text;
  event.level = Level::normal;
  event.rule = nullptr;
  event.tag = {};
  return event;
}

void Trace::note(Time now, const NamesPtr& names, std::string_view text, Level level,
                 const drivers::Rule* rule) {
  Event& event = add_note(now, names, text);
  event.level = level;
  event.rule = rule;
  publish(event);
}

void Trace::note_fields(Time now, const NamesPtr& names, Direction direction, Fields fields) {
  Event& event = add_note(now, names, fields.text());
  event.direction = direction;
  event.fields = std::make_shared<const Fields>(std::move(fields));
  publish(event);
}

void Trace::withdraw(Burst& burst) {
  close(burst);
  std::erase(bursts_, &burst);
}

void Trace::close(Burst& burst, std::string_view text, Level level, drivers::BusTag tag) {
  Event& open = burst.event;
  if (open.kind != Event::Kind::characters) return;
  open.kind = Event::Kind::note;
  close_paused_before(open.time);
  Event& event = add(open.names, open.time);
  event.kind = Event::Kind::characters;
  event.direction = open.direction;
  event.start = open.start;
  event.bytes = open.bytes;
  event.mark = open.mark;
  event.text = text;
  event.level = level;
  event.rule = nullptr;
  event.tag = tag;
  open.bytes.clear();
  open.mark = Character::Mark::none;
  publish(event);
}

void Trace::close_all() {
  for (Burst* burst : bursts_) close(*burst);
}

// Keeps the events in the order of their times, without splitting a block that is still flowing.
void Trace::close_paused_before(Time time) {
  for (Burst* burst : bursts_) {
    const bool has_paused = burst->event.kind == Event::Kind::characters && !burst->flowing;
    if (has_paused && burst->event.time < time) close(*burst);
  }
}

// The caller must set all other fields, which may still be those of the oldest event.
Event& Trace::add(const NamesPtr& names, Time time) {
  const bool is_full = ring_.size() == max_events;
  Event& event = is_full ? ring_[oldest_] : ring_.emplace_back();
  if (is_full) oldest_ = (oldest_ + 1) % max_events;
  event.number = ++count_;
  event.fields.reset();
  if (event.names != names) event.names = names;
  event.time = latest_ = std::max(latest_, time);
  return event;
}

void Trace::publish(const Event& event) const {
  for (const Listener& listener : listeners_) listener(event);
}

}  // namespace si2emu::line
