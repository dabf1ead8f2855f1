#include "drivers/p3964/diagnosis.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "base/crc.hpp"
#include "drivers/p3964/codes.hpp"
#include "drivers/p3964/rules.hpp"

namespace si2emu::drivers::p3964 {
namespace {

std::string_view name_slip(const BlockReader& block) {
  using control::dle, control::etx, control::stx;
  const Byte difference = block.received_bcc() ^ block.right_bcc();
  const Byte doubling = std::ranges::count(block.data(), dle) % 2 != 0 ? dle : 0;
  if (difference == stx) return ": STX is included";
  if (difference == (dle ^ etx)) return ": DLE ETX is left out";
  if (difference == doubling) return ": it is taken before DLE is doubled";
  if (difference == (doubling ^ dle ^ etx)) return ": it is taken over the bare data";
  if (difference == dle) return ": the closing DLE is left out";
  return difference == etx ? ": ETX is left out" : "";
}

}  // namespace

std::optional<Diagnosis> diagnose_block(const BlockReader& block) {
  if (block.error() == kbe::lone_dle)
    return Diagnosis{&rules::dle_not_doubled, "sent a single DLE in the data"};
  if (block.error() != kbe::wrong_bcc) return std::nullopt;
  return Diagnosis{&rules::wrong_bcc,
                   fmt::format("sent the BCC {:02X} instead of {:02X}{}", block.received_bcc(),
                               block.right_bcc(), name_slip(block))};
}

std::optional<Diagnosis> diagnose_unfinished(const BlockReader& block, ByteView sent) {
  if (block.awaits_bcc())
    return Diagnosis{&rules::wrong_bcc,
                     "sent no BCC: it is missing behind DLE ETX, as in plain 3964"};
  // A last data byte 10H that is not doubled pairs up with the DLE of the end mark.
  constexpr std::string_view swallowed_end = "\x10\x10\x03";
  const std::string_view tail = chars_of(sent.last(std::min<std::size_t>(sent.size(), 4)));
  if (tail.find(swallowed_end) != std::string_view::npos)
    return Diagnosis{&rules::dle_not_doubled, "sent a single DLE as the last byte of the data"};
  return std::nullopt;
}

Diagnosis diagnose_early_answer(const BlockReader& block) {
  // One or two more characters cross while the answer is on its way.
  const ByteView latest = block.data().last(std::min<std::size_t>(block.size(), 3));
  std::string deed = "answered DLE in the middle of a block";
  if (std::ranges::count(latest, control::stx) != 0) {
    deed += ", directly behind a data byte 02H, as if that were STX";
  } else if (chars_of(latest).find("\x10\x03") != std::string_view::npos) {
    deed += ", behind the data bytes 10H 03H, as if they were its end";
  }
  return {&rules::answer_within_block, std::move(deed)};
}

Diagnosis diagnose_refusal(const BlockReader& block, bool with_bcc) {
  const std::string deed = "answered NAK to a sound block";
  const auto dles = std::ranges::count(block.data(), control::dle);
  if (dles % 2 != 0 && with_bcc) {
    return {
        &rules::doubled_dle_refused,
        deed + " with a data byte 10H, as it would if its BCC counted the doubled DLE only once"};
  }
  if (dles != 0) return {&rules::doubled_dle_refused, deed + " with a data byte 10H"};
  const bool is_bcc_dle = with_bcc && block.right_bcc() == control::dle;
  return {&rules::good_block_refused, is_bcc_dle ? deed + " whose BCC is 10H" : deed};
}

std::string_view describe_fault(const BlockReader& block, bool is_complete) {
  if (!is_complete) return cut_short;
  if (block.error() == ok) return "";
  return std::ranges::find(kbe::meanings, block.error(), &CodeMeaning::code)->words;
}

std::string_view guess_protocol(ByteView bytes) {
  const std::string_view text = chars_of(bytes);
  const auto has = [&](std::string_view part) { return text.find(part) != std::string_view::npos; };
  const auto is_text = [](Byte value) {
    return (value >= ' ' && value < control::rub_out) || value == control::cr ||
           value == control::lf || value == control::stx || value == control::etx;
  };
  if (bytes.size() >= 4 && crc16(bytes) == 0) return "Modbus RTU";
  if (text.starts_with(':') && text.ends_with("\r\n")) return "Modbus ASCII";
  if (has("\x10\x06") || has("\x10\x04")) return "AS511";
  return std::ranges::all_of(bytes, is_text) ? "text" : "";
}

}  // namespace si2emu::drivers::p3964
