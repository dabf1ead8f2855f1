#include "db1/grammar.hpp"

#include <algorithm>

namespace si2emu::db1 {
namespace {

using enum Argument;
constexpr Use in_set = Use::parameter_set;

constexpr Choice baud_rates[] = {{"200", 2},  {"300", 3},  {"600", 4}, {"1200", 5},
                                 {"2400", 6}, {"4800", 7}, {"9600", 8}};
constexpr Choice parities[] = {{"EVEN", 0}, {"ODD", 1}, {"MARK", 2}, {"SPACE", 3}, {"NONE", 4},
                               {"E", 0},    {"O", 1},   {"M", 2},    {"S", 3},     {"N", 4}};
constexpr Choice data_formats[] = {{"0", 0}, {"1", 1}, {"2", 2}, {"3", 3},
                                   {"4", 4}, {"5", 5}, {"7", 7}, {"8", 8}};
constexpr Choice priorities[] = {{"HIGH", 1}, {"LOW", 0}, {"H", 1}, {"L", 0}};
constexpr Choice yes_or_no[] = {{"J", 0}, {"Y", 0}, {"N", 1}};
// BUTTOM is how the manual spells it.
constexpr Choice page_number_places[] = {{"O", 'O'},     {"T", 'O'},      {"U", 'U'},
                                         {"B", 'U'},     {"OBEN", 'O'},   {"TOP", 'O'},
                                         {"UNTEN", 'U'}, {"BOTTOM", 'U'}, {"BUTTOM", 'U'}};

constexpr ParameterRule parameter_set{"PAR", location, "DB202DW0"};
constexpr ParameterRule send_mailbox{"SF", location, "DB203DW0"};
constexpr ParameterRule receive_mailbox{"EF", location, "DB204DW0"};
constexpr ParameterRule kbs{"KBS", location, "MB100"};
constexpr ParameterRule kbe{"KBE", location, "MB101"};
constexpr ParameterRule baud_rate{"BDR", choice, "9600", in_set, 0, 0, baud_rates};
constexpr ParameterRule parity{"PRTY", choice, "EVEN", in_set, 0, 0, parities};
constexpr ParameterRule data_format{"DF", choice, "1", in_set, 0, 0, data_formats};

constexpr ParameterRule switch_named(std::string_view name, Use use = Use::once) {
  return {name, choice, "N", use, 0, 0, yes_or_no};
}

// clang-format off
constexpr ParameterRule sl1[] = {
    send_mailbox, receive_mailbox, kbs, kbe,
    {"SLN", number, "1", Use::once, 0, 30},
    {"PGN", number, "1", Use::once, 1, 30},
};
constexpr ParameterRule rkt[] = {
    parameter_set, send_mailbox, receive_mailbox, kbs, kbe, baud_rate, parity, data_format,
    {"MOD", number,       "2",    Use::once, 1, 2},
    {"DT",  milliseconds, "220",  in_set, 10, 655330},
    {"PRI", choice,       "HIGH", in_set, 0, 0, priorities},
    {"TIO", milliseconds, "2000", in_set, 20, 655340},
    {"BWT", milliseconds, "4000", in_set, 30, 655350},
    {"TTE", number,       "6",    in_set, 1, 255},
    {"TTS", number,       "6",    in_set, 1, 255},
};
constexpr ParameterRule asc[] = {
    parameter_set, send_mailbox, receive_mailbox, kbs, kbe, baud_rate, parity, data_format,
    {"MOD", number,         "1",        Use::once, 1, 8},
    {"WCR", milliseconds,   "0",        in_set, 0, 2550},
    {"WLF", milliseconds,   "0",        in_set, 0, 2550},
    {"WFF", milliseconds,   "0",        in_set, 0, 2550},
    {"DT",  milliseconds,   "100",      in_set, 10, 655350},
    {"ML",  number,         "64",       in_set, 0, 1024},
    {"ME",  end_characters, "0 13",     in_set, 0, 255},
    switch_named("SLF", in_set),
    {"LPP", number,         "72",       in_set, 1, 255},
    {"LM",  number,         "10",       in_set, 0, 255},
    {"PN",  choice,         "U",        in_set, 0, 0, page_number_places},
    {"HD1", string,         "\"text\"", in_set},
    {"HD2", string,         "\"text\"", in_set},
    {"FT1", string,         "\"text\"", in_set},
    {"FT2", string,         "\"text\"", in_set},
};
constexpr ParameterRule ert[] = {{"ERR", location, "MW20"}};
constexpr ParameterRule oba[] = {{"AI", number, "0", Use::once, 0, 8}};
constexpr ParameterRule obi[] = {
    {"IP",  number, "0", Use::repeatedly, 0, 3},
    {"IN",  number, "0", Use::repeatedly, 0, 3},
    {"IPN", number, "0", Use::repeatedly, 0, 3},
    {"INP", number, "0", Use::repeatedly, 0, 3},
};
constexpr ParameterRule obc[] = {
    {"CAP", number_or_off, "N", Use::once, 0, 65535},
    {"CAN", number_or_off, "N", Use::once, 0, 65535},
    {"CBP", number_or_off, "N", Use::once, 0, 65535},
    {"CBN", number_or_off, "N", Use::once, 0, 65535},
    {"CCP", number_or_off, "N", Use::once, 0, 4294967295},
    {"CCN", number_or_off, "N", Use::once, 0, 4294967295},
};
constexpr ParameterRule sdp[] = {
    {"NT", number, "128", Use::once, 0, 128},
    {"WD", number, "500", Use::once, 0, 2550},
    switch_named("PBUS"),
};
constexpr ParameterRule tfb[] = {{"OB13", milliseconds, "100", Use::once, 0, 655350}};
constexpr ParameterRule clp[] = {
    {"STW", location,        "MW102"},
    {"CLK", location,        "DB5DW0"},
    {"SET", date_and_time,   "3 01.10.91 12:00:00"},
    {"TIS", prompt_time,     "3 01.10. 12:00:00"},
    {"OHS", operating_hours, "000000:00:00"},
    {"CF",  number,          "0", Use::once, -400, 400},
    switch_named("OHE"), switch_named("STP"), switch_named("SAV"),
};
// clang-format on

constexpr BlockRule all_block_rules[] = {{"SL1", Place::sl1, sl1}, {"RKT", Place::rkt, rkt},
                                         {"ASC", Place::asc, asc}, {"ERT", Place::ert, ert},
                                         {"OBA", Place::oba, oba}, {"OBI", Place::obi, obi},
                                         {"OBC", Place::obc, obc}, {"SDP", Place::sdp, sdp},
                                         {"TFB", Place::tfb, tfb}, {"CLP", Place::clp, clp}};

}  // namespace

const ParameterRule* BlockRule::find(std::string_view parameter) const {
  const auto found = std::ranges::find(parameters, parameter, &ParameterRule::name);
  return found == parameters.end() ? nullptr : &*found;
}

std::span<const BlockRule> block_rules() { return all_block_rules; }

const BlockRule* find_block(std::string_view name) {
  const auto* found = std::ranges::find(all_block_rules, name, &BlockRule::name);
  return found == std::end(all_block_rules) ? nullptr : found;
}

std::string_view german_name(std::string_view name) {
  constexpr std::pair<std::string_view, std::string_view> names[] = {
      {"SM", "SF"}, {"RM", "EF"}, {"CBS", "KBS"}, {"CBR", "KBE"}, {"FY", "MB"},
      {"FB", "MB"}, {"FW", "MW"}, {"IW", "EW"},   {"QW", "AW"}};
  for (const auto& [english, german] : names) {
    if (name == english) return german;
  }
  return name;
}

}  // namespace si2emu::db1
