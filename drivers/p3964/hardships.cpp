#include "drivers/p3964/hardships.hpp"

#include <algorithm>

#include "drivers/p3964/block.hpp"
#include "drivers/p3964/rules.hpp"

namespace si2emu::drivers::p3964 {
namespace {

using Kind = Hardship::Kind;

Hardship refusal(std::string_view name, std::string description, Kind kind, ProtocolFault fault,
                 const Rule& if_not_repeated) {
  Hardship hardship = hardships::mistake(name, std::move(description), kind, Side::pc, fault);
  if (kind == Kind::recoverable) hardship.if_not_repeated = &if_not_repeated;
  return hardship;
}

Hardship conflict_at(Side hits, std::string description, Duration hold) {
  return Hardship{"conflict", std::move(description), Kind::recoverable, means::Conflict{hold},
                  hits}
      .with_remedy("keep a telegram that comes while you try to send, and then send your own");
}

Hardship control_bytes(std::string variant, std::string description, std::size_t size,
                       means::OtherData means) {
  return {.name = "control-bytes",
          .description = std::move(description),
          .kind = Kind::wrong_data,
          .means = std::move(means),
          .variant = std::move(variant),
          .suits = [size](ByteView data) { return data.size() >= size; },
          .tells = Hardship::Tells::other_data,
          .remedy = "within a block, take every byte as data"};
}

// A DLE counts twice, so where the last byte would have to be one, the first must change too.
void make_bcc_dle(Bytes& data) {
  const auto set_last = [&data] {
    data.back() = 0;
    data.back() = encode_block(data, true).back() ^ control::dle;
  };
  set_last();
  if (data.back() != control::dle) return;
  data.front() ^= 0x01;
  set_last();
}

// Two of them in one block could cancel each other out in a BCC, so each has a case of its own.
void add_control_bytes(std::vector<Hardship>& all, const Settings& settings) {
  using namespace control;
  const Duration pause = std::min<Duration>(settings.char_timeout / 4, 30ms);
  for (const Bytes& bytes :
       std::vector<Bytes>{{dle}, {dle, etx}, {stx}, {nak}, {xon}, {xoff}, {0x00}}) {
    const std::string name = replace_all(to_hex(bytes), " ", "");
    const std::string shown = replace_all(to_hex(bytes), " ", "H ") + "H";
    const auto at_start = [bytes](Bytes& data) { std::ranges::copy(bytes, data.begin()); };
    const auto at_end = [bytes](Bytes& data) { std::ranges::copy_backward(bytes, data.end()); };
    const means::Pauses behind_each{pause, 1, bytes.size() + std::ranges::count(bytes, dle)};
    all.insert(
        all.end(),
        {control_bytes(name + "-start", "the PLC's data begins with " + shown, bytes.size(),
                       {at_start}),
         control_bytes(name + "-end", "the PLC's data ends with " + shown, bytes.size(), {at_end}),
         control_bytes(name + "-alone", "the PLC's data has " + shown + ", one byte to a read",
                       bytes.size(), {at_start, behind_each})});
  }
  if (settings.with_bcc)
    all.push_back(control_bytes("bcc", "the BCC of the PLC's block is 10H", 1, {make_bcc_dle}));
}

}  // namespace

std::vector<Hardship> hardships_for(const Settings& settings, Duration time_for_all_tries) {
  using enum ProtocolFault;
  using hardships::mistake;
  // With a single try, the procedure recovers from nothing.
  const Kind of_start = settings.connect_tries > 1 ? Kind::recoverable : Kind::fatal;
  const Kind of_block = settings.send_tries > 1 ? Kind::recoverable : Kind::fatal;
  const Duration outage = time_for_all_tries + settings.ack_timeout;
  const Duration hold = settings.ack_timeout / 2;
  const auto noise = [](ByteView /*telegram*/) { return Bytes{0x55, 0x2A, 0x7F}; };

  std::vector<Hardship> all{
      hardships::single_bytes(),
      hardships::joined({"dle-with-stx", "the PLC's DLE and its next STX come in one read",
                         Kind::recoverable, means::JoinedRead{hold}, Side::pc, Moment::complete}),
      hardships::joined({"dle-with-stx", "the PLC's STX comes in one read with a NAK", of_start,
                         means::StrayInFront{control::nak, control::stx}}),
      // The shortest block must have room for all three.
      hardships::pauses(settings.char_timeout / 2, settings.with_bcc ? 1 : 0),
      refusal("nak-stx", "the PLC answers STX with NAK", of_start, refuse_start,
              rules::stx_not_repeated),
      mistake("silent-stx", "the PLC does not answer STX", of_start, Side::pc, ignore_start),
      refusal("nak-block", "the PLC answers a block with NAK", of_block, refuse_block,
              rules::block_not_repeated),
      mistake("silent-block", "the PLC does not answer a block", of_block, Side::pc, ignore_block),
      mistake("wrong-bcc", "the PLC's block has a damaged byte, and so a wrong BCC", of_block,
              Side::plc, wrong_checksum, {.edit = hardships::damage}),
      mistake("cut-block", "the PLC's block stops halfway", of_block, Side::plc, cut_block),
      {"noise", "noise comes while the line is idle", of_start,
       means::Noise{noise, 2 * settings.char_timeout + 50ms}},
      conflict_at(Side::pc, "both send STX at the same moment", hold),
      conflict_at(Side::plc,
                  "an unasked telegram waits for APP's STX, and both send STX at the same moment",
                  hold),
      {"plc-dle-lost", "the DLE that accepts APP's block is lost", Kind::ambiguous,
       means::LostAnswer{}, Side::pc, Moment::complete},
      {"app-dle-lost", "the DLE with which APP accepts a block is lost", Kind::ambiguous,
       means::LostAnswer{}, Side::plc, Moment::complete},
      hardships::slow_answer(means::HeldJob{hardships::slowest_answer}),
      hardships::cable_out(outage),
      hardships::stop(outage),
      hardships::power_cycle()};
  if (!settings.with_bcc)
    std::erase_if(all, [](const Hardship& one) { return one.name == "wrong-bcc"; });
  add_control_bytes(all, settings);
  return all;
}

}  // namespace si2emu::drivers::p3964
