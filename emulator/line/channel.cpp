#include "emulator/line/channel.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include <fmt/core.h>

namespace si2emu::line {
namespace {

using Mark = Character::Mark;

constexpr Duration unexplained_after = 100ms;

std::vector<Transmission> break_of(Duration length) {
  return {{{0}, "BREAK", Level::error, Mark::break_begins, {}, true},
          {{0}, "end of BREAK", Level::normal, Mark::break_ends, length, true}};
}

// A parity bit shows an odd number of flipped bits, unless it is fixed.
Character flip(Character character, Byte mask, const drivers::LineFormat& format) {
  mask &= format.data_mask();
  character.value ^= mask;
  if (format.parity <= drivers::Parity::odd && std::popcount(mask) % 2 != 0) {
    character.mark = Mark::parity_error;
  }
  return character;
}

}  // namespace

Channel::Channel(Cable& cable, Direction direction)
    : cable_(cable), direction_(direction), burst_{{.direction = direction}} {
  cable_.trace.enrol(burst_);
}

void Channel::set_formats(const drivers::LineFormat& sent, const drivers::LineFormat& read,
                          Duration character_time) {
  format_ = sent;
  read_format_ = read;
  character_time_ = character_time;
  uart_.reset();
  if (sent != read) uart_.emplace(sent, read);
}

void Channel::queue(Transmission transmission) {
  if (transmission.bytes.empty()) return;
  backlog_ += transmission.bytes.size();
  queue_.push_back(std::move(transmission));
  if (!busy()) start_next(cable_.clock);
}

void Channel::queue(ByteView bytes, std::string_view meaning, Level level, drivers::BusTag tag) {
  spent_.bytes.assign(bytes.begin(), bytes.end());
  spent_.meaning = meaning;
  queue({.bytes = std::move(spent_.bytes),
         .meaning = std::move(spent_.meaning),
         .level = level,
         .tag = tag});
}

void Channel::queue_break(Duration length) {
  for (Transmission& edge : break_of(length)) queue(std::move(edge));
}

std::size_t Channel::withdraw() {
  if (!busy()) return 0;
  // The character in flight stays, and so does all that a fault has put in.
  std::size_t withdrawn = 0;
  bool keep_one = true;
  for (Transmission& transmission : queue_) {
    if (transmission.immune) continue;
    const std::size_t sent = &transmission == &queue_.front() ? position_ : 0;
    const std::size_t kept = keep_one ? sent + 1 : 0;
    keep_one = false;
    if (kept == transmission.bytes.size()) continue;
    withdrawn += transmission.bytes.size() - kept;
    transmission.bytes.resize(kept);
    if (!transmission.meaning.empty()) transmission.meaning += ", broken off";
  }
  std::erase_if(queue_, [](const Transmission& t) { return t.bytes.empty(); });
  backlog_ -= withdrawn;
  return withdrawn;
}

void Channel::explain(std::string_view meaning, Level level, drivers::BusTag tag) {
  idle_deadline_ = never;
  if (!has_unexplained()) return cable_.note(meaning, level);
  cable_.trace.close(burst_, meaning, level, tag);
}

void Channel::start_next(Time now) {
  burst_.flowing = !queue_.empty();
  if (queue_.empty()) {
    arrival_ = never;
    idle_deadline_ = has_unexplained() ? now + unexplained_after : never;
    return;
  }
  Transmission& next = queue_.front();
  const bool is_edge = Character{0, next.mark}.is_break();
  arrival_ = now + std::exchange(next.lead, {}) + (is_edge ? Duration{} : character_time_);
}

void Channel::advance(Time now) {
  if (!busy()) {
    idle_deadline_ = never;
    return cable_.trace.close(burst_);
  }
  const Transmission& current = queue_.front();
  const bool exposed = !cable_.faults.empty() && !current.immune;
  if (exposed && !diverted_) {
    diverted_ = true;
    if (divert(now)) return;
  }
  if (!current.immune) diverted_ = false;
  if (direction_ == Direction::from_far) show_to_probe(current, now);

  std::optional<Character> character = Character{current.bytes[position_], current.mark};
  character->value &= format_.data_mask();
  if (character->mark == Mark::parity_error && !format_.checks_parity()) {
    character->mark = Mark::none;
  }
  if (exposed) character = damage(*character, now);
  // BREAK is a state of the line, so its end cannot get lost.
  if (now < cable_.unplugged_until && current.mark != Mark::break_ends) {
    character.reset();
    if (current.meaning.empty()) lost_.push_back(current.bytes[position_]);
  }
  std::span<const Character> arriving;
  std::vector<Character> as_read;
  if (uart_ && !Character{0, current.mark}.is_break()) {
    as_read = misread(character);
    arriving = as_read;
  } else if (character) {
    arriving = {&*character, 1};
  }
  if (character && !character->is_break()) note_as_sent({&character->value, 1}, now);
  for (const Character each : arriving) record(each, now);

  --backlog_;
  if (++position_ == current.bytes.size()) finish_transmission();
  start_next(now);
  const bool emptied = !busy();
  for (const Character each : arriving) {
    if (receiver_ != nullptr) receiver_->receive(each, now);
  }
  if (emptied && sender_ != nullptr) sender_->transmitter_empty(now);
}

// It is in the middle of a transmission, which flows without a pause, and which nothing can damage.
std::size_t Channel::plain_run(Time limit) const {
  if (arrival_ >= limit || position_ == 0 || !has_unexplained() ||
      arrival_ != burst_.event.time + character_time_)
    return 0;
  const Transmission& current = queue_.front();
  if (!cable_.faults.empty() || cable_.unplugged_until > cable_.clock || uart_ ||
      format_.data_mask() != 0xFF || current.immune || current.mark != Mark::none ||
      receiver_ == nullptr)
    return 0;
  std::size_t size = std::min(current.bytes.size() - position_ - 1,
                              Trace::max_event_bytes - burst_.event.bytes.size());
  if (character_time_ != 0s)
    size = std::min<std::size_t>(size, (limit - arrival_ - 1ns) / character_time_ + 1);
  if (size == 0) return 0;
  const ByteView bytes = ByteView(current.bytes).subspan(position_, size);
  size = receiver_->storable(bytes, character_time_);
  return direction_ == Direction::from_near
             ? size
             : std::min(size, cable_.probe.storable(drivers::Side::pc, bytes, character_time_));
}

Time Channel::hurry(Time limit) {
  const std::size_t size = plain_run(limit);
  if (size == 0) return never;
  const ByteView bytes = ByteView(queue_.front().bytes).subspan(position_, size);
  note_as_sent(bytes, arrival_);
  arrival_ += character_time_ * std::ssize(bytes);
  const Time last = arrival_ - character_time_;
  append(burst_.event.bytes, bytes);
  burst_.event.time = last_arrival_ = last;
  arrived_ += size;
  position_ += size;
  backlog_ -= size;
  diverted_ = false;
  if (direction_ == Direction::from_far) cable_.probe.store(drivers::Side::pc, bytes, last);
  receiver_->store(bytes, last);
  return last;
}

void Channel::show_to_probe(const Transmission& current, Time now) {
  if (current.immune) return cable_.probe.excuse();
  const bool follows_at_once =
      character_time_ == 0s ? had_follower_ : now - character_time_ == last_arrival_;
  cable_.probe.sent(current.bytes[position_], follows_at_once);
  last_arrival_ = now;
  had_follower_ = backlog_ > 1;
}

std::vector<Character> Channel::misread(std::optional<Character> character) {
  std::vector<Character> as_read = uart_->pass(character, backlog_ > 1);
  if (!character || character->damaged() ||
      (as_read.size() == 1 && as_read.front().is(character->value)))
    return as_read;
  std::string text = fmt::format("{} sends at {}, but {} reads at {}, so characters arrive damaged",
                                 cable_.names->sender(direction_), format_.name(),
                                 cable_.names->sender(opposite(direction_)), read_format_.name());
  if (text != mismatch_) cable_.note(text, Level::error);
  mismatch_ = std::move(text);
  return as_read;
}

void Channel::finish_transmission() {
  Transmission& done = queue_.front();
  if (!done.meaning.empty()) {
    if (!has_unexplained() && !done.tag.is_idle) {
      cable_.note(done.meaning + ": lost on the line", Level::warning);
    }
    cable_.trace.close(burst_, done.meaning, done.level, done.tag);
  }
  // Its receiver would have explained it, so nothing else shows that it was sent.
  if (!lost_.empty()) {
    cable_.note(
        fmt::format("{} from {}: lost on the line", show_bytes(std::exchange(lost_, {}), 16),
                    cable_.names->sender(direction_)),
        Level::warning);
  }
  spent_.bytes.swap(done.bytes);
  spent_.meaning.swap(done.meaning);
  queue_.pop_front();
  position_ = 0;
}

void Channel::record(Character character, Time now) {
  Event& event = burst_.event;
  if (character.is_break() || event.bytes.size() == Trace::max_event_bytes) {
    cable_.trace.close(burst_);
  }
  if (event.kind == Event::Kind::note) {
    event.kind = Event::Kind::characters;
    if (event.names != cable_.names) event.names = cable_.names;
    event.start = now;
    event.bytes.reserve(std::min(backlog_, Trace::max_event_bytes));
  }
  event.time = now;
  if (character.mark != Mark::none) event.mark = character.mark;
  if (character.is_break()) return;
  event.bytes.push_back(character.value);
  ++arrived_;
}

void Channel::note_as_sent(ByteView bytes, Time first) {
  carried_ += bytes.size();
  transcript_.add(bytes, first, character_time_);
}

std::optional<Fault> Channel::offer(LineFault kind) {
  std::optional<Fault> fault = cable_.faults.offer(kind, direction_, queue_.front().bytes);
  if (fault) {
    queue_.front().tag.is_idle = false;
    cable_.note(fmt::format("fault: {}, at the character {:02X} {}", fault->name, in_flight(),
                            (direction_ == Direction::from_near ? "from " : "to ") +
                                cable_.names->sender(Direction::from_near)),
                Level::warning);
  }
  return fault;
}

// The faults that happen in front of the character that is about to arrive.
bool Channel::divert(Time now) {
  std::vector<Transmission> detour;
  if (const auto fault = offer(LineFault::line_break)) detour = break_of(fault->duration);
  if (const auto fault = offer(LineFault::insert)) {
    detour.push_back({.bytes = fault->bytes, .immune = true});
  }
  const auto delay = offer(LineFault::delay);
  if (detour.empty() && !delay) return false;
  if (direction_ == Direction::from_far) cable_.probe.excuse();

  Transmission& rest = queue_.front();
  rest.bytes.erase(rest.bytes.begin(), rest.bytes.begin() + std::exchange(position_, 0));
  if (delay) rest.lead = delay->duration;
  queue_in_front(std::move(detour));
  // The character's own time on the line has passed already.
  start_next(now - character_time_);
  arrival_ = std::max(arrival_, now);
  burst_.flowing = !delay;
  return true;
}

void Channel::queue_in_front(std::vector<Transmission> transmissions) {
  for (; !transmissions.empty(); transmissions.pop_back()) {
    backlog_ += transmissions.back().bytes.size();
    queue_.push_front(std::move(transmissions.back()));
  }
}

// The faults that hit the character itself.
std::optional<Character> Channel::damage(Character character, Time now) {
  if (const auto fault = offer(LineFault::unplug)) {
    cable_.unplugged_until = std::max(cable_.unplugged_until, now + fault->duration);
  }
  if (const auto fault = offer(LineFault::corrupt)) {
    character.value ^= fault->mask & format_.data_mask();
  }
  if (offer(LineFault::noise)) {
    const auto mask = static_cast<Byte>(1 + cable_.faults.random_below(format_.data_mask()));
    character = flip(character, mask, format_);
  }
  if (offer(LineFault::parity_error) && format_.checks_parity()) {
    character.mark = Mark::parity_error;
  }
  if (offer(LineFault::drop)) return std::nullopt;
  return character;
}

}  // namespace si2emu::line
