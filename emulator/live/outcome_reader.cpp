#include "emulator/live/outcome_reader.hpp"

#include "base/encoding.hpp"

namespace si2emu::live {

OutcomeReader::OutcomeReader(const scenario::OutcomeSetup& setup, const Workplace& workplace)
    : setup_(setup), workplace_(workplace) {
  if (!setup.is_shared()) return;
  std::error_code ignored;
  age_of_old_file_ = std::filesystem::last_write_time(
      workplace.path_of(std::get<scenario::OutcomeSetup::File>(setup.source).name), ignored);
}

void OutcomeReader::read_into(AppRecord& record, const Processes& processes) const {
  if (const auto* file = std::get_if<scenario::OutcomeSetup::File>(&setup_.source)) {
    read_file_into(record, file->name);
  } else if (const std::optional<std::string> output = processes.standard_output()) {
    record.outcome = setup_.lines_of(decode_text_file(*output).value_or(*output));
  } else {
    record.outcome_failure = {
        .message = "APP has printed more than 4 MiB, which is too much for an outcome",
        .span = setup_.span};
  }
}

// What an earlier run has left is not this one's achievement.
void OutcomeReader::read_file_into(AppRecord& record, const Node& name) const {
  namespace fs = std::filesystem;
  const fs::path path = workplace_.path_of(name);
  std::error_code ignored;
  try {
    if (fs::exists(path, ignored) && !fs::is_regular_file(path, ignored))
      throw InputError(in_quotes(name.text) + " is not an ordinary file");
    const bool is_empty =
        !fs::exists(path, ignored) || fs::last_write_time(path, ignored) == age_of_old_file_;
    if (is_empty)
      record.bench.evidence.hints.push_back("APP has not written " + in_quotes(name.text) +
                                            ", so the outcome is empty");
    record.outcome = is_empty ? scenario::Lines{} : setup_.lines_of(load_source(path)->text);
  } catch (const InputError& error) {
    record.outcome_failure = {.message = error.diagnostics().front().message, .span = name.span};
  }
}

}  // namespace si2emu::live
