#include "emulator/stress/plan.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

namespace si2emu::stress {
namespace {

namespace means = drivers::means;

const Turn* turn_behind(const UsualDialogue& usual, std::size_t index, Side from) {
  const std::vector<Turn>& turns = usual.dialogue.turns;
  return index + 1 < turns.size() && turns[index + 1].from == from ? &turns[index + 1] : nullptr;
}

// Holding back what only may be an answer does no harm, and the outcome may show a fault.
bool may_be_request(const UsualDialogue& usual, const Known& known) {
  return known.role == Role::request || (!known.answers.empty() && !usual.does_plc_lead);
}

// A hardship never invents a telegram, so some need two that are there already.
bool fits(const Hardship& hardship, const UsualDialogue& usual, std::size_t index) {
  const Turn& turn = usual.dialogue.turns[index];
  if (turn.from != hardship.hits.value_or(turn.from)) return false;
  if (hardship.suits) return hardship.suits(turn.data);
  if (hardship.holds_answer()) {
    const auto is_request = [&](const Known& known) { return may_be_request(usual, known); };
    return is_request(usual.known[index]) &&
           std::ranges::any_of(std::span(usual.known).subspan(index + 1), is_request);
  }
  if (hardship.works_by<means::Conflict>()) {
    return turn.from == Side::pc
               ? turn.met_job
               : !usual.known[index].request && turn_behind(usual, index, Side::pc) != nullptr;
  }
  const auto* joined = std::get_if<means::JoinedRead>(&hardship.means);
  const Turn* next = turn_behind(usual, index, Side::plc);
  return joined == nullptr || (next != nullptr && next->time - turn.time < joined->longest_hold);
}

std::string reason_against(const Hardship& hardship, const UsualDialogue& usual) {
  if (hardship.works_by<means::Conflict>())
    return "the PLC never has something unasked to send in front of a telegram of APP";
  if (hardship.holds_answer()) return "APP sent no two requests that had answers";
  if (hardship.suits || std::ranges::count(usual.dialogue.turns, hardship.hits, &Turn::from) == 0)
    return fmt::format("APP {} no {}", hardship.hits == Side::pc ? "sent" : "got",
                       hardship.suited_telegram);
  return "no telegram to APP followed within " +
         show_duration(std::get<means::JoinedRead>(hardship.means).longest_hold);
}

// STOP lets the telegram that is under way reach its end.
bool takes_answer(const Hardship& hardship, const UsualDialogue& usual, std::size_t place,
                  bool is_first_part) {
  const std::size_t lost = hardship.works_by<means::Stop>() ? place + 1 : place;
  if (lost == usual.known.size() || usual.known[lost].role != Role::answer) return false;
  return (usual.known[*usual.known[lost].request].answers.front() == lost) == is_first_part;
}

struct Place {
  std::string_view name;
  std::size_t index;
};

std::vector<Place> choose_places(const Hardship& hardship, const UsualDialogue& usual) {
  std::vector<std::size_t> fitting;
  for (std::size_t index = 0; index < usual.known.size(); ++index) {
    if (fits(hardship, usual, index)) fitting.push_back(index);
  }
  if (fitting.empty()) return {};
  if (hardship.works_by<means::SingleBytes>() || !hardship.variant.empty())
    return {{"", fitting.front()}};
  std::vector<Place> places{{"-first", fitting.front()}};
  if (fitting.size() > 2) places.push_back({"-middle", fitting[fitting.size() / 2]});
  if (fitting.size() > 1) places.push_back({"-last", fitting.back()});
  if (hardship.kind != Hardship::Kind::fatal) return places;
  // A program may mind only its last answer, or only the first part of each.
  for (const auto& [name, is_first_part] : {std::pair("-answer", true), {"-rest", false}}) {
    const auto found = std::ranges::find_if(fitting, [&](std::size_t place) {
      return takes_answer(hardship, usual, place, is_first_part);
    });
    if (found != fitting.end() && std::ranges::count(places, *found, &Place::index) == 0)
      places.push_back({name, *found});
  }
  return places;
}

std::optional<std::string> delivery_for(const Hardship& hardship) {
  if (hardship.works_by<means::SingleBytes>()) return "bytes";
  if (hardship.works_by<means::JoinedRead>()) return "uart";
  if (hardship.works_by<means::StrayInFront>()) return "burst";
  return std::nullopt;
}

void plan_line(Plan& plan, const UsualDialogue& usual, bool is_main,
               std::optional<Duration> allowed_pause) {
  const Dialogue::Line& line = usual.dialogue.line;
  if (line.hardships.empty()) return;
  if (usual.known.empty())
    return plan.not_applied.push_back(
        {"", fmt::format("all on '{}': no telegram got through there", line.key)});
  const std::string prefix = is_main ? "" : line.key + "-";
  std::set<std::string> placed;
  std::set<std::string_view> mentioned;
  for (const Hardship& hardship : line.hardships) {
    const std::string name = hardship.full_name();
    if (placed.contains(name)) continue;
    for (const Place& place : choose_places(hardship, usual)) {
      const scenario::HardshipPlan wanted{
          .kind = Node::scalar(name), .telegram = place.index + 1, .silence = allowed_pause};
      plan.cases.push_back({prefix + name + std::string(place.name), hardship.description,
                            wanted.spell(is_main ? "" : line.key), delivery_for(hardship)});
      placed.insert(name);
      mentioned.insert(hardship.name);
    }
  }
  for (const Hardship& hardship : line.hardships) {
    const std::string name = prefix + std::string(hardship.name);
    if (mentioned.insert(hardship.name).second)
      plan.not_applied.push_back(
          {name, name + ": " + drivers::for_device(reason_against(hardship, usual), line.device)});
  }
}

// They have the same length and, where the protocol has those, the same address and function.
bool is_next_answer_alike(const UsualDialogue& usual, std::size_t request) {
  const auto known = std::span(usual.known).subspan(request + 1);
  const auto next =
      std::ranges::find_if(known, [&](const Known& one) { return may_be_request(usual, one); });
  const Bytes& late = usual.dialogue.turns[usual.known[request].answers.front()].data;
  const Bytes& own = usual.dialogue.turns[next->answers.front()].data;
  return late.size() == own.size() && chars_of(late).substr(0, 2) == chars_of(own).substr(0, 2);
}

// Some means depend on the telegram that they hit.
Hardship fitted(Hardship hardship, const UsualDialogue& usual, std::size_t index,
                std::optional<Duration> allowed_pause) {
  if (hardship.can_mislead_any_program)
    hardship.can_mislead_any_program = is_next_answer_alike(usual, index);
  // APP may notice the trouble only when it next uses the line.
  if (hardship.comeback)
    hardship.comeback->limit =
        allowed_pause.value_or(hardship.comeback->limit) + usual.longest_pause;
  const Turn& turn = usual.dialogue.turns[index];
  if (auto* noise = std::get_if<means::Noise>(&hardship.means))
    noise->make = [bytes = noise->make(turn.data)](ByteView /*telegram*/) { return bytes; };
  auto* conflict = std::get_if<means::Conflict>(&hardship.means);
  if (conflict != nullptr && turn.from == Side::plc)
    conflict->longest_hold += turn_behind(usual, index, Side::pc)->begun - turn.ordered;
  return hardship;
}

}  // namespace

void PlannedCase::apply_to(Node& scenario) const {
  scenario.set("name", Node::scalar(id + ": " + description));
  scenario.set("hardship", hardship);
  if (delivery) scenario.set("delivery", Node::scalar(*delivery));
}

Plan make_plan(const Baseline& baseline, std::optional<Duration> allowed_pause) {
  Plan plan;
  for (std::size_t line = 0; line < baseline.lines.size(); ++line)
    plan_line(plan, baseline.lines[line], line == bench::main_line, allowed_pause);
  return plan;
}

std::vector<Hardship> hardships_meant_by(const scenario::HardshipPlan& wanted,
                                         const bench::Setup& setup, std::vector<Hardship> all) {
  if (all.empty())
    wanted.kind.refuse("there are no hardships for this line",
                       "it needs a port, and a protocol with a monitor");
  std::set<std::string> names;
  for (const Hardship& hardship : all)
    names.insert({std::string(hardship.name), hardship.full_name()});
  const std::vector<std::string_view> words(names.begin(), names.end());
  const std::string_view name = words[wanted.kind.as_choice("a hardship of this protocol", words)];
  std::erase_if(all,
                [&](const Hardship& one) { return one.name != name && one.full_name() != name; });
  if (all.front().works_by<means::SingleBytes>() && setup.delivery != bench::Delivery::bytes)
    wanted.kind.refuse("this hardship needs another delivery", "add 'delivery: bytes'");
  return all;
}

Case find_case(const scenario::HardshipPlan& wanted, const bench::Setup& setup,
               const Baseline& baseline) {
  const UsualDialogue& usual = baseline.lines[wanted.line];
  const std::vector<Hardship> meant =
      hardships_meant_by(wanted, setup, usual.dialogue.line.hardships);
  for (std::size_t index = wanted.telegram - 1; index < usual.known.size(); ++index) {
    for (const Hardship& hardship : meant) {
      if (fits(hardship, usual, index))
        return {fitted(hardship, usual, index, wanted.silence), wanted.line, index, wanted.silence};
    }
  }
  // With nothing to hit, it still runs, and its verdict says that it found no place.
  return {meant.front(), wanted.line, Case::nowhere, wanted.silence};
}

}  // namespace si2emu::stress
