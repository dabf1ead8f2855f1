#include "base/source.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>

#include <fmt/core.h>

#include "base/encoding.hpp"

namespace si2emu {
namespace {

constexpr std::size_t milestone_distance = 512;

Source::Position behind(Source::Position start, std::string_view passed) {
  const std::size_t lines = std::ranges::count(passed, '\n');
  const std::size_t columns = count_code_points(passed.substr(passed.rfind('\n') + 1));
  return {start.line + lines, (lines == 0 ? start.column : 1) + columns};
}

std::size_t character_start(std::string_view text, std::size_t offset) {
  while (offset > 0 && offset < text.size() && (text[offset] & 0xC0) == 0x80) --offset;
  return offset;
}

std::string render_all(const std::vector<Diagnostic>& diagnostics, Palette palette) {
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) text += render(diagnostic, palette);
  return text;
}

}  // namespace

std::string read_file(const std::string& path) {
  const auto refuse = [&](std::string_view cause) {
    return InputError(fmt::format("cannot read {}: {}", path, cause));
  };
  const auto close = [](std::FILE* file) { return file == stdin ? 0 : std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> file(
      path == "-" ? stdin : std::fopen(path.c_str(), "rbe"), close);
  if (!file) throw refuse(std::strerror(errno));

  std::string content;
  std::array<char, 16384> chunk;
  while (const std::size_t count = std::fread(chunk.data(), 1, chunk.size(), file.get())) {
    content.append(chunk.data(), count);
    if (content.size() > max_file_size) {
      throw refuse(fmt::format("it is larger than the limit of {} MiB", max_file_size >> 20));
    }
  }
  if (std::ferror(file.get()) != 0) throw refuse(std::strerror(errno));
  return content;
}

SourcePtr make_source(std::string name, std::string_view raw) {
  std::optional<std::string> text = decode_text_file(raw);
  if (!text) {
    throw InputError(name + " is not a text file",
                     "save it as UTF-8, UTF-16, Windows-1252 or DOS code page 850");
  }
  return std::make_shared<const Source>(std::move(name), std::move(*text));
}

SourcePtr load_source(const std::string& path) {
  return make_source(path == "-" ? "<stdin>" : path, read_file(path));
}

Span Span::of(const SourcePtr& source, std::string_view part) {
  return {source, static_cast<std::size_t>(part.data() - source->text.data()), part.size()};
}

Source::Source(std::string its_name, std::string its_text)
    : name(std::move(its_name)), text(std::move(its_text)), milestones_(1) {
  for (std::size_t at = 0; at + milestone_distance <= text.size(); at += milestone_distance)
    milestones_.push_back(behind(milestones_.back(), {text.data() + at, milestone_distance}));
}

Source::Position Source::position_of(std::size_t offset) const {
  offset = std::min(offset, text.size());
  const std::size_t rest = offset % milestone_distance;
  return behind(milestones_[offset / milestone_distance], {text.data() + offset - rest, rest});
}

std::size_t Span::line() const { return source ? source->position_of(offset).line : 1; }

std::size_t Span::column() const { return source ? source->position_of(offset).column : 1; }

std::string Span::where() const {
  return source ? fmt::format("{}:{}:{}", escape_controls(source->name), line(), column())
                : "si2emu";
}

std::string excerpt(const Span& span, Palette palette) {
  if (!span.source) return "";
  constexpr std::size_t context = 100;
  const std::string_view text = span.source->text;
  const std::size_t at = std::min(span.offset, text.size());
  // A line may be the whole file, so its ends are looked for only a little beyond what is shown.
  const std::size_t near = at - std::min(at, 2 * context);
  const std::size_t line_start = near + text.substr(near, at - near).rfind('\n') + 1;
  const std::string_view ahead = text.substr(at, 2 * context);
  const std::size_t line_end = at + std::min(ahead.find('\n'), ahead.size());
  const std::size_t first = character_start(text, at - std::min(at - line_start, context));
  const std::size_t last = character_start(text, std::min(line_end, at + context));

  const auto show = [&](std::size_t from, std::size_t to) {
    return replace_all(escape_controls(text.substr(from, to - std::min(from, to))), "\t", " ");
  };
  const std::string lead = (first > line_start ? "..." : "") + show(first, at);
  const std::size_t width = count_code_points(show(at, std::min(last, at + span.length)));
  const std::string number = std::to_string(span.line());
  return fmt::format("  {} | {}{}{}\n  {} | {}{}\n", number, lead, show(at, last),
                     last < line_end ? "..." : "", std::string(number.size(), ' '),
                     std::string(count_code_points(lead), ' '),
                     palette.red("^" + std::string(std::max<std::size_t>(width, 1) - 1, '~')));
}

std::string render(const Diagnostic& diagnostic, Palette palette) {
  const std::string tag = diagnostic.tag.empty() ? ":" : " " + diagnostic.tag + ":";
  const bool is_error = diagnostic.severity == Diagnostic::Severity::error;
  std::string text =
      fmt::format("{} {} {}\n{}", palette.bold(diagnostic.span.where() + ":"),
                  is_error ? palette.red("error" + tag) : palette.yellow("warning" + tag),
                  escape_controls(diagnostic.message), excerpt(diagnostic.span, palette));
  if (!diagnostic.hint.empty()) {
    text += fmt::format("  {} {}\n", palette.green("help:"), escape_controls(diagnostic.hint));
  }
  return text;
}

InputError::InputError(std::vector<Diagnostic> diagnostics)
    : std::runtime_error(render_all(diagnostics, {})), diagnostics_(std::move(diagnostics)) {}

InputError::InputError(Span span, std::string message, std::string hint)
    : InputError(std::vector{Diagnostic{std::move(span), std::move(message), std::move(hint)}}) {}

InputError::InputError(std::string message, std::string hint)
    : InputError(Span{}, std::move(message), std::move(hint)) {}

std::string InputError::report(Palette palette) const { return render_all(diagnostics_, palette); }

}  // namespace si2emu
