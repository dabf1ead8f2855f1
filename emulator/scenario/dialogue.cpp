#include "emulator/scenario/dialogue.hpp"

namespace si2emu::scenario {

DialogueRecorder::DialogueRecorder(bench::Bench& bench, std::size_t line)
    : bench_(bench), line_(line) {
  bench.line(line).probe().add_listener(*this);
}

void DialogueRecorder::on_moment(drivers::Side from, drivers::Moment moment) {
  if (moment != drivers::Moment::complete) return;
  // The PLC has not seen this telegram's end yet, so a job that it has now is no answer to it.
  plc_had_job_ = from == drivers::Side::pc && bench_.line(line_).near_end().station()->has_job();
}

void DialogueRecorder::on_telegram(const drivers::Telegram& telegram) {
  if (telegram.is_accepted && turns_.size() < Dialogue::max_turns)
    turns_.push_back({telegram.from, bench_.now(), plc_had_job_});
}

Dialogue DialogueRecorder::dialogue() const {
  return {bench_.setup().lines[line_].key, line_ == bench::main_line, turns_,
          hardships_of(bench_, line_)};
}

std::vector<drivers::Hardship> hardships_of(bench::Bench& bench, std::size_t line) {
  const drivers::Monitor* monitor = bench.line(line).probe().monitor();
  if (monitor == nullptr) return {};
  std::vector<drivers::Hardship> hardships = monitor->hardships();
  // A device may speak a PLC's protocol, but has no mode switch.
  if (bench.units().empty())
    std::erase_if(hardships,
                  [](const auto& one) { return one.means == drivers::Hardship::Means::stop; });
  return hardships;
}

}  // namespace si2emu::scenario
