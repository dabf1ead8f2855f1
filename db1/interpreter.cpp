#include "db1/interpreter.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "db1/advice.hpp"
#include "db1/parser.hpp"

namespace si2emu::db1 {
namespace {

bool claims_si2(const Block& block) {
  const Parameter* slave = block.find("SLN");
  return block.place() == Place::rkt || block.place() == Place::asc ||
         (slave != nullptr && slave->value == 0);
}

Bytes computer_link_set(const Block& block) {
  constexpr Choice presets[] = {{"BDR", 8},   {"PRTY", 0},  {"DF", 1},  {"PRI", 1}, {"DT", 22},
                                {"TIO", 200}, {"BWT", 400}, {"TTE", 6}, {"TTS", 6}};
  Bytes set;
  for (const auto& [name, preset] : presets) append_word(set, block.value_or(name, preset));
  return set;
}

Bytes ascii_set(const Block& block) {
  const Word mode = block.value_or("MOD", 1);
  constexpr Word ends_by_mode[] = {64, 0x000D, 0x0D0A, 0x000D, 0x0D0A, 0x0004, 64, 64};
  const Choice presets[] = {{"BDR", 8},
                            {"PRTY", 0},
                            {"DF", static_cast<Word>(mode == 6 || mode == 7 ? 1 : 0)},
                            {"WCR", 0},
                            {"WLF", 0},
                            {"WFF", 0},
                            {"DT", 10},
                            {"ML", block.value_or("ME", ends_by_mode[mode - 1])},
                            {"SLF", 0},
                            {"LPP", 72},
                            {"LM", 10},
                            {"PN", 'U'}};
  Bytes set;
  for (const auto& [name, preset] : presets) append_word(set, block.value_or(name, preset));
  for (const std::string_view name : {"HD1", "HD2", "FT1", "FT2"}) {
    if (const Parameter* line = block.find(name)) append(set, bytes_of(line->text));
    set.push_back(control::cr);
  }
  if (set.size() % 2 != 0) set.push_back(0);
  return set;
}

Bytes parameter_set_of(const Block& block) {
  return block.place() == Place::rkt ? computer_link_set(block) : ascii_set(block);
}

NamedArea area_of(const Block& block, const Parameter& parameter) {
  const std::string_view name = parameter.rule->name;
  NamedArea area{name, block.place(), parameter.extent, parameter.location, 1, 1};
  if (name == "SF" || name == "EF") {
    area.min_size = 2;
    area.max_size = block.place() == Place::sl1 ? 66 : 1026;
  } else if (name == "PAR") {
    area.min_size = area.max_size = parameter_set_of(block).size();
  } else if (name == "ERR") {
    area.min_size = area.max_size = 2 * error_area_words;
  } else if (name == "CLK" || name == "STW") {
    area.min_size = name == "CLK" ? clock::shortest_area : 2;
    area.max_size = name == "CLK" ? clock::area_size : 2;
  }
  return area;
}

clock::Settings clock_settings_of(const Block& block) {
  clock::Settings settings{.correction = static_cast<std::int16_t>(block.value_or("CF", 0))};
  if (const Parameter* area = block.find("CLK")) settings.area = area->location;
  if (const Parameter* word = block.find("STW")) settings.status_word = word->location;
  const auto take = [&](std::string_view name, Bytes& setting) {
    const Parameter* parameter = block.find(name);
    if (parameter == nullptr) return;
    setting = parameter->setting;
    if (parameter->twelve_hour_clock == true) settings.status |= clock::twelve_hours;
  };
  take("SET", settings.time);
  take("TIS", settings.alarm);
  take("OHS", settings.operating_hours);
  if (block.is_yes("OHE")) settings.status |= clock::counts_hours;
  if (block.is_yes("STP")) settings.status |= clock::shown_in_stop;
  if (block.is_yes("SAV")) settings.status |= clock::records_stop;
  return settings;
}

void add_onboard(const Parameter& parameter, Onboard& onboard) {
  const std::string_view name = parameter.rule->name;
  if (parameter.value == Parameter::off) return;
  const auto value = static_cast<std::uint32_t>(parameter.value);
  if (name == "AI") {
    onboard.analog_inputs = value;
  } else if (name.starts_with('I')) {
    if (name != "IN") onboard.rising_edges |= 1 << value;
    if (name != "IP") onboard.falling_edges |= 1 << value;
  } else {
    (name.starts_with("CB") ? onboard.counter_b : onboard.counter_a) = value;
    onboard.is_cascaded = onboard.is_cascaded || name.starts_with("CC");
  }
}

class Interpreter {
 public:
  explicit Interpreter(const BlockLengths& block_lengths) : block_lengths_(block_lengths) {}

  Result run(std::string_view text) {
    const std::vector<Block> blocks = parse(text, result_);
    check_combination(blocks);
    for (const Block& block : blocks) {
      check_clock_formats(block);
      collect_areas(block);
    }
    if (result_.ok()) {
      for (const Block& block : blocks) apply(block);
      advise(blocks, result_);
    }
    const auto position = [](const Finding& finding) { return finding.extent.offset; };
    std::ranges::stable_sort(result_.errors, {}, position);
    std::ranges::stable_sort(result_.warnings, {}, position);
    return std::move(result_);
  }

