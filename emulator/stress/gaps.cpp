#include "emulator/stress/gaps.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace si2emu::stress {
namespace {

void add_gaps_in_data(std::vector<std::string>& gaps, const Dialogue& dialogue, bool has_outcome) {
  if (!dialogue.line.doubled_byte) return;
  const Byte doubled = *dialogue.line.doubled_byte;
  const auto never_has_it = [&](Side from) {
    return std::ranges::count(dialogue.turns, from, &Turn::from) != 0 &&
           std::ranges::none_of(dialogue.turns, [&](const Turn& turn) {
             return turn.from == from && std::ranges::count(turn.data, doubled) != 0;
           });
  };
  if (never_has_it(Side::pc)) {
    gaps.push_back(
        fmt::format("whether APP doubles a {0:02X}H, since it never sent a {0:02X}H; let it send a "
                    "value with that byte, such as {0}",
                    doubled));
  }
  if (never_has_it(Side::plc) ||
      (!has_outcome && std::ranges::count(dialogue.turns, Side::plc, &Turn::from) != 0)) {
    gaps.push_back(
        fmt::format("whether APP reads a {0:02X}H right, since it never got one whose value was "
                    "checked; send it a value with that byte, which the outcome shows",
                    doubled));
  }
}

}  // namespace

std::vector<std::string> find_gaps(const Baseline& baseline, const live::AppRecord& clean_run) {
  using enum live::AppRecord::Format;
  std::vector<std::string> gaps;
  if (!baseline.outcome)
    gaps.emplace_back(
        "what APP stores, since the scenario has no outcome; add 'outcome: stdout', {file: ...} or "
        "{command: [...]}");
  if (clean_run.is_outcome_shared)
    gaps.emplace_back(
        "whether APP loses a value, unless each run begins with an empty store, since the outcome "
        "is not kept in {tmp}; let APP store it there");
  bool has_unknown_role = false;
  for (const UsualDialogue& usual : baseline.lines) {
    add_gaps_in_data(gaps, usual.dialogue, baseline.outcome.has_value());
    has_unknown_role = has_unknown_role || std::ranges::any_of(usual.known, [](const Known& one) {
                         return one.request && one.role == Role::unasked;
                       });
  }
  if (has_unknown_role)
    gaps.emplace_back(
        "whether APP gives up waiting, since the steps do not tell its answers from unasked "
        "telegrams; write 'role: answer' or 'role: unasked' beside each send step");
  if (clean_run.format == hidden_by_pty)
    gaps.emplace_back("APP's parity and data size, which a PTY does not show; add --shim");
  if (clean_run.format == hidden_by_port)
    gaps.emplace_back(
        "APP's parity and data size, which this kind of port does not show; use a PTY with --shim, "
        "or rfc2217");
  return gaps;
}

}  // namespace si2emu::stress
