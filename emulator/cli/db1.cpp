#include <unistd.h>

#include <boost/json/serialize.hpp>
#include <boost/json/value.hpp>
#include <fmt/core.h>

#include "emulator/bench/bench.hpp"
#include "emulator/cli/commands.hpp"
#include "emulator/cli/terminal.hpp"
#include "emulator/step5/db1_source.hpp"
#include "emulator/unit/description.hpp"

namespace si2emu::cli {
namespace {

namespace json = boost::json;
namespace layout = db1::system_data;

std::vector<std::string> hex_words(ByteView bytes) {
  std::vector<std::string> words;
  for (std::size_t i = 0; i < bytes.size(); i += 2)
    words.push_back(fmt::format("{:04X}", word_at(bytes, i)));
  return words;
}

json::array to_json(const std::vector<db1::Finding>& findings, const db1::Text& text) {
  json::array list;
  for (const db1::Finding& finding : findings) {
    json::object entry;
    if (finding.cause != db1::Cause::none) {
      entry["code"] = fmt::format("{:02X}", high_byte(finding.error_word()));
      entry["location"] = fmt::format("{:02X}", low_byte(finding.error_word()));
    }
    const Span span = text.span_of(finding.extent);
    entry["line"] = span.line();
    entry["column"] = span.column();
    entry["message"] = escape_controls(finding.message);
    entry["hint"] = escape_controls(finding.hint);
    list.push_back(std::move(entry));
  }
  return list;
}

std::string as_json(const db1::Result& result, const db1::Text& text) {
  json::object system_data;
  int number = layout::first_word;
  for (const std::string& word : hex_words(result.system_data))
    system_data[std::to_string(number++)] = word;
  json::array parameter_set;
  for (const std::string& word : hex_words(result.parameter_set)) parameter_set.emplace_back(word);
  return json::serialize(json::object{{"ok", result.ok()},
                                      {"errors", to_json(result.errors, text)},
                                      {"warnings", to_json(result.warnings, text)},
                                      {"system_data", system_data},
                                      {"parameter_set", parameter_set}}) +
         "\n";
}

// The settings come from a PLC that has started with this DB1, so they are those that would run.
std::string describe_settings(const db1::Text& text) {
  bench::Setup setup;
  setup.plcs.front().db1 = text;
  line::Trace trace;
  bench::Bench bench(setup, trace);
  const plc::Si2& si2 = bench.units().front().plc().si2();
  Rows rows = unit::describe_interface(si2);
  if (!si2.profile().caveat.empty()) rows.emplace_back("note", si2.profile().caveat);
  return tabulate(rows);
}

std::string describe_memory(const db1::Result& result, Palette palette) {
  Rows rows;
  int number = layout::first_word;
  for (const std::string& word : hex_words(result.system_data)) {
    if (word != "0000" || number == layout::first_word) {
      rows.emplace_back(fmt::format("SD{}  {}", number, word), unit::system_word_meaning(number));
    }
    ++number;
  }
  std::string text =
      palette.bold("\nSystem data") + " (the other words up to SD63 are 0000)\n" + tabulate(rows);
  if (!result.parameter_set_location) return text;
  text += palette.bold("\nParameter set") + " at " + result.parameter_set_location->name();
  std::size_t index = 0;
  for (const std::string& word : hex_words(result.parameter_set)) {
    text += index % 12 == 0 ? fmt::format("\n  {:3}:  {}", index, word) : " " + word;
    ++index;
  }
  return text + "\n";
}

std::string describe_refusal(const db1::Result& result) {
  std::string text = fmt::format("\n{}: the PLC stays in STOP, and no parameter takes effect.\n",
                                 count_of(result.errors.size(), "error"));
  if (!result.error_area) return text;
  text += "It writes to " + result.error_area->name() + " onwards:";
  for (std::size_t i = 0; i < std::min(result.errors.size(), db1::error_area_words); ++i) {
    text += fmt::format(" {:04X}", result.errors[i].error_word());
  }
  return text + "\n";
}

}  // namespace

int explain_db1(const Db1Options& options) {
  const db1::Text text = db1::read_text(step5::load_db1_source(options.file));
  const db1::Result result = db1::interpret(text.characters);
  const int status = result.ok() ? success : failure;
  if (options.json) {
    print(as_json(result, text));
    return status;
  }
  const Palette palette = palette_for(STDOUT_FILENO);
  for (const db1::Finding& error : result.errors) print(render(text.diagnose(error), palette));
  for (const db1::Finding& warning : result.warnings)
    print(render(text.diagnose(warning), palette));
  print(result.ok() ? palette.green("DB1 is valid.") + " It sets SI2 up like this:\n" +
                          describe_settings(text) + describe_memory(result, palette)
                    : describe_refusal(result));
  return status;
}

}  // namespace si2emu::cli
