#include "db1/arguments.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "base/bcd.hpp"
#include "base/text.hpp"
#include "db1/clock.hpp"

namespace si2emu::db1 {
namespace {

constexpr std::size_t longest_line = 120;

// Ends the reading of one parameter.
struct Refusal {
  Cause cause;
  Extent extent;
  std::string message;
  std::string hint;
  std::optional<Place> place;  // If it is not the block.
};

std::optional<std::int64_t> parse_signed(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  const auto digits = parse_unsigned(text);
  if (!digits) return std::nullopt;
  const auto value = static_cast<std::int64_t>(std::min<std::uint64_t>(*digits, 1ULL << 62));
  return negative ? -value : value;
}

Byte setting_byte(std::optional<std::int64_t> value) {
  return value ? static_cast<Byte>(to_bcd(static_cast<std::uint32_t>(*value))) : clock::keep;
}

class ArgumentReader {
 public:
  ArgumentReader(const ParameterRule& rule, Extent name, std::span<const Token>& words,
                 ArgumentContext context, Findings& findings)
      : rule_(rule), words_(words), context_(context), findings_(findings), last_(name) {}

  Parameter read() {
    Parameter parameter{.rule = &rule_, .extent = last_};
    try {
      read_into(parameter);
      parameter.valid = true;
    } catch (const Refusal& refusal) {
      findings_.error(refusal.cause, refusal.place.value_or(context_.place), refusal.extent,
                      refusal.message, refusal.hint);
      words_ = {};
    }
    parameter.extent = parameter.extent.through(last_);
    return parameter;
  }

 private:
  void read_into(Parameter& parameter) {
    switch (rule_.argument) {
      case Argument::number: parameter.value = number(); break;
      case Argument::number_or_off: parameter.value = skip("N") ? Parameter::off : number(); break;
      case Argument::milliseconds: parameter.value = milliseconds(); break;
      case Argument::choice: parameter.value = choice(); break;
      case Argument::location: parameter.location = location(); break;
      case Argument::string: parameter.text = string(); break;
      case Argument::end_characters:
        parameter.value = number() * 256;
        parameter.value += number();
        break;
      case Argument::date_and_time:
      case Argument::prompt_time: read_date_and_time(parameter); break;
      case Argument::operating_hours: parameter.setting = operating_hours(); break;
    }
  }

  std::string example() const {
    return fmt::format("write for example {} {}", rule_.name, rule_.example);
  }

  [[noreturn]] void malformed(std::string_view expected) const {
    throw Refusal{rule_.name == "PAR" ? Cause::bad_par : Cause::malformed, last_,
                  fmt::format("{} needs {}", rule_.name, expected), example()};
  }

  const std::string& take(std::string_view expected, Token::Kind kind = Token::Kind::word) {
    if (words_.empty()) malformed(expected);
    const Token& token = words_.front();
    words_ = words_.subspan(1);
    last_ = token.extent;
    if (token.kind != kind) malformed(expected);
    return token.text;
  }

  bool skip(std::string_view word) {
    const bool found = !words_.empty() && words_.front().text == word;
    if (found) take(word);
    return found;
  }

  void check_range(std::string_view what, std::int64_t value, std::int64_t min,
                   std::int64_t max) const {
    if (value >= min && value <= max) return;
    throw Refusal{Cause::out_of_range, last_, fmt::format("{} is out of range", what),
                  fmt::format("write a number from {} to {}", min, max)};
  }

  std::int64_t any_number() {
    const auto value = parse_signed(take("a number"));
    if (!value) malformed("a number");
    return *value;
  }

  std::int64_t number() {
    const std::int64_t value = any_number();
    check_range(rule_.name, value, rule_.min, rule_.max);
    return value;
  }

  std::int64_t milliseconds() {
    const std::int64_t value = any_number();
    if (context_.printer_mode && rule_.name == "DT" && value >= 1 && value <= 9) {
      findings_.warn(last_, "DT is below 10 ms; only modes 6 and 7, which ignore it, accept that",
                     "leave DT out");
      return value;
    }
    check_range(rule_.name, value, rule_.min, rule_.max);
    if (value % 10 != 0) {
      const bool has_own_code = context_.place == Place::rkt || context_.place == Place::asc;
      throw Refusal{has_own_code ? Cause::not_multiple_of_ten : Cause::out_of_range, last_,
                    fmt::format("{} is set in steps of 10 ms", rule_.name),
                    fmt::format("write {} or {}", value / 10 * 10, value / 10 * 10 + 10)};
    }
    return value / 10;
  }

