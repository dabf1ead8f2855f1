#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "base/text.hpp"

namespace si2emu {

inline constexpr std::size_t max_file_size = 4 << 20;

/// A text that a user wrote, as UTF-8 with LF line ends.
class Source {
 public:
  /// Both count from 1, the column in characters.
  struct Position {
    std::size_t line = 1;
    std::size_t column = 1;
  };

  Source(std::string its_name, std::string its_text);

  /// It takes the same short time anywhere, so that a file may have any number of messages.
  Position position_of(std::size_t offset) const;

  const std::string name;
  const std::string text;

 private:
  std::vector<Position> milestones_;  // At equal distances in the text.
};
using SourcePtr = std::shared_ptr<const Source>;

/// Reads a file of at most `max_file_size`, or standard input for `-`. Throws `InputError`.
std::string read_file(const std::string& path);
/// Decodes the bytes of a text file. Throws `InputError`.
SourcePtr make_source(std::string name, std::string_view raw);
SourcePtr load_source(const std::string& path);

/// A piece of a source. Without a source it is nowhere in particular.
struct Span {
  SourcePtr source;
  std::size_t offset = 0;
  std::size_t length = 0;

  /// The span of a view that points into the source's text.
  static Span of(const SourcePtr& source, std::string_view part);

  // Both count from 1, the column in characters.
  std::size_t line() const;
  std::size_t column() const;
  /// `file:line:column`
  std::string where() const;
};

struct Diagnostic {
  enum class Severity { error, warning };

  Span span;
  std::string message;
  std::string hint;  ///< What to write instead.
  Severity severity = Severity::error;
  std::string tag;  ///< Shown behind the severity: the PLC's own error code.
};

/// The source line with the span underlined.
std::string excerpt(const Span& span, Palette palette = {});
/// In the manner of a compiler: place, message, excerpt and hint.
std::string render(const Diagnostic& diagnostic, Palette palette = {});

/// Input that cannot be used. `what()` is the rendered diagnostics.
class InputError : public std::runtime_error {
 public:
  explicit InputError(std::vector<Diagnostic> diagnostics);
  InputError(Span span, std::string message, std::string hint = {});
  explicit InputError(std::string message, std::string hint = {});

  const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }
  std::string report(Palette palette) const;

 private:
  std::vector<Diagnostic> diagnostics_;
};

}  // namespace si2emu
