#include "emulator/scenario/dialogue.hpp"

namespace si2emu::scenario {

DialogueRecorder::DialogueRecorder(bench::Bench& bench, std::size_t line)
    : bench_(bench), line_(line) {
  bench.line(line).probe().add_listener(*this);
}

void DialogueRecorder::on_moment(drivers::Side from, drivers::Moment moment) {
  if (moment != drivers::Moment::complete) return;
  // The PLC has not seen this telegram's end yet, so a job that it has now is no answer to it.
  plc_had_job_ = from == drivers::Side::pc && !bench_.units().empty() &&
                 bench_.units().front().plc().si2().raised(plc::Slot::kbs);
}

void DialogueRecorder::on_telegram(const drivers::Telegram& telegram) {
  if (telegram.is_accepted && turns_.size() < Dialogue::max_turns)
    turns_.push_back({telegram.from, bench_.now(), plc_had_job_});
}

Dialogue DialogueRecorder::dialogue() const {
  const drivers::Monitor* monitor = bench_.line(line_).probe().monitor();
  return {bench_.setup().lines[line_].key, line_ == bench::main_line, turns_,
          monitor != nullptr ? monitor->hardships() : std::vector<drivers::Hardship>{}};
}

}  // namespace si2emu::scenario
