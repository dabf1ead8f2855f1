#pragma once

#include <functional>
#include <optional>
#include <string>

namespace si2emu::logs {

/// A log of any size, read piece by piece.
class Input {
 public:
  static constexpr std::size_t max_line = 1 << 20;
  /// Fills the buffer as far as it can, and gives the number of bytes. 0 is the end.
  using Read = std::function<std::size_t(char* buffer, std::size_t size)>;

  Input(std::string name, Read read);
  /// `-` is standard input. Throws `InputError`.
  static Input open(const std::string& path);

  const std::string& name() const { return name_; }
  // What these give is valid until the next call, and shorter only at the end.
  std::string_view peek(std::size_t count);
  std::string_view take(std::size_t count);
  /// For a text, in any of its usual encodings. Only ASCII comes through unchanged. Throws
  /// `InputError`.
  std::optional<std::string_view> take_line();
  /// The same kind of text, as far as it is needed. Its last line may be cut short.
  std::string_view peek_text(std::size_t count);
  std::uint64_t lines_taken() const { return lines_taken_; }

 private:
  bool fill();
  void find_encoding();
  void narrow(std::size_t from);

  std::string name_;
  Read read_;
  std::string buffer_;
  std::size_t position_ = 0;
  std::uint64_t lines_taken_ = 0;
  std::size_t unit_ = 0;  // Bytes to a character, once that is known.
  std::size_t low_byte_at_ = 0;
  std::string split_unit_;
};

}  // namespace si2emu::logs