  Word choice() {
    std::vector<std::string_view> allowed;
    for (const Choice& option : rule_.choices) allowed.push_back(option.word);
    const std::string expected = "one of " + join(allowed, ", ");
    const std::string& word = take(expected);
    const auto value = parse_signed(word);
    for (const Choice& option : rule_.choices) {
      if (option.word == word || (value && value == parse_signed(option.word))) return option.value;
    }
    if (!value || !is_digit(allowed.front().front())) malformed(expected);
    throw Refusal{Cause::out_of_range, last_, fmt::format("{} cannot be {}", rule_.name, word),
                  "write " + expected};
  }

  // An operand such as `DB2DW0`, `DB2 DW0` or `MB 100` is names and numbers in turn.
  struct OperandPart {
    std::string name;
    std::int64_t number;
  };

  OperandPart operand_part(std::string& rest) {
    constexpr std::string_view expected = "a flag byte or a data word";
    if (rest.empty()) rest = take(expected);
    const auto cut = [&](auto belongs) {
      std::string front(rest.begin(), std::ranges::find_if_not(rest, belongs));
      rest.erase(0, front.size());
      return front;
    };
    std::string name = cut(is_letter);
    if (rest.empty() && !words_.empty() && is_digit(words_.front().text[0])) rest = take(expected);
    const auto value = parse_signed(cut(is_digit));
    if (!value) malformed(expected);
    return {std::move(name), *value};
  }

  void warn_if_english(const OperandPart& part) {
    const std::string_view german = german_name(part.name);
    if (german == part.name) return;
    findings_.warn(last_, fmt::format("the PLC may not know the English {}", part.name),
                   fmt::format("write {}{}", german, part.number));
  }

  Location location() {
    std::string rest;
    const OperandPart first = operand_part(rest);
    const std::string_view area = german_name(first.name);
    const bool wants_word = context_.place == Place::ert || context_.place == Place::clp;
    if (area == "DB") {
      const OperandPart second = operand_part(rest);
      if (second.name != "DW" || !rest.empty()) malformed("a data word behind the data block");
      check_range("the data block's number", first.number, 2, 255);
      check_range("the data word's number", second.number, 0, 255);
      return {Location::Area::data_block, static_cast<Byte>(first.number),
              static_cast<Byte>(second.number)};
    }
    if (rule_.name == "CLK" && rest.empty() && (area == "EW" || area == "AW")) {
      warn_if_english(first);
      check_range("the word's number", first.number, 0, 126);
      return {area == "EW" ? Location::Area::inputs : Location::Area::outputs,
              static_cast<Byte>(first.number), 0};
    }
    if (!rest.empty() || (area != "MB" && (area != "MW" || !wants_word))) {
      malformed(wants_word ? "a flag word or a data word" : "a flag byte or a data word");
    }
    warn_if_english(first);
    check_range("the flag's number", first.number, 0, context_.place == Place::ert ? 236 : 255);
    return {Location::Area::flags, static_cast<Byte>(first.number), 0};
  }

  std::string string() {
    // Appendix A counts this among the errors that belong to no block.
    if (words_.empty() || words_.front().kind != Token::Kind::string) {
      throw Refusal{Cause::no_start_or_end, words_.empty() ? last_ : words_.front().extent,
                    fmt::format("{} needs a text in double quotes", rule_.name), example(),
                    Place::nowhere};
    }
    const std::string& written = take("a text", Token::Kind::string);
    std::string text;
    for (std::size_t i = 0; i < written.size(); ++i) {
      const Extent here{last_.offset + 1 + i, 1};
      if (written[i] == '\x1A') {
        throw Refusal{Cause::bad_control_character, here, "the PLC has no code for this character",
                      "write the printer's code for it as $hh"};
      }
      if (written[i] != '$') {
        text += written[i];
        continue;
      }
      const auto code = parse_unsigned(std::string_view(written).substr(i + 1, 2), 16);
      if (!code || i + 2 >= written.size()) {
        throw Refusal{Cause::bad_control_character, here, "'$' needs two hex digits behind it",
                      "write $1B for ESC, or $24 for the dollar sign"};
      }
      text += static_cast<char>(*code);
      i += 2;
    }
    if (text.size() > longest_line) {
      throw Refusal{Cause::line_too_long, last_,
                    fmt::format("{} has {} characters", rule_.name, text.size()),
                    fmt::format("shorten it to {}", longest_line)};
    }
    return text;
  }

