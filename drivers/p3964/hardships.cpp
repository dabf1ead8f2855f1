#include "drivers/p3964/hardships.hpp"

namespace si2emu::drivers::p3964 {

std::vector<Hardship> hardships_for(const Settings& settings, Duration time_for_all_tries) {
  using Kind = Hardship::Kind;
  using Means = Hardship::Means;
  using enum ProtocolFault;
  using hardships::mistake;
  // With a single try, the procedure recovers from nothing.
  const Kind of_start = settings.connect_tries > 1 ? Kind::recoverable : Kind::fatal;
  const Kind of_block = settings.send_tries > 1 ? Kind::recoverable : Kind::fatal;
  const Duration outage = time_for_all_tries + settings.ack_timeout;
  Hardship pauses = hardships::pauses(settings.char_timeout / 2);
  pauses.passed = settings.with_bcc ? 1 : 0;  // The shortest block must have room for all three.

  std::vector<Hardship> all{
      hardships::single_bytes(),
      {"dle-with-stx", "the PLC's DLE and its next STX come in one read", Kind::delivery,
       Means::joined_read, Side::pc, Moment::complete, settings.ack_timeout / 2},
      pauses,
      mistake("nak-stx", "the PLC answers STX with NAK", of_start, Side::pc, refuse_start),
      mistake("silent-stx", "the PLC does not answer STX", of_start, Side::pc, ignore_start),
      mistake("nak-block", "the PLC answers a block with NAK", of_block, Side::pc, refuse_block),
      mistake("silent-block", "the PLC does not answer a block", of_block, Side::pc, ignore_block),
      mistake("wrong-bcc", "the PLC's block has a wrong BCC", of_block, Side::plc, wrong_checksum),
      mistake("cut-block", "the PLC's block stops halfway", of_block, Side::plc, cut_block),
      {.name = "noise",
       .description = "noise comes while the line is idle",
       .kind = of_start,
       .means = Means::noise,
       .duration = 2 * settings.char_timeout + 50ms,
       .bytes = {0x55, 0x2A, 0x7F}},
      {"conflict", "both send STX at the same moment", Kind::recoverable, Means::conflict, Side::pc,
       Moment::before, settings.ack_timeout / 2, conflict},
      {"plc-dle-lost", "the DLE that accepts APP's block is lost", Kind::ambiguous,
       Means::lost_answer, Side::pc, Moment::complete},
      {"app-dle-lost", "the DLE with which APP accepts a block is lost", Kind::ambiguous,
       Means::lost_answer, Side::plc, Moment::complete},
      hardships::cable_out(outage),
      hardships::stop(outage),
      hardships::power_cycle()};
  if (!settings.with_bcc)
    std::erase_if(all, [](const Hardship& one) { return one.name == "wrong-bcc"; });
  return all;
}

}  // namespace si2emu::drivers::p3964
