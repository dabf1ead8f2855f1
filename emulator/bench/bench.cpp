#include "emulator/bench/bench.hpp"

#include <algorithm>

namespace si2emu::bench {

Bench::Bench(const Setup& setup, line::Trace& trace, Time start)
    : setup_(setup), trace_(trace), now_(start) {
  // Lines are first, so that a character that comes just in time beats the timeout.
  for (const LineSetup& line : setup.lines) add_line(line);
  for (std::size_t plc = 0; plc < setup.plcs.size(); ++plc) add_unit(plc);
  connect_programmer_ports();
  for (unit::Unit& unit : units_) {
    parts_.push_back(&unit.plc());
    if (!unit.setup().plant_rules.empty()) parts_.push_back(&unit.plant());
  }
  for (const auto& wanted : setup.devices) {
    Device& device = *devices_.emplace_back(wanted->build(*this));
    parts_.push_back(&device);
    if (device.jobs() != nullptr) job_logs_.push_back(device.jobs());
  }
  if (!setup.records->all().empty()) show_fields();
  for (std::size_t line = 0; line < lines_.size(); ++line) {
    if (setup.lines[line].starts_occupied) far_ends_[line].occupy();
  }
}

void Bench::add_line(const LineSetup& line) {
  std::optional<Duration> character_time;
  if (setup_.timing == plc::Timing::fast) character_time = line.fast_character_time;
  line::Line& added =
      lines_.emplace_back(line.names, now_, trace_, character_time, setup_.seed + line.seed_offset);
  far_ends_.emplace_back(added, setup_.client_name);
  if (line.monitor) added.probe().fix_monitor(line.monitor);
  if (line.is_bus) buses_.try_emplace(lines_.size() - 1, added.near_end());
  parts_.push_back(&added);
}

void Bench::add_unit(std::size_t plc) {
  const unit::PlcSetup& wanted = setup_.plcs[plc];
  const Seat seat = setup_.seat_of(plc);
  if (setup_.lines[seat.line].is_bus) {
    line::Bus::Tap& tap = *taps_.emplace_back(&buses_.at(seat.line).add_tap(wanted.name));
    tap.attach(units_.emplace_back(wanted, tap, setup_.timing, now_).plc().si2());
  } else {
    taps_.push_back(nullptr);
    const bool is_near = seat.sends == line::Direction::from_near;
    line::End& end = lines_[seat.line].sender(seat.sends);
    end.set_narration(is_near ? line::Narration::all : line::Narration::notes,
                      wanted.name.empty() ? "" : wanted.name + ": ");
    plc::Si2& si2 = units_.emplace_back(wanted, end, setup_.timing, now_).plc().si2();
    if (is_near) {
      end.attach(&si2);
    } else {
      far_ends_[seat.line].plug_in(&si2);
    }
  }
  job_logs_.push_back(&units_.back().mailboxes().jobs());
}

void Bench::connect_programmer_ports() {
  for (std::size_t line = 0; line < lines_.size(); ++line) {
    for (const Connection& connection : setup_.lines[line].plcs) {
      if (!connection.is_programmer_port) continue;
      line::End& end = lines_[line].near_end();
      end.attach(&units_[connection.plc].add_programmer_port(end));
      parts_.push_back(end.station());
    }
  }
}

// Of two PLCs on one cable, the near one has all telegrams. A device has no mailboxes.
void Bench::show_fields() {
  for (std::size_t plc = 0; plc < units_.size(); ++plc) {
    const Seat seat = setup_.seat_of(plc);
    if (seat.sends == line::Direction::from_near)
      units_[plc].plc().si2().add_observer(
          field_notes_.emplace_back(lines_[seat.line].cable(), *setup_.records));
  }
  if (units_.empty())
    line().probe().add_listener(field_notes_.emplace_back(line().cable(), *setup_.records));
}

std::vector<unit::JobLog*> Bench::job_logs(Seat end) {
  std::vector<unit::JobLog*> logs;
  // The PLCs' come first. A device that has jobs is at the far end of the main line.
  for (std::size_t i = 0; i < job_logs_.size(); ++i) {
    const Seat seat =
        i < units_.size() ? setup_.seat_of(i) : Seat{main_line, line::Direction::from_far};
    if (seat.line == end.line && seat.sends == end.sends) logs.push_back(job_logs_[i]);
  }
  return logs;
}

void Bench::note(std::string_view text, line::Level level) { line().cable().note(text, level); }

bool Bench::are_lines_idle() {
  return std::ranges::all_of(lines_, [](line::Line& line) {
    return line.probe().monitor() == nullptr || line.probe().monitor()->is_idle();
  });
}

Time Bench::deadline() const {
  Time next = never;
  for (const Timed* part : parts_) next = std::min(next, part->deadline());
  for (const Actor* actor : actors_) next = std::min(next, actor->deadline());
  return next;
}

void Bench::run_until(Time limit) {
  while (work_until(limit)) {
  }
  now_ = std::max(now_, limit);
}

void Bench::run(Actor& actor) {
  add(actor);
  while (!actor.finished() && work_until(never)) {
  }
  remove(actor);
}

// Gives true if an actor has just acted, and false if nothing more is due up to the limit.
bool Bench::work_until(Time limit) {
  for (;;) {
    std::size_t first = parts_.size();
    Time next = never;
    Time after_next = never;
    for (std::size_t part = 0; part < parts_.size(); ++part) {
      const Time due = std::max(parts_[part]->deadline(), now_);
      after_next = std::min(after_next, std::max(due, next));
      if (due < next) first = part;
      next = std::min(next, due);
    }
    if (next > now_) {
      if (poll_actors()) return true;
      Time actors_due = never;
      for (const Actor* actor : actors_) actors_due = std::min(actors_due, actor->deadline());
      if (actors_due < next) first = parts_.size();
      next = std::min(next, actors_due);
      if (next > limit || next == never) return false;
      if (first < lines_.size() && hurry(lines_[first], std::min({after_next, actors_due, limit})))
        continue;
      now_ = next;
    }
    if (first < parts_.size()) parts_[first]->advance(now_);
  }
}

// Most characters are data in the middle of a block, and nobody need be asked after each of them.
bool Bench::hurry(line::Line& line, Time limit) {
  if (!line.is_within_transmission() || std::ranges::any_of(actors_, &Actor::follows_characters))
    return false;
  const Time reached = line.hurry(limit);
  if (reached != never) now_ = reached;
  return reached != never;
}

bool Bench::poll_actors() {
  return std::ranges::any_of(actors_, [this](Actor* actor) { return actor->poll(*this); });
}

}  // namespace si2emu::bench