  // Three numbers, each of which may be XX (or, for the year of TIS, missing).
  using Fields = std::vector<std::optional<std::int64_t>>;

  Fields fields(char separator) {
    const std::string_view expected = separator == '.' ? "a date" : "a time";
    std::vector<std::string_view> parts = split(take(expected), separator);
    if (separator == '.' && rule_.argument == Argument::prompt_time) {
      if (parts.back().empty()) parts.pop_back();
      parts.emplace_back("XX");
    }
    if (parts.size() != 3) malformed(expected);
    Fields values;
    for (const std::string_view part : parts) {
      values.push_back(parse_signed(part));
      const bool kept = !part.empty() && part.find_first_not_of('X') == std::string_view::npos;
      if (!values.back() && !kept) malformed(expected);
    }
    return values;
  }

  void check_field(Cause cause, std::string_view what, std::optional<std::int64_t> value,
                   std::int64_t min, std::int64_t max) const {
    if (!value || (*value >= min && *value <= max)) return;
    throw Refusal{cause, last_, fmt::format("there is no {} {}", what, *value),
                  fmt::format("write {} to {}, or XX to keep it", min, max)};
  }

  void check_time(const Fields& time, std::int64_t first_hour, std::int64_t last_hour) const {
    check_field(Cause::bad_time, "hour", time[0], first_hour, last_hour);
    check_field(Cause::bad_time, "minute", time[1], 0, 59);
    check_field(Cause::bad_time, "second", time[2], 0, 59);
  }

  Bytes operating_hours() {
    const Fields time = fields(':');
    check_time(time, 0, 999999);
    const auto hours = [&](int divisor) {
      return time[0] ? setting_byte(*time[0] / divisor % 100) : clock::keep;
    };
    return {0, setting_byte(time[2]), setting_byte(time[1]), hours(1), hours(100), hours(10000)};
  }

  void read_date_and_time(Parameter& parameter) {
    std::optional<std::int64_t> weekday;
    if (!skip("XX") && !skip("X")) weekday = any_number();
    check_field(Cause::bad_weekday, "weekday", weekday, 1, 7);

    const Fields date = fields('.');
    check_field(Cause::bad_date, "month", date[1], 1, 12);
    check_field(Cause::bad_date, "year", date[2], 0, 99);
    constexpr int days[] = {31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    const bool short_february = date[1] == 2 && date[2].value_or(0) % 4 != 0;
    check_field(Cause::bad_date, "day", date[0], 1,
                short_february ? 28 : days[date[1].value_or(1) - 1]);

    bool is_afternoon = false;
    const auto half_of_day = [&] {
      is_afternoon = skip("PM");
      return is_afternoon || skip("AM");
    };
    const bool leading = half_of_day();
    const Fields time = fields(':');
    const bool twelve_hours = leading || half_of_day();
    check_time(time, twelve_hours ? 1 : 0, twelve_hours ? 12 : 23);
    parameter.twelve_hour_clock = twelve_hours;
    const auto hour =
        static_cast<Byte>(setting_byte(time[0]) | (is_afternoon ? clock::afternoon : 0));
    parameter.setting = {0,
                         setting_byte(weekday),
                         setting_byte(date[0]),
                         setting_byte(date[1]),
                         setting_byte(date[2]),
                         hour,
                         setting_byte(time[1]),
                         setting_byte(time[2])};
  }

  const ParameterRule& rule_;
  std::span<const Token>& words_;
  ArgumentContext context_;
  Findings& findings_;
  Extent last_;
};

}  // namespace

Parameter read_arguments(const ParameterRule& rule, Extent name, std::span<const Token>& words,
                         ArgumentContext context, Findings& findings) {
  return ArgumentReader(rule, name, words, context, findings).read();
}

}  // namespace si2emu::db1
