#pragma once

#include <deque>
#include <optional>

#include "emulator/line/faults.hpp"
#include "emulator/line/probe.hpp"
#include "emulator/line/transcript.hpp"
#include "emulator/line/uart.hpp"

namespace si2emu::line {

/// What the two directions of a line have in common.
struct Cable {
  NamesPtr names;
  const Time& clock;
  Trace& trace;
  Faults faults;
  Time unplugged_until{};
  Probe probe{*this};

  void note(std::string_view text, Level level) { trace.note(clock, names, text, level); }
};

/// Characters queued in one go.
struct Transmission {
  Bytes bytes;
  std::string meaning;  ///< If empty, the receiver may explain them.
  Level level = Level::normal;
  Character::Mark mark = Character::Mark::none;
  Duration lead{};      ///< Silence in front.
  bool immune = false;  ///< Made by a fault, and so no chance for another.
  drivers::BusTag tag;
};

/// One direction of a line: it paces characters, applies faults and records what arrives.
class Channel {
 public:
  Channel(Cable& cable, Direction direction);
  Channel(const Channel&) = delete;
  Channel& operator=(const Channel&) = delete;
  ~Channel() { cable_.trace.withdraw(burst_); }

  void connect_sender(drivers::Station* station) { sender_ = station; }
  void connect_receiver(drivers::Station* station) { receiver_ = station; }

  /// The formats in which characters are sent and read. `character_time` is zero in fast timing.
  void set_formats(const drivers::LineFormat& sent, const drivers::LineFormat& read,
                   Duration character_time);
  const drivers::LineFormat& format() const { return format_; }
  Duration character_time() const { return character_time_; }
  /// Says how the two formats differ, once that has damaged a character. Empty until then.
  const std::string& mismatch() const { return mismatch_; }

  void queue(Transmission transmission);
  void queue(ByteView bytes, std::string_view meaning, Level level, drivers::BusTag tag);
  void queue_break(Duration length);
  std::size_t withdraw();
  /// Labels the characters that have arrived since the last label.
  void explain(std::string_view meaning, Level level, drivers::BusTag tag = {});

  bool has_unexplained() const { return burst_.event.kind == Event::Kind::characters; }

  bool busy() const { return arrival_ != never; }
  /// The character on its way. Only while `busy()`.
  Byte in_flight() const { return queue_.front().bytes[position_]; }
  /// Characters of it have crossed, and more than one is still to come.
  bool is_within_transmission() const { return position_ > 0 && backlog_ > 1; }
  std::size_t backlog() const { return backlog_; }
  /// The characters that the cable has carried, and those that the receiver has made of them.
  std::uint64_t carried() const { return carried_; }
  std::uint64_t arrived() const { return arrived_; }
  Transcript& transcript() { return transcript_; }

  Time deadline() const { return busy() ? arrival_ : idle_deadline_; }
  void advance(Time now);
  /// Carries, in one go, the characters before `limit` that everybody would only store. Gives the
  /// time of the last, or `never` if there are none.
  Time hurry(Time limit);

 private:
  std::size_t plain_run(Time limit) const;
  void start_next(Time now);
  void finish_transmission();
  bool divert(Time now);
  std::optional<Character> damage(Character character, Time now);
  std::optional<Fault> offer(LineFault kind);
  void queue_in_front(std::vector<Transmission> transmissions);
  std::vector<Character> misread(std::optional<Character> character);
  void record(Character character, Time now);
  void show_to_probe(const Transmission& current, Time now);
  void note_as_sent(ByteView bytes, Time first);

  Cable& cable_;
  const Direction direction_;
  drivers::Station* sender_ = nullptr;
  drivers::Station* receiver_ = nullptr;

  drivers::LineFormat format_;
  drivers::LineFormat read_format_;
  Duration character_time_{};
  std::optional<Uart> uart_;  // Only if the two formats differ.
  std::string mismatch_;

  std::deque<Transmission> queue_;
  Transmission spent_;        // The last one that was sent. The next takes over its memory.
  std::size_t position_ = 0;  // In the first transmission.
  Bytes lost_;                // Of the same, to a cable that is out.
  std::size_t backlog_ = 0;
  Time arrival_ = never;
  Time idle_deadline_ = never;  // When characters that nobody explains go to the trace as they are.
  bool diverted_ = false;       // The character in flight has had its chance of a detour.

  Time last_arrival_ = never;
  bool had_follower_ = false;  // More was queued when the last character arrived.

  std::uint64_t carried_ = 0;
  std::uint64_t arrived_ = 0;
  Trace::Burst burst_;
  Transcript transcript_;
};

}  // namespace si2emu::line
