#include "emulator/live/stress.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "emulator/scenario/hardship_plan.hpp"

namespace si2emu::live {
namespace {

using drivers::Hardship;
using drivers::Side;
using Turns = std::vector<scenario::Dialogue::Turn>;
using Tenths = std::chrono::duration<std::int64_t, std::deci>;

// The PLC needs 100 ms to notice a job, and up to 300 ms to copy it.
constexpr Duration longest_gap_in_answer = 500ms;

bool is_followed_by_plc(const Turns& turns, std::size_t index) {
  return index + 1 < turns.size() && turns[index + 1].from == Side::plc;
}

bool is_from_app(const scenario::Dialogue::Turn& turn) { return turn.from == Side::pc; }

// Heartbeats say nothing of what APP waits for, or of how long it pauses.
Turns without_unasked(Turns turns) {
  std::erase_if(turns, [](const auto& turn) { return turn.is_unasked; });
  return turns;
}

// Behind a greeting, APP still leads if it is APP that asks and the PLC that has the last word.
bool does_app_lead(const Turns& turns) {
  return !turns.empty() && (is_from_app(turns.front()) || turns.back().is_reply);
}

// For each telegram that is a later part of an answer, when the part before it had arrived.
using LaterParts = std::map<std::size_t, Time>;

// A STEP 5 program's later parts look unasked, so only what is surely a heartbeat is passed over.
LaterParts find_later_parts(const Turns& turns) {
  LaterParts parts;
  const scenario::Dialogue::Turn* before = nullptr;
  bool is_answering = false;
  for (std::size_t index = 0; index < turns.size(); ++index) {
    const scenario::Dialogue::Turn& turn = turns[index];
    if (turn.is_periodic) continue;
    if (is_from_app(turn) || before == nullptr) {
      is_answering = false;
    } else if (is_answering && turn.begun_at - before->time <= longest_gap_in_answer) {
      parts[index] = before->time;
    } else {
      is_answering = is_from_app(*before);
    }
    before = &turn;
  }
  return parts;
}

// STOP lets the telegram that is under way reach its end.
std::size_t first_lost(const Hardship& hardship, std::size_t place) {
  return hardship.means == Hardship::Means::stop ? place + 1 : place;
}

// A hardship never invents a telegram, so some need two that are there already.
bool fits(const Hardship& hardship, const Turns& turns, std::size_t index) {
  if (turns[index].from != hardship.hits.value_or(turns[index].from)) return false;
  if (hardship.suits != nullptr) return hardship.suits(turns[index].head);
  if (hardship.means == Hardship::Means::conflict) return turns[index].plc_had_job;
  if (hardship.means != Hardship::Means::joined_read) return true;
  return is_followed_by_plc(turns, index) &&
         turns[index + 1].time - turns[index].time < hardship.duration;
}

std::string reason_against(const Hardship& hardship, const Turns& turns) {
  if (hardship.suits != nullptr ||
      std::ranges::count(turns, hardship.hits, &scenario::Dialogue::Turn::from) == 0)
    return fmt::format("APP {} no {}", hardship.hits == Side::pc ? "sent" : "got",
                       hardship.suited_telegram);
  if (hardship.means == Hardship::Means::conflict)
    return "both sides were never ready to send at once";
  return fmt::format("no telegram to APP followed within {}", show_duration(hardship.duration));
}

// In whole seconds, so that the same run gives the same scenario.
Duration longest_silence(const Turns& turns, Duration length_of_run) {
  Time last{};
  Duration longest{};
  for (const scenario::Dialogue::Turn& turn : turns) {
    longest = std::max(longest, turn.time - last);
    last = turn.time;
  }
  longest = std::max(longest, length_of_run - last.time_since_epoch());
  return longest < 1s ? 0s : std::chrono::ceil<std::chrono::seconds>(longest);
}

scenario::HardshipPlan plan_at(const Turns& all, std::size_t place) {
  const Turns turns = without_unasked(all);
  const auto here = all.begin() + static_cast<std::ptrdiff_t>(place);
  const std::size_t index =
      place - std::count_if(all.begin(), here, [](const auto& turn) { return turn.is_unasked; });
  scenario::HardshipPlan plan{.telegram = place + 1, .app_leads = does_app_lead(turns)};
  plan.app_goes_on = std::any_of(here + 1, all.end(), is_from_app);
  // Which telegram is left unanswered depends on the hardship, so all those nearby must have had
  // one.
  plan.app_waits = plan.app_leads;
  for (std::size_t near = index == 0 ? 0 : index - 1; near < std::min(index + 2, turns.size());
       ++near) {
    if (turns[near].from == Side::pc && !is_followed_by_plc(turns, near)) plan.app_waits = false;
  }
  return plan;
}

struct Place {
  std::string_view name;
  std::size_t index;
};

std::vector<Place> choose_places(const Hardship& hardship, const Turns& turns,
                                 const LaterParts& later_parts) {
  if (hardship.means == Hardship::Means::single_bytes) return {{"", 0}};
  std::vector<std::size_t> fitting;
  for (std::size_t index = 0; index < turns.size(); ++index) {
    if (fits(hardship, turns, index)) fitting.push_back(index);
  }
  std::vector<Place> places;
  if (!fitting.empty()) places.push_back({"-first", fitting.front()});
  if (fitting.size() > 2) places.push_back({"-middle", fitting[fitting.size() / 2]});
  if (fitting.size() > 1) places.push_back({"-last", fitting.back()});
  if (hardship.kind != Hardship::Kind::fatal) return places;
  // A program that guards its wait for an answer may forget the later parts.
  const auto rest = std::ranges::find_if(fitting, [&](std::size_t place) {
    return later_parts.contains(first_lost(hardship, place));
  });
  if (rest != fitting.end() && std::ranges::count(places, *rest, &Place::index) == 0)
    places.push_back({"-rest", *rest});
  return places;
}

void plan_line(StressPlan& all, const scenario::Dialogue& dialogue,
               const scenario::Result& clean_run, Duration allowed_silence) {
  const Turns& turns = dialogue.turns;
  const bool app_leads = does_app_lead(without_unasked(turns));
  const Duration silence =
      std::max(allowed_silence,
               longest_silence(app_leads ? without_unasked(turns) : turns, clean_run.bench_time));
  const std::string line = dialogue.is_main ? "" : dialogue.line;
  const std::string prefix = line.empty() ? "" : line + "-";
  if (turns.empty())
    return all.not_applied.push_back(
        {"", fmt::format("all on '{}': no telegram got through there", dialogue.line)});
  if (!app_leads && std::ranges::any_of(turns, is_from_app))
    all.not_applied.push_back({"", prefix + "the test that APP gives up waiting: the PLC speaks "
                                            "first, so APP is taken to only answer"});
  const LaterParts later_parts = find_later_parts(turns);
  for (const Hardship& hardship : dialogue.hardships) {
    const std::vector<Place> places = choose_places(hardship, turns, later_parts);
    const std::string name = prefix + std::string(hardship.name);
    if (places.empty())
      all.not_applied.push_back({name, name + ": " + reason_against(hardship, turns)});
    for (const Place& place : places) {
      scenario::HardshipPlan plan = plan_at(turns, place.index);
      plan.kind = Node::scalar(std::string(hardship.name));
      plan.app_stays = clean_run.app_was_stopped;
      plan.silence = silence;
      const auto lost = later_parts.find(first_lost(hardship, place.index));
      if (app_leads && !plan.app_stays && lost != later_parts.end())
        plan.exits_after = std::chrono::ceil<Tenths>(Time(clean_run.bench_time) - lost->second);
      StressCase& one = all.cases.emplace_back(
          StressCase{name + std::string(place.name), hardship.description, plan.spell(line)});
      if (hardship.means == Hardship::Means::single_bytes) one.delivery = "bytes";
      if (hardship.means == Hardship::Means::joined_read) one.delivery = "uart";
    }
  }
}

}  // namespace

void StressCase::apply_to(Node& scenario) const {
  scenario.set("name", Node::scalar(id + ": " + description));
  scenario.set("hardship", hardship);
  if (delivery) scenario.set("delivery", Node::scalar(*delivery));
}

StressPlan plan_stress(const scenario::Result& clean_run, Duration allowed_silence) {
  StressPlan plan;
  for (const scenario::Dialogue& dialogue : clean_run.dialogues)
    plan_line(plan, dialogue, clean_run, allowed_silence);
  return plan;
}

}  // namespace si2emu::live
