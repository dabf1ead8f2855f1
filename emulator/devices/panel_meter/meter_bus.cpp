#include "emulator/devices/panel_meter/meter_bus.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "base/text.hpp"

namespace si2emu::devices::panel_meter {
namespace {

using drivers::Counter;
using drivers::Level;

constexpr Duration turn_round_time = 6ms;

std::string describe(const Request& request) {
  const Parameter* parameter = find_parameter(request.parameter);
  const std::string name = parameter != nullptr
                               ? std::string(parameter->name)
                               : fmt::format("the unused parameter {}", request.parameter);
  return request.value ? fmt::format("write {} to {}", *request.value, name) : "read " + name;
}

}  // namespace

MeterBus::MeterBus(std::vector<Member> members, drivers::Link& link,
                   std::function<Duration()> character_time)
    : members_(std::move(members)), link_(link), character_time_(std::move(character_time)) {
  plan();
}

void MeterBus::change(std::size_t member, const std::function<void(Meter&)>& change) {
  change(members_[member].meter);
  plan();
}

void MeterBus::break_off() {
  link_.withdraw();
  reader_.clear();
  is_answering_ = false;
  pause_ends_ = answer_due_ = never;
}

void MeterBus::receive(drivers::Character character, Time now) {
  if (is_answering_) {
    if (!character.is(start_character)) return;
    reader_.skip_rest();
    return drop("it came before the last answer had ended");
  }
  const RequestReader::Result result = reader_.add(character);
  // A character that comes just in time is seen before this deadline.
  pause_ends_ = reader_.is_inside() ? now + longest_pause + character_time_() : never;
  if (!result.problem.empty()) drop(result.problem);
  if (result.request) serve(*result.request, now);
}

void MeterBus::serve(const Request& request, Time now) {
  const auto member = std::ranges::find(members_, request.address, &Member::address);
  if (request.address == broadcast_address && request.value) {
    link_.explain("all meters: " + describe(request));
    for (Member& each : members_) each.meter.serve(request, now);
  } else if (member != members_.end()) {
    link_.explain(member->name + ": " + describe(request));
    const Answer answer = member->meter.serve(request, now);
    answer_ = encode(request, answer);
    answer_in_words_ = member->name + ": " + answer.describe();
    answer_due_ = now + turn_round_time;
    is_answering_ = true;
  } else {
    return link_.explain(
        fmt::format("no meter answers to the address {0:02X}H = {0}", request.address),
        Level::warning);
  }
  link_.count(Counter::telegrams_received);
  plan();
}

void MeterBus::drop(std::string_view problem) {
  link_.count(Counter::receive_errors);
  if (dropped_++ == 0) first_problem_ = problem;
  link_.explain(fmt::format("meter: a request gets no answer, because {}", problem), Level::error);
}

std::string MeterBus::describe_dropped() const {
  if (dropped_ == 0) return "";
  return fmt::format("the meter has ignored {}, the first because {}",
                     count_of(dropped_, "request"), first_problem_);
}

void MeterBus::advance(Time now) {
  if (pause_ends_ <= now) {
    pause_ends_ = never;
    reader_.skip_rest();
    link_.count(Counter::timeouts);
    drop("it has a pause of more than 120 ms");
  }
  if (answer_due_ <= now) {
    answer_due_ = never;
    link_.count(Counter::telegrams_sent);
    link_.transmit(bytes_of(answer_), answer_in_words_,
                   answer_.ends_with("N*") ? Level::warning : Level::normal);
  }
  for (Member& member : members_) member.meter.catch_up(now);
  plan();
}

void MeterBus::plan() {
  meters_due_ = never;
  for (const Member& member : members_)
    meters_due_ = std::min(meters_due_, member.meter.deadline());
}

}  // namespace si2emu::devices::panel_meter
