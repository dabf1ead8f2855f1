#pragma once

#include "emulator/reports/report.hpp"

namespace si2emu::reports {

/// Collects results as JUnit XML, which is well-formed whatever bytes they hold.
class JunitReport {
 public:
  void add(const Result& result);
  std::string xml(std::string_view suite_name) const;

 private:
  std::string cases_;
  Tally tally_;
  Duration total_time_{};
};

}  // namespace si2emu::reports
