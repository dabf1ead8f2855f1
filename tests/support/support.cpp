#include "support/support.hpp"

#include "emulator/notation/byte_string.hpp"
#include "emulator/reports/report.hpp"
#include "emulator/scenario/suite.hpp"
#include "emulator/scenario/yaml.hpp"

namespace si2emu::test {

Bytes bytes(const std::string& spelling) {
  return parse_bytes(scenario::parse_yaml(make_source("bytes", spelling)));
}

std::string run(const std::string& yaml) {
  std::string report;
  scenario::Suite suite{.files = {{"test.yaml", true, make_source("test.yaml", yaml)}}};
  suite.on_result = [&](const scenario::Result& result) {
    report = result.verdict.status == scenario::Status::passed
                 ? "PASS"
                 : reports::headline(result) + "\n" + reports::details(result);
  };
  const std::atomic<int> interruptions = 0;
  scenario::SuiteRun(suite, interruptions).run_virtually();
  return report;
}

std::string refusal(const std::function<void()>& call) {
  try {
    call();
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

std::string find_in(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos ? part : text;
}

std::string with_3964r(const std::string& timing, const std::string& parameters) {
  return "timing: " + timing +
         "\nplc:\n  db1: 'DB1 RKT: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD "
         "2 " +
         parameters + " ; END'\nsteps:\n";
}

}  // namespace si2emu::test
