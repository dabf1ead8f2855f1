#include "db1/text.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "base/encoding.hpp"

namespace si2emu::db1 {
namespace {

struct Row {
  std::string format;
  std::string_view content;  // All that follows the equals sign.
};

// `12: KC ='...';`, where the word number may be missing.
std::optional<Row> as_row(std::string_view line) {
  const std::size_t equals = line.find('=');
  if (equals == std::string_view::npos) return std::nullopt;
  std::string head = to_upper(without_spaces(line.substr(0, equals)));
  if (const std::size_t colon = head.find(':'); colon != std::string::npos) {
    if (!parse_unsigned(std::string_view(head).substr(0, colon))) return std::nullopt;
    head.erase(0, colon + 1);
  }
  if (head.size() != 2 || head[0] != 'K' || !is_letter(head[1])) return std::nullopt;
  return Row{head, trim(line.substr(equals + 1))};
}

class Reader {
 public:
  explicit Reader(const SourcePtr& source) : text_{.source = source} {}

  Text read() {
    const std::string_view all = text_.source->text;
    const std::vector<std::string_view> lines = split(all, '\n');
    if (std::ranges::none_of(lines, [](auto line) { return as_row(line).has_value(); })) {
      add_characters(all.substr(0, all.find_last_not_of(" \t\n") + 1));
      return std::move(text_);
    }
    for (const std::string_view line : lines) {
      if (const std::optional<Row> row = as_row(line)) {
        add_row(*row);
      } else if (line.find("='") != std::string_view::npos) {
        // Titles and page headings are passed over, but not what was meant to be a row.
        refuse(trim(line), "this row of the listing cannot be read", "write 12: KC ='text';");
      }
    }
    return std::move(text_);
  }

 private:
  [[noreturn]] void refuse(std::string_view part, std::string message, std::string hint) const {
    throw InputError(Span::of(text_.source, part), std::move(message), std::move(hint));
  }

  void add(char character, std::string_view origin) {
    if (text_.characters.size() == max_text_size) {
      refuse(origin.substr(0, 1),
             fmt::format("DB1 is longer than the limit of {} characters", max_text_size), "");
    }
    text_.characters += character;
    text_.origins.push_back(Span::of(text_.source, origin).offset);
  }

  void add_characters(std::string_view part) {
    while (!part.empty()) {
      const std::string_view origin = part;
      const char32_t c = take_code_point(part);
      if (c == '\n' || c == '\t' || c == U'\u00A0') {
        add(' ', origin);
      } else {
        // SUB stands for what the PLC has no code for: harmless in a comment, an error elsewhere.
        add(c <= 0xFF ? static_cast<char>(c) : '\x1A', origin);
      }
    }
  }

  void add_row(const Row& row) {
    if (row.format == "KC" || row.format == "KS") {
      add_characters(between_quotes(row.content));
    } else if (row.format == "KH") {
      const std::string_view digits = trim(row.content.substr(0, row.content.find(';')));
      const auto word = parse_unsigned(digits, 16);
      if (!word || digits.size() > 4)
        refuse(digits, "expected four hex digits", "write KH = 2020;");
      add(static_cast<char>(high_byte(*word)), digits);
      add(static_cast<char>(low_byte(*word)), digits);
    } else {
      refuse(row.content, "DB1 is text, but this row has the format " + row.format,
             "list the block in the format KC, KS or KH");
    }
  }

  // The closing quote is the first that a semicolon follows: a remark may stand behind that.
  std::string_view between_quotes(std::string_view content) const {
    if (content.starts_with('\'')) {
      for (std::size_t end = 1; end < content.size(); ++end) {
        const std::string_view rest = trim(content.substr(end + 1));
        if (content[end] == '\'' && (rest.empty() || rest.starts_with(';'))) {
          return content.substr(1, end - 1);
        }
      }
    }
    refuse(content, "the row's text is not between single quotes", "write 12: KC ='text';");
  }

  Text text_;
};

}  // namespace

Text read_text(const SourcePtr& source) { return Reader(source).read(); }

Text text_in_memory(std::string_view characters) {
  Text text{std::string(characters)};
  std::string utf8;
  for (const char character : characters) {
    text.origins.push_back(utf8.size());
    append_utf8(utf8, static_cast<Byte>(character));
  }
  text.source = std::make_shared<const Source>("DB1", std::move(utf8));
  return text;
}

Span Text::span_of(Extent extent) const {
  if (origins.empty()) return {source, 0, 0};
  if (extent.offset >= origins.size()) {
    return {source, std::min(origins.back() + 1, source->text.size()), 0};
  }
  const std::size_t last = std::clamp(extent.end(), extent.offset + 1, origins.size()) - 1;
  return {source, origins[extent.offset], origins[last] + 1 - origins[extent.offset]};
}

Diagnostic Text::diagnose(const Finding& finding) const {
  Diagnostic diagnostic{span_of(finding.extent), finding.message, finding.hint};
  if (finding.cause == Cause::none) {
    diagnostic.severity = Diagnostic::Severity::warning;
  } else {
    diagnostic.tag = fmt::format("{:02X} (location {:02X})", high_byte(finding.error_word()),
                                 low_byte(finding.error_word()));
  }
  return diagnostic;
}

// Quoting and indentation only add characters, so each one is found by searching on.
void Text::move_into(const Span& span) {
  const std::string_view inner = source->text;
  const std::string_view outer = span.source->text;
  std::vector<std::size_t> moved(inner.size() + 1, span.offset);
  std::size_t next = span.offset;
  for (std::size_t i = 0; i < inner.size(); ++i) {
    const std::size_t found =
        is_space(inner[i]) ? next : outer.substr(0, next + 400).find(inner[i], next);
    moved[i] = found == std::string_view::npos ? next : found;
    if (!is_space(inner[i]) && found != std::string_view::npos) next = found + 1;
  }
  for (std::size_t& origin : origins) origin = moved[origin];
  source = span.source;
}

}  // namespace si2emu::db1
