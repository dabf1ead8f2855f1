#include "emulator/step5/statement.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "base/encoding.hpp"
#include "emulator/step5/constants.hpp"

namespace si2emu::step5 {
namespace {

// A printed listing sets its remarks off by nothing but distance.
bool is_remark(std::string_view rest) {
  const std::string_view text = trim_front(rest);
  return text.empty() || text.starts_with(';') || text.starts_with("//") ||
         rest.starts_with("  ") ||
         (rest.starts_with(" -") && text.size() > 1 && is_letter(text[1])) ||
         rest.substr(0, rest.size() - text.size()).find('\t') != std::string_view::npos;
}

// Removes `word`, in any letter case, unless more letters follow it. A blank in it stands for any
// number.
bool take_word(std::string_view& text, std::string_view word) {
  std::string_view rest = text;
  for (const std::string_view part : split(word, ' ')) {
    rest = trim_front(rest);
    if (to_upper(rest.substr(0, part.size())) != part) return false;
    rest.remove_prefix(part.size());
  }
  if (!word.empty() && is_letter(word.back()) && !rest.empty() && is_letter(rest.front()))
    return false;
  text = rest;
  return true;
}

bool take_prefix(std::string_view& text, Operand operand, Language language) {
  return std::ranges::any_of(split(prefixes_of(operand, language), ' '),
                             [&](std::string_view prefix) { return take_word(text, prefix); });
}

std::string_view first_prefix(Operand operand, Language language) {
  return split(prefixes_of(operand, language), ' ').front();
}

bool is_named(Operand operand) { return prefixes_of(operand, Language::german) == "="; }

Word read_whole_field(Operand operand, std::string_view text, Language language) {
  text = trim_front(text);
  if (const std::optional<Word> field = read_field(operand, text); field && is_remark(text))
    return *field;
  const std::string_view prefix = first_prefix(operand, language);
  throw Mistake{"this operand is malformed or out of range",
                fmt::format("{} takes {}", prefix.empty() ? "the operation" : prefix,
                            describe_field(operand))};
}

// Such as `X 1.0`, `M1.0` or `=NAME`: then it is a wrong operand, and not a remark.
bool looks_like_operand(std::string_view text) {
  text = trim_front(text);
  const std::size_t letters = std::ranges::find_if_not(text, is_letter) - text.begin();
  const std::string_view rest = trim_front(text.substr(letters));
  return letters <= 2 && !rest.empty() &&
         (is_digit(rest.front()) || rest.front() == '=' || rest.front() == '-');
}

// The operations whose words serve as actual parameters.
bool gives_actual(const Operation& operation) {
  const Operand operand = operation.operand;
  return (operation.action == Action::and_bit && operand <= Operand::output_bit) ||
         (operation.action == Action::load && operand != Operand::formal) ||
         operation.action == Action::call || operation.action == Action::open_data_block;
}

const Operation* constant_of(const Declaration& declaration) {
  const Operation& load = Decoder::instance()(make_word(0x30, declaration.format), 0);
  return declaration.kind == Declaration::constant && is_constant(load.operand) ? &load : nullptr;
}

constexpr struct KindName {
  Byte kind;
  char german;
  char english;
} kind_names[] = {{Declaration::input, 'E', 'I'},    {Declaration::output, 'A', 'Q'},
                  {Declaration::constant, 'D', 'D'}, {Declaration::block, 'B', 'B'},
                  {Declaration::timer, 'T', 'T'},    {Declaration::counter, 'Z', 'C'}};

constexpr std::pair<Byte, std::string_view> width_names[] = {{Declaration::bit, "BI"},
                                                             {Declaration::byte, "BY"},
                                                             {Declaration::word, "W"},
                                                             {Declaration::double_word, "D"}};

char letter_of(const KindName& name, Language language) {
  return language == Language::german ? name.german : name.english;
}

std::optional<Byte> read_format(Byte kind, std::string_view name, Language language) {
  if (kind == Declaration::input || kind == Declaration::output) {
    for (const auto& [width, known] : width_names) {
      if (name == known) return width;
    }
    return std::nullopt;
  }
  if (kind != Declaration::constant) return 0;
  for (const Operation& load : operations()) {
    if (load.action == Action::load && is_constant(load.operand) &&
        name == prefixes_of(load.operand, language)) {
      return low_byte(load.code);
    }
  }
  return std::nullopt;
}

Bytes read_text_row(std::string_view text) {
  std::size_t end = 0;
  while ((end = text.find('\'', end + 1)) != std::string_view::npos &&
         !trim_front(text.substr(end + 1)).empty() &&
         !trim_front(text.substr(end + 1)).starts_with(';')) {
  }
  if (end == std::string_view::npos) throw Mistake{"the text is not closed", "write KC = 'text';"};
  std::optional<std::string> latin1 = utf8_to_latin1(text.substr(1, end - 1));
  if (!latin1)
    throw Mistake{"the text has a character that is not in ISO 8859-1", "write it in a KH row"};
  if (latin1->size() % 2 != 0) *latin1 += ' ';
  return to_bytes(bytes_of(*latin1));
}

}  // namespace

Statement read_statement(std::string_view text, Language language) {
  const Operation* bare = nullptr;
  std::vector<std::string_view> fitting;
  for (const Operation& operation : operations().subspan(1)) {
    const std::string_view mnemonic = operation.mnemonic(language);
    std::string_view rest = text;
    if (!take_word(rest, mnemonic)) continue;
    if (operation.operand == Operand::none) {
      // A blank line may have a remark too, but only a far one: else any slip would be one.
      const std::string_view words = trim_front(text);
      const bool fits = mnemonic.empty() ? is_remark(words) || text.starts_with("        ")
                                         : is_remark(rest) && !looks_like_operand(rest);
      if (fits && (bare == nullptr || !mnemonic.empty())) bare = &operation;
      continue;
    }
    fitting.push_back(first_prefix(operation.operand, language));
    if (!take_prefix(rest, operation.operand, language)) continue;
    if (!is_named(operation.operand))
      return {&operation, read_whole_field(operation.operand, rest, language)};
    const std::vector<std::string_view> words = split_words(rest.substr(0, rest.find(';')));
    if (words.empty()) throw Mistake{"a name is missing behind '='"};
    return {&operation, 0, to_upper(words.front())};
  }
  if (bare != nullptr && (fitting.empty() || !bare->german.empty())) return {bare};
  const std::string_view word = split_words(text).front();
  if (fitting.empty()) {
    throw Mistake{fmt::format("{} is no {} STEP 5 operation, or takes no operand", in_quotes(word),
                              language == Language::german ? "German" : "English")};
  }
  fitting.erase(std::ranges::unique(fitting).begin(), fitting.end());
  throw Mistake{fmt::format("{} cannot have this operand", in_quotes(word)),
                "it takes " + join(fitting, ", ")};
}

bool looks_like_statement(std::string_view text, Language language) {
  return std::ranges::any_of(operations().subspan(1), [&](const Operation& operation) {
    std::string_view rest = text;
    if (operation.german.empty() || !take_word(rest, operation.mnemonic(language))) return false;
    if (operation.operand == Operand::none) return is_remark(rest);
    return looks_like_operand(rest) ||
           (is_constant(operation.operand) && take_prefix(rest, operation.operand, language));
  });
}

bool can_use(const Operation& operation, const Declaration& parameter) {
  return parameter.kind != Declaration::constant || operation.action == Action::load_word_parameter;
}

std::optional<std::string> write_statement(const Statement& statement, Language language) {
  const Operand operand = statement.operation->operand;
  const std::string_view mnemonic = statement.operation->mnemonic(language);
  if (operand == Operand::none) return std::string(mnemonic);
  if (is_named(operand)) return fmt::format("{} ={}", mnemonic, statement.name);
  const std::optional<std::string> field = write_field(operand, statement.field);
  if (!field) return std::nullopt;
  const std::string_view prefix = first_prefix(operand, language);
  return fmt::format("{} {}{}{}", mnemonic, prefix, prefix.empty() ? "" : " ", *field);
}

std::optional<Word> read_actual(std::string_view text, Language language) {
  // Calls come first, because PB alone is a block and not a peripheral byte.
  for (const bool wants_call : {true, false}) {
    for (const Operation& operation : operations()) {
      std::string_view rest = text;
      if ((operation.action == Action::call) != wants_call || !gives_actual(operation) ||
          !take_prefix(rest, operation.operand, language)) {
        continue;
      }
      rest = trim_front(rest);
      const std::optional<Word> field = read_field(operation.operand, rest);
      if (!field || !is_remark(rest)) continue;
      return is_constant(operation.operand) || operation.operand == Operand::byte_constant
                 ? *field
                 : operation.code | *field;
    }
  }
  return std::nullopt;
}

std::string write_actual(Word actual, const Declaration* declared, Language language) {
  const Operation* constant = declared != nullptr ? constant_of(*declared) : nullptr;
  const Operation& operation = constant != nullptr ? *constant : Decoder::instance()(actual, 0);
  if (const auto field = write_field(operation.operand, actual & operation.field);
      field && declared != nullptr) {
    std::string text = fmt::format("{} {}", first_prefix(operation.operand, language), *field);
    if (read_actual(text, language) == actual) return text;
  }
  return fmt::format("KH {:04X}", actual);
}

Declaration read_declaration(std::string_view text, Language language) {
  // A printed listing puts the choices, such as `BI/BY/W/D:`, in front of each answer.
  const std::string upper = to_upper(text.substr(0, text.find(';')));
  std::vector<std::string_view> words;
  for (const std::string_view word : split_words(upper)) {
    const std::string_view answer = words.empty() ? word : word.substr(word.rfind(':') + 1);
    if (!answer.empty()) words.push_back(answer);
  }
  words.resize(std::max<std::size_t>(words.size(), 3));
  for (const KindName& name : kind_names) {
    if (!words[1].starts_with(letter_of(name, language)) || words[0].size() > 4) continue;
    if (const auto format =
            read_format(name.kind, words[1].size() > 1 ? words[1].substr(1) : words[2], language)) {
      return {std::string(split_words(text).front().substr(0, words[0].size())), name.kind,
              *format};
    }
  }
  throw Mistake{
      "this declaration cannot be read",
      language == Language::german
          ? "write a name of up to 4 characters, one of E A D B T Z, and BI, BY, W or KF and so on"
          : "write a name of up to 4 characters, one of I Q D B T C, and BI, BY, W or KF and so "
            "on"};
}

std::optional<std::string> write_declaration(const Declaration& declaration, Language language) {
  const auto* name = std::ranges::find(kind_names, declaration.kind, &KindName::kind);
  if (name == std::end(kind_names)) return std::nullopt;
  const bool is_german = language == Language::german;
  std::string text =
      fmt::format("{:4}  {}: {}", declaration.name, is_german ? "E/A/D/B/T/Z" : "I/Q/D/B/T/C",
                  letter_of(*name, language));
  if (declaration.kind == Declaration::input || declaration.kind == Declaration::output) {
    for (const auto& [width, known] : width_names) {
      if (width == declaration.format) return fmt::format("{}  BI/BY/W/D: {}", text, known);
    }
  } else if (const Operation* constant = constant_of(declaration)) {
    return fmt::format("{}  {}: {}", text,
                       is_german ? "KM/KH/KY/KC/KF/KT/KZ" : "KM/KH/KY/KS/KF/KT/KC",
                       prefixes_of(constant->operand, language));
  } else if (declaration.kind != Declaration::constant && declaration.format == 0) {
    return text;
  }
  return std::nullopt;
}

Bytes read_data_row(std::string_view text, Language language) {
  text = trim_front(text);
  const std::string format = to_upper(text.substr(0, 2));
  std::string_view value = text.substr(format.size());
  take_word(value, "=");
  value = trim_front(value);
  if ((format == "KC" || format == "KS") && value.starts_with('\'')) return read_text_row(value);
  const std::optional<Byte> code = read_format(Declaration::constant, format, language);
  if (!code)
    throw Mistake{"this row of the data block cannot be read", "write for example 0: KH = 0D0A;"};
  Bytes word;
  append_word(word, read_whole_field(constant_of({"", Declaration::constant, *code})->operand,
                                     value, language));
  return word;
}

}  // namespace si2emu::step5
