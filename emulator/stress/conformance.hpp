#pragma once

#include "emulator/live/app_options.hpp"
#include "emulator/scenario/suite.hpp"

namespace si2emu::stress {

/// What the 3964(R) driver under test is like.
struct DriverUnderTest {
  bool sends = true;
  bool receives = true;
  bool with_bcc = true;
  bool high_priority = false;
  Duration char_timeout = 220ms;
  Duration ack_timeout = 2s;
  int tries = 6;
  std::size_t max_length = drivers::buffer_size;
  bool increments = false;  ///< It adds 1 to each byte that it sends back.
};

/// The built-in cases, fitted to that driver.
scenario::Suite conformance_suite(const DriverUnderTest& driver);
/// Whether a driver can fail that case for something that does no harm in ordinary use.
bool may_fail_mildly(const scenario::Result& result);
/// What the cases leave open, and the limits that they hold APP to, for the summary.
std::vector<std::string> conformance_notes(const DriverUnderTest& driver);
/// How APP is run in them. It lacks only the command line.
live::AppOptions conformance_options(const DriverUnderTest& driver);

}  // namespace si2emu::stress
