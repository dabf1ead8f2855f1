#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <ranges>
#include <string>
#include <vector>

#include "base/fields.hpp"
#include "base/text.hpp"
#include "drivers/finding.hpp"

namespace si2emu::line {

using drivers::Character;
using drivers::Level;

/// The near end of a line is that of the emulated PLC or device, and the far end that of its port.
enum class Direction { from_near, from_far };

constexpr Direction opposite(Direction direction) {
  return direction == Direction::from_near ? Direction::from_far : Direction::from_near;
}

/// What a line and its ends are called.
struct Names {
  std::string line;
  std::string near;
  std::string far;
  bool is_main = false;  ///< The line that steps, captures and the page mean unless told otherwise.
  bool is_tagged = false;  ///< Its ends do not tell it from another line, so its name is shown too.
  bool has_near_device = false;  ///< In the PLC's place.

  /// For a sentence: `the PLC`, `meter`.
  std::string sender(Direction direction) const;
  /// The same for the near end, but empty for a PLC.
  std::string device() const { return has_near_device ? sender(Direction::from_near) : ""; }
};
using NamesPtr = std::shared_ptr<const Names>;

/// Characters that crossed a line with what they mean or, without any, a note.
struct Event {
  enum class Kind { note, characters };

  std::uint64_t number = 0;  ///< From 1.
  Kind kind = Kind::note;
  NamesPtr names;
  Direction direction = Direction::from_near;
  Time start{};  ///< When the first character arrived.
  Time time{};   ///< When the last one did. It never falls from one event to the next.
  Bytes bytes;
  Character::Mark mark = Character::Mark::none;  ///< Of the last character that had one.
  std::string text;
  Level level = Level::normal;
  const drivers::Rule* rule = nullptr;  ///< Set for a finding.
  drivers::BusTag tag;
  std::shared_ptr<const Fields> fields;  ///< Set for a note that shows a telegram by its fields.

  bool is_idle() const { return tag.is_idle && mark == Character::Mark::none; }
};

/// One line of text, without a line feed, and safe for a terminal.
std::string format_event(const Event& event, Palette palette = {});

/// Whether both are single bytes that a receiver has complained of, from the same sender.
bool is_same_run(const Event& one, const Event& next);
/// With each such run as one event.
std::vector<Event> fold_stray_bytes(const std::vector<Event>& events);

/// Puts one note in place of each run of idle frames, since they would bury everything else.
class IdleFolder {
 public:
  /// Calls `show` for what is to be shown now, which may be nothing.
  void add(const Event& event, const std::function<void(const Event&)>& show);
  /// For a run that is not over.
  void flush(const std::function<void(const Event&)>& show);

 private:
  static constexpr std::size_t shortest_run = 10;

  Event last_;
  std::size_t count_ = 0;
};

/// The recent events of a bench. It forgets the oldest, so that its memory stays bounded.
class Trace {
 public:
  static constexpr std::size_t max_events = 2000;
  static constexpr std::size_t max_event_bytes = 2100;  ///< Above the longest 3964R block.

  using Listener = std::function<void(const Event&)>;

  /// Characters that are still arriving, and will become one event.
  struct Burst {
    Event event;
    bool flowing = false;  ///< Its next character is already on its way.
  };

  void listen(Listener listener) { listeners_.push_back(std::move(listener)); }
  /// A view, with the oldest first.
  auto events() const {
    const auto event_at = [this](std::size_t index) -> const Event& {
      return ring_[(oldest_ + index) % max_events];
    };
    return std::views::iota(std::size_t{0}, ring_.size()) | std::views::transform(event_at);
  }

  void note(Time now, const NamesPtr& names, std::string_view text, Level level = Level::normal,
            const drivers::Rule* rule = nullptr);

  void note_fields(Time now, const NamesPtr& names, Direction direction, Fields fields);

  // A burst must be withdrawn before it is destroyed.
  void enrol(Burst& burst) { bursts_.push_back(&burst); }
  void withdraw(Burst& burst);
  /// Turns the burst into an event, if it holds anything.
  void close(Burst& burst, std::string_view text = {}, Level level = Level::normal,
             drivers::BusTag tag = {});
  void close_all();
  /// Closes those on which no further character is under way.
  void close_paused() { close_paused_before(never); }

 private:
  void close_paused_before(Time time);
  Event& add_note(Time now, const NamesPtr& names, std::string_view text);
  Event& add(const NamesPtr& names, Time time);
  void publish(const Event& event) const;

  // Once it is full, a new event takes the place of the oldest, and with it its memory.
  std::deque<Event> ring_;
  std::size_t oldest_ = 0;
  std::vector<Burst*> bursts_;
  std::vector<Listener> listeners_;
  std::uint64_t count_ = 0;
  Time latest_{};
};

std::vector<Event> fold_idle_frames(const Trace& trace);

}  // namespace si2emu::line