 private:
  void check_combination(const std::vector<Block>& blocks) {
    const Block* owner = nullptr;
    for (const Block& block : blocks) {
      if (!claims_si2(block)) continue;
      if (owner == nullptr) {
        owner = &block;
        continue;
      }
      result_.error(Cause::forbidden_combination, block.place(), block.name,
                    fmt::format("SI2 runs one driver, and {} has taken it", owner->rule->name),
                    "put one of the two blocks between # signs");
    }
  }

  void check_clock_formats(const Block& block) {
    const Parameter* clock = block.find("SET");
    const Parameter* prompt = block.find("TIS");
    if (clock != nullptr && prompt != nullptr &&
        clock->twelve_hour_clock != prompt->twelve_hour_clock) {
      result_.error(Cause::mixed_time_formats, block.place(), std::max(clock, prompt)->extent,
                    "SET and TIS mix the 12-hour and the 24-hour clock",
                    "write AM or PM in both, or in neither");
    }
  }

  void collect_areas(const Block& block) {
    for (const Parameter& parameter : block.parameters) {
      if (!parameter.valid || parameter.rule->argument != Argument::location) continue;
      const NamedArea& area = result_.areas.emplace_back(area_of(block, parameter));
      // A missing mailbox or coordination byte shows only at run time.
      const bool needed_at_start =
          area.parameter == "PAR" || area.place == Place::ert || area.place == Place::clp;
      if (needed_at_start && check_room(area) && area.place == Place::ert) {
        result_.error_area = area.location;
      }
    }
  }

  bool check_room(const NamedArea& area) {
    const Location& location = area.location;
    const std::size_t end = location.offset() + area.min_size;
    const auto refuse = [&](Cause cause, std::string message, std::string hint) {
      result_.error(cause, area.place, area.extent, std::move(message), std::move(hint));
      return false;
    };
    if (location.in_image()) {
      return end <= 128 || refuse(Cause::no_room,
                                  fmt::format("{} needs {} bytes, and the image ends at byte 127",
                                              area.parameter, area.min_size),
                                  "start at a lower byte, or use a data block");
    }
    if (!location.in_data_block()) {
      return end <= 256 || refuse(Cause::no_room,
                                  fmt::format("{} needs {} bytes, and the flags end at MB255",
                                              area.parameter, area.min_size),
                                  "start at a lower flag byte, or use a data block");
    }
    if (!block_lengths_) return true;
    const auto words = block_lengths_(location.number);
    const std::string hint =
        fmt::format("create DB{} with at least {} words", location.number, end / 2);
    if (!words) {
      return refuse(Cause::block_missing, fmt::format("DB{} does not exist", location.number),
                    hint);
    }
    return end <= 2 * *words ||
           refuse(Cause::no_room, fmt::format("DB{} has only {} words", location.number, *words),
                  hint);
  }

  void store_location(const Block& block, std::string_view name, std::size_t offset) {
    if (const Parameter* parameter = block.find(name)) {
      std::ranges::copy(parameter->location.encode(), result_.system_data.begin() + offset);
    }
  }

  void store_mailboxes(const Block& block, const system_data::MailboxTable& table) {
    store_location(block, "SF", table.send_mailbox);
    store_location(block, "EF", table.receive_mailbox);
    store_location(block, "KBS", table.kbs);
    store_location(block, "KBE", table.kbe);
  }

  void apply(const Block& block) {
    auto& words = result_.system_data;
    if (block.place() == Place::sl1) {
      words[system_data::slave_number] = low_byte(block.value_or("SLN", 0));
      words[system_data::programmer_number] = low_byte(block.value_or("PGN", 0));
      store_mailboxes(block, system_data::l1_mailboxes);
    } else if (block.place() == Place::rkt || block.place() == Place::asc) {
      words[system_data::driver_number] = block.place() == Place::rkt ? 2 : 1;
      words[system_data::mode] = low_byte(block.value_or("MOD", 1));
      store_location(block, "PAR", system_data::parameter_set);
      store_mailboxes(block, system_data::driver_mailboxes);
      if (const Parameter* par = block.find("PAR")) {
        result_.parameter_set_location = par->location;
        result_.parameter_set = parameter_set_of(block);
      }
    }
    if (block.place() == Place::clp) result_.clock = clock_settings_of(block);
    if (block.place() == Place::oba || block.place() == Place::obi || block.place() == Place::obc) {
      for (const Parameter& parameter : block.parameters) add_onboard(parameter, result_.onboard);
    }
    if (const Parameter* watchdog = block.find("WD")) {
      result_.watchdog = static_cast<Word>(watchdog->value / 10);
    }
    if (const Parameter* interval = block.find("OB13")) {
      result_.ob13_interval = static_cast<Word>(interval->value);
    }
  }

  const BlockLengths& block_lengths_;
  Result result_;
};

}  // namespace

Result interpret(std::string_view text, const BlockLengths& block_lengths) {
  return Interpreter(block_lengths).run(text);
}

}  // namespace si2emu::db1
