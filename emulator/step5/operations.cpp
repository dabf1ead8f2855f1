#include "emulator/step5/operations.hpp"

#include <algorithm>

namespace si2emu::step5 {
namespace {

using A = Action;
using O = Operand;

// clang-format off
constexpr Operation table[] = {
    {0x0000, A::illegal,                 O::none,             "?",     "?"},
    // Bit logic
    {0x8000, A::and_bit,                 O::flag_bit,         "U",     "A"},
    {0xC000, A::and_bit,                 O::input_bit,        "U",     "A"},
    {0xC080, A::and_bit,                 O::output_bit,       "U",     "A"},
    {0xF800, A::and_bit,                 O::timer,            "U",     "A"},
    {0xB800, A::and_bit,                 O::counter,          "U",     "A"},
    {0x8800, A::or_bit,                  O::flag_bit,         "O",     "O"},
    {0xC800, A::or_bit,                  O::input_bit,        "O",     "O"},
    {0xC880, A::or_bit,                  O::output_bit,       "O",     "O"},
    {0xF900, A::or_bit,                  O::timer,            "O",     "O"},
    {0xB900, A::or_bit,                  O::counter,          "O",     "O"},
    {0xA000, A::and_not,                 O::flag_bit,         "UN",    "AN"},
    {0xE000, A::and_not,                 O::input_bit,        "UN",    "AN"},
    {0xE080, A::and_not,                 O::output_bit,       "UN",    "AN"},
    {0xFC00, A::and_not,                 O::timer,            "UN",    "AN"},
    {0xBC00, A::and_not,                 O::counter,          "UN",    "AN"},
    {0xA800, A::or_not,                  O::flag_bit,         "ON",    "ON"},
    {0xE800, A::or_not,                  O::input_bit,        "ON",    "ON"},
    {0xE880, A::or_not,                  O::output_bit,       "ON",    "ON"},
    {0xFD00, A::or_not,                  O::timer,            "ON",    "ON"},
    {0xBD00, A::or_not,                  O::counter,          "ON",    "ON"},
    {0x9000, A::set,                     O::flag_bit,         "S",     "S"},
    {0xD000, A::set,                     O::input_bit,        "S",     "S"},
    {0xD080, A::set,                     O::output_bit,       "S",     "S"},
    {0x5C00, A::set,                     O::counter,          "S",     "S"},
    {0xB000, A::reset,                   O::flag_bit,         "R",     "R"},
    {0xF000, A::reset,                   O::input_bit,        "R",     "R"},
    {0xF080, A::reset,                   O::output_bit,       "R",     "R"},
    {0x3C00, A::reset,                   O::timer,            "R",     "R"},
    {0x7C00, A::reset,                   O::counter,          "R",     "R"},
    {0x9800, A::assign,                  O::flag_bit,         "=",     "="},
    {0xD800, A::assign,                  O::input_bit,        "=",     "="},
    {0xD880, A::assign,                  O::output_bit,       "=",     "="},
    {0xBA00, A::and_bracket,             O::none,             "U(",    "A("},
    {0xBB00, A::or_bracket,              O::none,             "O(",    "O("},
    {0xBF00, A::close_bracket,           O::none,             ")",     ")"},
    {0xFB00, A::or_groups,               O::none,             "O",     "O"},
    // Load and transfer
    {0x4A00, A::load,                    O::input_byte,       "L",     "L"},
    {0x4B00, A::transfer,                O::input_byte,       "T",     "T"},
    {0x4A80, A::load,                    O::output_byte,      "L",     "L"},
    {0x4B80, A::transfer,                O::output_byte,      "T",     "T"},
    {0x5200, A::load,                    O::input_word,       "L",     "L"},
    {0x5300, A::transfer,                O::input_word,       "T",     "T"},
    {0x5280, A::load,                    O::output_word,      "L",     "L"},
    {0x5380, A::transfer,                O::output_word,      "T",     "T"},
    {0x0A00, A::load,                    O::flag_byte,        "L",     "L"},
    {0x0B00, A::transfer,                O::flag_byte,        "T",     "T"},
    {0x1200, A::load,                    O::flag_word,        "L",     "L"},
    {0x1300, A::transfer,                O::flag_word,        "T",     "T"},
    {0x2200, A::load,                    O::data_left,        "L",     "L"},
    {0x2300, A::transfer,                O::data_left,        "T",     "T"},
    {0x2A00, A::load,                    O::data_right,       "L",     "L"},
    {0x2B00, A::transfer,                O::data_right,       "T",     "T"},
    {0x3200, A::load,                    O::data_word,        "L",     "L"},
    {0x3300, A::transfer,                O::data_word,        "T",     "T"},
    {0x7200, A::load,                    O::peripheral_byte,  "L",     "L"},
    {0x7300, A::transfer,                O::peripheral_byte,  "T",     "T"},
    {0x7A00, A::load,                    O::peripheral_word,  "L",     "L"},
    {0x7B00, A::transfer,                O::peripheral_word,  "T",     "T"},
    {0x6200, A::load,                    O::system_word,      "L",     "L"},
    {0x6300, A::transfer,                O::system_word,      "T",     "T"},
    {0x0200, A::load,                    O::timer,            "L",     "L"},
    {0x4200, A::load,                    O::counter,          "L",     "L"},
    {0x0C00, A::load_bcd,                O::timer,            "LC",    "LD"},
    {0x0C00, A::load_bcd,                O::timer,            "LC",    "LC"},
    {0x4C00, A::load_bcd,                O::counter,          "LC",    "LD"},
    {0x4C00, A::load_bcd,                O::counter,          "LC",    "LC"},
    {0x2800, A::load,                    O::byte_constant,    "L",     "L"},
    {0x3001, A::load,                    O::count_constant,   "L",     "L"},
    {0x3002, A::load,                    O::time_constant,    "L",     "L"},
    {0x3004, A::load,                    O::integer,          "L",     "L"},
    {0x3010, A::load,                    O::characters,       "L",     "L"},
    {0x3020, A::load,                    O::byte_pair,        "L",     "L"},
    {0x3040, A::load,                    O::hex,              "L",     "L"},
    {0x3080, A::load,                    O::bit_pattern,      "L",     "L"},
    // Timers and counters
    {0x3400, A::pulse,                   O::timer,            "SI",    "SP"},
    {0x1C00, A::extended_pulse,          O::timer,            "SV",    "SE"},
    {0x2400, A::on_delay,                O::timer,            "SE",    "SD"},
    {0x2400, A::on_delay,                O::timer,            "SE",    "SR"},
    {0x2C00, A::latching_delay,          O::timer,            "SS",    "SS"},
    {0x1400, A::off_delay,               O::timer,            "SA",    "SF"},
    {0x0400, A::enable,                  O::timer,            "FR",    "FR"},
    {0x6C00, A::count_up,                O::counter,          "ZV",    "CU"},
    {0x5400, A::count_down,              O::counter,          "ZR",    "CD"},
    {0x4400, A::enable,                  O::counter,          "FR",    "FR"},
    // Comparison, arithmetic and word logic
    {0x2180, A::equal,                   O::none,             "!=F",   "!=F"},
    {0x2160, A::not_equal,               O::none,             "><F",   "><F"},
    {0x2160, A::not_equal,               O::none,             "<>F",   "<>F"},
    {0x2120, A::greater,                 O::none,             ">F",    ">F"},
    {0x21A0, A::greater_equal,           O::none,             ">=F",   ">=F"},
    {0x2140, A::less,                    O::none,             "<F",    "<F"},
    {0x21C0, A::less_equal,              O::none,             "<=F",   "<=F"},
    {0x7900, A::add,                     O::none,             "+F",    "+F"},
    {0x5900, A::subtract,                O::none,             "-F",    "-F"},
    {0x4100, A::and_word,                O::none,             "UW",    "AW"},
    {0x4900, A::or_word,                 O::none,             "OW",    "OW"},
    {0x5100, A::xor_word,                O::none,             "XOW",   "XOW"},
    {0x0100, A::complement,              O::none,             "KEW",   "CFW"},
    {0x0900, A::negate,                  O::none,             "KZW",   "CSW"},
    {0x7002, A::swap,                    O::none,             "TAK",   "TAK"},
    {0x6100, A::shift_left,              O::shift,            "SLW",   "SLW"},
    {0x6900, A::shift_right,             O::shift,            "SRW",   "SRW"},
    {0x1100, A::increment,               O::number,           "I",     "I"},
    {0x1900, A::decrement,               O::number,           "D",     "D"},
    {0x5000, A::add_constant,            O::signed_byte,      "ADD",   "ADD"},
    {0x5800, A::add_constant,            O::integer,          "ADD",   "ADD"},
    // Calls, ends and jumps
    {0x6D00, A::call,                    O::ob,               "SPA",   "JU"},
    {0x4D00, A::call_if,                 O::ob,               "SPB",   "JC"},
    {0x7500, A::call,                    O::pb,               "SPA",   "JU"},
    {0x5500, A::call_if,                 O::pb,               "SPB",   "JC"},
    {0x3D00, A::call,                    O::fb,               "SPA",   "JU"},
    {0x1D00, A::call_if,                 O::fb,               "SPB",   "JC"},
    {0x7D00, A::call,                    O::sb,               "SPA",   "JU"},
    {0x5D00, A::call_if,                 O::sb,               "SPB",   "JC"},
    {0x2000, A::open_data_block,         O::db,               "A",     "C"},
    {0x7805, A::generate_data_block,     O::new_db,           "E",     "G"},
    {0x6500, A::end,                     O::none,             "BE",    "BE"},
    {0x6501, A::end,                     O::none,             "BEA",   "BEU"},
    {0x0500, A::end_if,                  O::none,             "BEB",   "BEC"},
    {0x2D00, A::jump,                    O::label,            "SPA",   "JU"},
    {0xFA00, A::jump_if,                 O::label,            "SPB",   "JC"},
    {0x4500, A::jump_zero,               O::label,            "SPZ",   "JZ"},
    {0x3500, A::jump_not_zero,           O::label,            "SPN",   "JN"},
    {0x1500, A::jump_plus,               O::label,            "SPP",   "JP"},
    {0x2500, A::jump_minus,              O::label,            "SPM",   "JM"},
    {0x0D00, A::jump_overflow,           O::label,            "SPO",   "JO"},
    {0x700B, A::jump,                    O::far_label,        "SPR",   "JUR"},
    // Bit tests
    {0x7015, A::test_bit,                O::counter_bit,      "P",     "TB", 0xC000},
    {0x7015, A::test_bit_not,            O::counter_bit,      "PN",    "TBN", 0x8000},
    {0x7015, A::set_bit,                 O::counter_bit,      "SU",    "SU", 0x4000},
    {0x7015, A::reset_bit,               O::counter_bit,      "RU",    "RU", 0x0000},
    {0x7025, A::test_bit,                O::timer_bit,        "P",     "TB", 0xC000},
    {0x7025, A::test_bit_not,            O::timer_bit,        "PN",    "TBN", 0x8000},
    {0x7025, A::set_bit,                 O::timer_bit,        "SU",    "SU", 0x4000},
    {0x7025, A::reset_bit,               O::timer_bit,        "RU",    "RU", 0x0000},
    {0x7046, A::test_bit,                O::data_bit,         "P",     "TB", 0xC000},
    {0x7046, A::test_bit_not,            O::data_bit,         "PN",    "TBN", 0x8000},
    {0x7046, A::set_bit,                 O::data_bit,         "SU",    "SU", 0x4000},
    {0x7046, A::reset_bit,               O::data_bit,         "RU",    "RU", 0x0000},
    {0x7057, A::test_bit,                O::system_bit,       "P",     "TB", 0xC000},
    {0x7057, A::test_bit_not,            O::system_bit,       "PN",    "TBN", 0x8000},
    {0x7057, A::set_bit,                 O::system_bit,       "SU",    "SU", 0x4000},
    {0x7057, A::reset_bit,               O::system_bit,       "RU",    "RU", 0x0000},
    // Others
    {0x0000, A::nothing,                 O::none,             "NOP 0", "NOP 0"},
    {0xFFFF, A::nothing,                 O::none,             "NOP 1", "NOP 1"},
    {0x10FF, A::nothing,                 O::none,             "***",   "***"},
    {0x1082, A::nothing,                 O::none,             "",      ""},
    {0x1000, A::nothing,                 O::number,           "BLD",   "BLD"},
    {0x1083, A::nothing,                 O::none,             "AWL",   "STL"},
    {0x7003, A::stop_after_scan,         O::none,             "STP",   "STP"},
    {0x7000, A::stop_now,                O::none,             "STS",   "STS"},
    {0x0800, A::disable_interrupts,      O::none,             "AS",    "IA"},
    {0x0880, A::enable_interrupts,       O::none,             "AF",    "RA"},
    {0x4E00, A::index,                   O::flag_word,        "B",     "DO"},
    {0x6E00, A::index,                   O::data_word,        "B",     "DO"},
    {0x4000, A::load_indirect,           O::accumulator,      "LIR",   "LIR"},
    {0x4800, A::store_indirect,          O::accumulator,      "TIR",   "TIR"},
    {0x0300, A::copy_block,              O::number,           "TNB",   "TNB"},
    {0x7E00, A::run_numbered_parameter,  O::none,             "BI",    "DI"},
    // Formal operands. On a counter, the last three timer operations set it and count up and down.
    {0x0700, A::and_bit,                 O::formal,           "U",     "A"},
    {0x2700, A::and_not,                 O::formal,           "UN",    "AN"},
    {0x0F00, A::or_bit,                  O::formal,           "O",     "O"},
    {0x2F00, A::or_not,                  O::formal,           "ON",    "ON"},
    {0x1700, A::set,                     O::formal,           "S",     "S"},
    {0x3700, A::reset,                   O::formal,           "RB",    "RB"},
    {0x1F00, A::assign,                  O::formal,           "=",     "="},
    {0x3E00, A::reset,                   O::formal,           "RD",    "RD"},
    {0x0600, A::enable,                  O::formal,           "FR",    "FR"},
    {0x7600, A::run_parameter,           O::formal,           "B",     "DO"},
    {0x4600, A::load,                    O::formal,           "L",     "L"},
    {0x0E00, A::load_bcd,                O::formal,           "LC",    "LD"},
    {0x0E00, A::load_bcd,                O::formal,           "LC",    "LC"},
    {0x3F00, A::load_word_parameter,     O::formal,           "LW",    "LW"},
    {0x6600, A::transfer,                O::formal,           "T",     "T"},
    {0x3600, A::pulse,                   O::formal,           "SI",    "SP"},
    {0x2600, A::on_delay,                O::formal,           "SE",    "SD"},
    {0x2600, A::on_delay,                O::formal,           "SE",    "SR"},
    {0x1E00, A::extended_pulse,          O::formal,           "SVZ",   "SEC"},
    {0x2E00, A::latching_delay,          O::formal,           "SSV",   "SSU"},
    {0x1600, A::off_delay,               O::formal,           "SAR",   "SFD"},
};

constexpr struct Prefixes {
  Operand operand;
  std::string_view german;
  std::string_view english;
} prefixes[] = {
    {O::flag_bit, "M", "F"},             {O::input_bit, "E", "I"},         {O::output_bit, "A", "Q"},
    {O::flag_byte, "MB", "FY"},          {O::input_byte, "EB", "IB"},      {O::output_byte, "AB", "QB"},
    {O::flag_word, "MW", "FW"},          {O::input_word, "EW", "IW"},      {O::output_word, "AW", "QW"},
    {O::data_left, "DL", "DL"},          {O::data_right, "DR", "DR"},      {O::data_word, "DW", "DW"},
    {O::peripheral_byte, "PY PB", "PY PB"}, {O::peripheral_word, "PW", "PW"}, {O::system_word, "BS", "RS"},
    {O::timer, "T", "T"},                {O::counter, "Z", "C"},
    {O::ob, "OB", "OB"},                 {O::pb, "PB", "PB"},              {O::fb, "FB", "FB"},
    {O::sb, "SB", "SB"},                 {O::db, "DB", "DB"},              {O::new_db, "DB", "DB"},
    {O::formal, "=", "="},               {O::label, "=", "="},             {O::far_label, "=", "="},
    {O::byte_constant, "KB", "KB"},      {O::signed_byte, "BF", "BN BF"},  {O::integer, "KF", "KF"},
    {O::count_constant, "KZ", "KC"},     {O::time_constant, "KT", "KT"},   {O::characters, "KC", "KS"},
    {O::byte_pair, "KY", "KY"},          {O::hex, "KH", "KH"},             {O::bit_pattern, "KM", "KM"},
    {O::timer_bit, "T", "T"},            {O::counter_bit, "Z", "C"},       {O::data_bit, "D", "D"},
    {O::system_bit, "BS", "RS"},
};
// clang-format on

static_assert(std::size(table) <= 0x100, "the decoder's index has one byte for each code");

}  // namespace

std::span<const Operation> operations() { return table; }

std::string_view prefixes_of(Operand operand, Language language) {
  const auto* found = std::ranges::find(prefixes, operand, &Prefixes::operand);
  if (found == std::end(prefixes)) return "";
  return language == Language::german ? found->german : found->english;
}

const Decoder& Decoder::instance() {
  static const Decoder decoder;
  return decoder;
}

// Backwards, so that of two operations with one code the earlier stays.
Decoder::Decoder() {
  for (std::size_t row = table_.size() - 1; row > 0; --row) {
    const Operation& operation = table_[row];
    const Word field = has_second_word(operation.operand) ? 0 : operation.field;
    for (int value = 0; value <= field; ++value)
      index_[operation.code | (value & field)] = low_byte(row);
  }
}

const Operation& Decoder::by_second_word(Word first, Word second) const {
  for (const Operation& operation : table_.subspan(index_[first])) {
    if (operation.code != first) break;
    if ((second & ~operation.field) == operation.second_code) return operation;
  }
  return table_.front();
}

}  // namespace si2emu::step5
