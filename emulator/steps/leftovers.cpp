#include "emulator/steps/leftovers.hpp"

#include <fmt/core.h>

#include "emulator/steps/messages.hpp"

namespace si2emu::bench {
namespace {

using Failures = std::vector<Failure>;

std::vector<std::string> list_some(const std::vector<plc::Delivery>& deliveries,
                                   const drivers::CodeTable& codes, std::uint64_t unlisted = 0) {
  constexpr std::size_t most = 5;
  std::vector<std::string> lines;
  for (const plc::Delivery& delivery : deliveries) {
    if (lines.size() == most) break;
    lines.push_back(describe(delivery, codes));
  }
  unlisted += deliveries.size() - lines.size();
  if (unlisted > 0) lines.push_back(fmt::format("and {} more", unlisted));
  return lines;
}

void check_jobs(const JobLog& jobs, const drivers::CodeTable& codes, std::string_view sender,
                Failures& failures) {
  for (const auto& [code, step] : jobs.unexpected_failures()) {
    failures.push_back({.message = "this telegram's send job ended with " + codes.describe(code),
                        .hint = fmt::format(
                            "if that is intended, add '{}.sent: 0x{:02X}' behind it", sender, code),
                        .span = step});
  }
}

void check_unit(Unit& unit, Failures& failures) {
  if (unit.unchecked_overflow) {
    failures.push_back(*unit.unchecked_overflow);
  } else {
    check_jobs(unit.mailboxes().jobs(), unit.plc().si2().profile().kbs, "plc", failures);
  }
  if (unit.stand_in() != nullptr && unit.stand_in()->failure())
    failures.push_back(*unit.stand_in()->failure());
  const plc::Si2& si2 = unit.plc().si2();
  std::vector<plc::Delivery> untaken;
  for (const Mailboxes::Kept& kept : unit.mailboxes().deliveries()) {
    if (!kept.claimed) untaken.push_back(kept.delivery);
  }
  const auto& buffered = si2.input_buffer().entries();
  untaken.insert(untaken.end(), buffered.begin(), buffered.end());
  if (untaken.empty() && unit.mailboxes().forgotten() == 0) return;
  const std::string& name = unit.setup().name;
  failures.push_back({fmt::format("{} received something that nothing took",
                                  name.empty() ? "the PLC" : "the PLC " + in_quotes(name)),
                      list_some(untaken, si2.profile().kbe, unit.mailboxes().forgotten()),
                      "take each telegram or receive error with plc.receive"});
}

void check_bare_wire(FarEnd& far_end, Failures& failures) {
  if (!far_end.is_bare()) return;
  line::Channel& channel = far_end.line().far_end().incoming();
  Bytes untaken = channel.transcript().peek(line::Transcript::max_size);
  if (channel.busy()) untaken.push_back(channel.in_flight());
  if (untaken.empty() && channel.transcript().forgotten == 0) return;
  failures.push_back({"the PLC sent bytes that no wire.expect took", {show_bytes(untaken)}});
}

void check_partner(Bench& bench, Failures& failures) {
  Partner* partner = bench.far_end().partner();
  if (partner == nullptr) return;
  if (const auto& inbox = partner->inbox(); !inbox.empty()) {
    failures.push_back({"the partner received something that no pc.receive took",
                        list_some({inbox.begin(), inbox.end()}, partner->profile().kbe)});
  }
  // Without frames, a step is content with the first part of a telegram.
  const line::Channel& incoming = bench.far_end().line().far_end().incoming();
  if (partner->profile().unframed && partner->inbox().empty() && incoming.busy() &&
      incoming.in_flight() != control::xon && incoming.in_flight() != control::xoff) {
    failures.push_back({"the PLC was still sending bytes that no pc.receive took",
                        {show_bytes(Bytes{incoming.in_flight()})}});
  }
  check_jobs(partner->jobs(), partner->profile().kbs, "pc", failures);
  // Its last job may only be waiting for an acknowledgement that is on its way.
  const std::uint64_t arrived =
      bench.far_end().line().plc_end().counted(drivers::Counter::telegrams_received);
  if (partner->jobs().unfinished() > 0 && arrived < partner->jobs_standing()) {
    failures.push_back({.message = fmt::format("the scenario ended before the partner had sent {}",
                                               count_of(partner->jobs().unfinished(), "telegram")),
                        .hint = "wait for it with plc.receive or pc.sent"});
  }
}

void check_faults(line::Line& line, Failures& failures) {
  for (const line::Fault& fault : line.cable().faults.armed()) {
    if (fault.fired > 0) continue;
    failures.push_back(
        {.message = fmt::format("the fault {} was armed, but never fired", fault.name),
         .span = fault.source});
  }
}

void check_printer(const Printer* printer, Failures& failures) {
  if (printer == nullptr || printer->lost() == 0) return;
  failures.push_back({.message = fmt::format("the printer's buffer overflowed, and {} got lost",
                                             count_of(printer->lost(), "character")),
                      .hint = "only the ASCII modes 4 to 8 obey its XOFF"});
}

}  // namespace

std::vector<Failure> find_leftovers(Bench& bench) {
  Failures failures;
  for (FarEnd* far_end : bench.far_ends()) check_bare_wire(*far_end, failures);
  for (Unit& unit : bench.units()) check_unit(unit, failures);
  check_partner(bench, failures);
  check_printer(bench.far_end().printer(), failures);
  for (line::Line* line : bench.lines()) check_faults(*line, failures);
  return failures;
}

}  // namespace si2emu::bench
