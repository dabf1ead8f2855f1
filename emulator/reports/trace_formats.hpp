#pragma once

#include <string>

#include "emulator/line/trace.hpp"

/// Events as other programs read them. docs/testing/reports.md describes both formats.
namespace si2emu::reports {

/// The members `record` and `fields`, without brackets around them.
std::string fields_as_json(const Fields& fields);

/// One JSON object on one line, without a line feed. It names the scenario unless that is empty.
std::string event_as_json(const line::Event& event, std::string_view scenario = {});

std::string pcap_header();
/// Empty for notes, and for events that are not on the line to the PC.
std::string event_as_pcap(const line::Event& event, Duration offset);

}  // namespace si2emu::reports
