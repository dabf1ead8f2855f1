#include "emulator/steps/leftovers.hpp"

#include <fmt/core.h>

#include "emulator/steps/messages.hpp"

namespace si2emu::steps {
namespace {

using Failures = std::vector<Failure>;

void add_all(Failures& failures, const Failures& more) {
  failures.insert(failures.end(), more.begin(), more.end());
}

void check_unit(unit::Unit& unit, Failures& failures) {
  if (unit.unchecked_overflow) {
    failures.push_back(*unit.unchecked_overflow);
  } else {
    add_all(failures, unexpected_job_failures(unit.mailboxes().jobs(),
                                              unit.plc().si2().profile().kbs, "plc.sent"));
  }
  if (const unit::StandIn* stand_in = unit.stand_in())
    add_all(failures,
            stand_in->failure() ? Failures{*stand_in->failure()} : stand_in->unfinished_rules());
  if (const std::optional<Failure>& failure = unit.plant().failure()) failures.push_back(*failure);
  const plc::Si2& si2 = unit.plc().si2();
  std::vector<plc::Delivery> untaken;
  for (const unit::Mailboxes::Kept& kept : unit.mailboxes().deliveries()) {
    if (!kept.claimed) untaken.push_back(kept.delivery);
  }
  const auto& buffered = si2.input_buffer().entries();
  untaken.insert(untaken.end(), buffered.begin(), buffered.end());
  if (untaken.empty() && unit.mailboxes().forgotten() == 0) return;
  const std::string& name = unit.setup().name;
  failures.push_back(
      {fmt::format("{} received something that nothing took",
                   name.empty() ? "the PLC" : "the PLC " + in_quotes(name)),
       list_some(untaken, si2.profile().kbe, *unit.setup().records, unit.mailboxes().forgotten()),
       "take each telegram or receive error with plc.receive"});
}

void check_bare_wire(bench::FarEnd& far_end, Failures& failures) {
  if (!far_end.is_bare()) return;
  line::Channel& channel = far_end.line().far_end().incoming();
  Bytes untaken = to_bytes(channel.transcript().peek(line::Transcript::max_size));
  if (channel.busy()) untaken.push_back(channel.in_flight());
  if (untaken.empty() && channel.transcript().forgotten() == 0) return;
  failures.push_back({far_end.line().cable().names->sender(line::Direction::from_near) +
                          " sent bytes that no wire.expect took",
                      {show_bytes(untaken)}});
}

void check_faults(line::Line& line, Failures& failures) {
  for (const line::Fault& fault : line.cable().faults.armed()) {
    if (fault.fired > 0) continue;
    failures.push_back(
        {.message = fmt::format("the fault {} was armed, but never fired", fault.name),
         .span = fault.source});
  }
}

}  // namespace

std::vector<Failure> find_leftovers(bench::Bench& bench) {
  Failures failures;
  for (std::size_t line = 0; line < bench.lines().size(); ++line)
    check_bare_wire(bench.far_end(line), failures);
  for (unit::Unit& unit : bench.units()) check_unit(unit, failures);
  for (const auto& device : bench.devices()) add_all(failures, device->leftovers());
  for (line::Line& line : bench.lines()) check_faults(line, failures);
  return failures;
}

}  // namespace si2emu::steps
