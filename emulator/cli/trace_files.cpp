#include "emulator/cli/trace_files.hpp"

#include "emulator/reports/trace_formats.hpp"

namespace si2emu::cli {

TraceFiles::TraceFiles(const TraceOptions& options) {
  if (!options.json.empty()) json_.emplace(options.json);
  if (!options.pcap.empty()) pcap_.emplace(options.pcap).write(reports::pcap_header());
}

void TraceFiles::follow(line::Trace& trace, std::string scenario) {
  if (!any()) return;
  // Each bench counts from 0, and a capture's time must not run backwards.
  const auto write = [this, name = std::move(scenario),
                      offset = pcap_end_](const line::Event& event) {
    if (json_) json_->write(reports::event_as_json(event, name) + "\n");
    if (pcap_) pcap_->write(reports::event_as_pcap(event, offset));
    pcap_end_ = offset + event.time.time_since_epoch();
  };
  trace.listen(write);
}

bool TraceFiles::flush() {
  const bool has_json = !json_ || json_->flush();
  const bool has_pcap = !pcap_ || pcap_->flush();
  return has_json && has_pcap;
}

}  // namespace si2emu::cli
