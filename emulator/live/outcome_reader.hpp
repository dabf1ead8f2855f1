#pragma once

#include "emulator/live/app_record.hpp"
#include "emulator/live/processes.hpp"

namespace si2emu::live {

/// Takes an outcome that needs no command: a file, or what APP has printed.
class OutcomeReader {
 public:
  /// Due before APP starts. Both must outlive it.
  OutcomeReader(const scenario::OutcomeSetup& setup, const Workplace& workplace);

  /// Due once APP has ended.
  void read_into(AppRecord& record, const Processes& processes) const;

 private:
  void read_file_into(AppRecord& record, const Node& name) const;

  const scenario::OutcomeSetup& setup_;
  const Workplace& workplace_;
  std::optional<std::filesystem::file_time_type> age_of_old_file_;
};

}  // namespace si2emu::live
