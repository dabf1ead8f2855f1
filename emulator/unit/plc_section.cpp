#include "emulator/unit/plc_section.hpp"

#include <ctime>

#include "emulator/notation/files.hpp"
#include "emulator/notation/values.hpp"
#include "emulator/step5/db1_source.hpp"

namespace si2emu::unit {
namespace {

constexpr Choice<step5::Language> languages[] = {{"german", step5::Language::german},
                                                 {"english", step5::Language::english}};
constexpr Choice<bool> ways_to_start[] = {{"run", true}, {"stop", false}};
constexpr Range block_lengths{0, (plc::map::end - plc::map::user_ram) / 2};

const Keys& plc_keys() {
  static const Keys keys{
      {"db1", shape::text(), "DB1 as text."},
      {"db1_file", shape::text(), "A file with DB1, or a program that has one."},
      {"blocks", shape::pairs(shape::number(block_lengths)),
       "Exactly these data blocks, with their lengths in words."},
      {"memory", Assignment::shape(), "Initial values."},
      {"start", shape::choice(ways_to_start), "The mode at the start."},
      {"echo", shape::flag(), "Send every telegram back."},
      {"rk512", shape::flag(), "Serve RK512's SEND and FETCH from memory."},
      {"rules", shape::one_or_list(shape::either({Rule::shape(), PlantRule::shape()})),
       "A stand-in for the control program, or for the plant."},
      {"clock", shape::text(), "The integrated clock at the start: 1996-03-01 06:00:00, or now."},
      {"program", shape::one_or_list(shape::text()), "STEP 5 files: S5D, AWL, and symbols."},
      {"language", shape::choice(languages), "The language of the AWL."},
      {"cycle", shape::duration(), "The scan's shortest time."}};
  return keys;
}

db1::Text read_inline_db1(const Node& node) {
  db1::Text text;
  try {
    text = db1::read_text(std::make_shared<const Source>("DB1", node.as_scalar("DB1 as text")));
  } catch (const InputError& error) {
    const Diagnostic& first = error.diagnostics().front();
    node.refuse(first.message, first.hint);
  }
  if (node.span.source) text.move_into(node.span);
  return text;
}

std::map<Byte, std::size_t> read_blocks(const Node& node) {
  std::map<Byte, std::size_t> lengths;
  node.expect_map("data blocks and their lengths");
  for (std::size_t i = 0; i < node.keys.size(); ++i) {
    const Node& key = node.keys[i];
    const std::optional<plc::BlockId> id = plc::BlockId::parse(key.text);
    if (!id || id->type != plc::BlockType::db || id->number < 2) {
      key.refuse(in_quotes(key.text) + " is not a data block that can be created",
                 "write DB2 to DB255");
    }
    const std::size_t words = parse_number(node.items[i], block_lengths);
    if (!lengths.emplace(id->number, words).second) key.refuse(id->name() + " is given twice");
  }
  return lengths;
}

plc::DateAndTime read_clock(const Node& node) {
  namespace chrono = std::chrono;
  const std::string text = replace_all(node.as_scalar("a date and a time"), "T", " ");
  std::tm time{};
  if (node.is("now")) {
    const std::time_t now = std::time(nullptr);
    localtime_r(&now, &time);
  } else if (strptime(text.c_str(), "%Y-%m-%d %H:%M:%S", &time) != text.c_str() + text.size()) {
    node.refuse(in_quotes(node.text) + " is not a date and a time",
                "write for example 1996-03-01 06:00:00, or now");
  }
  const auto date = chrono::year{1900 + time.tm_year} / (time.tm_mon + 1) / time.tm_mday;
  if (!date.ok() || time.tm_sec > 59) node.refuse("there is no such day, or no such time");
  if (date.year() < chrono::year{1970} || date.year() > chrono::year{2069})
    node.refuse("the year must be from 1970 to 2069");
  return {chrono::sys_days(date) + time.tm_hour * 1h + time.tm_min * 1min + time.tm_sec * 1s};
}

void read_program(const Node& list, const Node* language_name, PlcSetup& plc) {
  std::vector<step5::ProgramFile> files;
  for (const Node& file : list.as_items())
    files.push_back({named_path(file), read_named_file(file)});
  std::optional<step5::Language> language;
  if (language_name != nullptr) language = parse_choice(*language_name, "a language", languages);
  plc.program = std::make_shared<const step5::Program>(step5::Program::load(files, language));
  // Symbols may also stand for blocks, or for data words of whichever block is open.
  for (const auto& [name, symbol] : plc.program->symbols.all()) {
    if (const std::optional<plc::Address> address = plc::Address::try_parse(symbol.operand))
      plc.symbols.emplace(name, *address);
  }
}

}  // namespace

Shape plc_shape() {
  return shape::either({shape::named("plc", shape::mapping(plc_keys())), shape::nothing()});
}

PlcSetup read_plc(const Node& node, const RecordsPtr& records) {
  PlcSetup plc{.records = records, .span = node.span};
  if (node.is_null()) return plc;
  expect_keys(node, "plc", plc_keys());
  if (const Node* text = node.find("db1")) plc.db1 = read_inline_db1(*text);
  if (const Node* file = node.find("db1_file")) {
    if (plc.db1) file->refuse("there is both db1 and db1_file", "keep one of the two");
    plc.db1 = db1::read_text(step5::db1_source({named_path(*file), read_named_file(*file)}));
  }
  if (const Node* blocks = node.find("blocks")) plc.data_blocks = read_blocks(*blocks);
  if (const Node* program = node.find("program"))
    read_program(*program, node.find("language"), plc);
  if (const Node* cycle = node.find("cycle")) {
    plc.cycle = parse_duration(*cycle);
    if (plc.cycle < 1ms) cycle->refuse("a cycle takes at least 1ms");
  }
  if (const Node* clock = node.find("clock")) {
    plc.clock = read_clock(*clock);
    plc.clock_span = clock->span;
  }
  if (const Node* memory = node.find("memory")) {
    plc.memory = Assignment::parse_all(*memory, plc.vocabulary());
  }
  if (const Node* start = node.find("start")) {
    plc.starts = parse_choice(*start, "a way to start", ways_to_start);
  }
  if (const Node* echo = node.find("echo")) plc.echo = parse_flag(*echo);
  if (const Node* rk512 = node.find("rk512")) {
    plc.rk512 = parse_flag(*rk512);
    if (plc.rk512 && plc.echo) rk512->refuse("there is both echo and rk512", "keep one of the two");
  }
  if (const Node* rules = node.find("rules")) {
    for (const Node& rule : rules->as_items()) {
      if (rule.find("when") != nullptr) {
        plc.plant_rules.push_back(PlantRule::parse(rule, plc.vocabulary()));
        continue;
      }
      plc.rules.push_back(Rule::parse(rule, plc.vocabulary()));
      if (plc.rules.back().job && !plc.rk512)
        rule.refuse("this rule needs RK512", "add 'rk512: true' to plc");
    }
  }
  return plc;
}

}  // namespace si2emu::unit
