#include "emulator/logs/input.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

#include <fmt/core.h>

#include "base/source.hpp"

namespace si2emu::logs {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t piece_size = 1 << 16;

}  // namespace

Input::Input(std::string name, Read read) : name_(std::move(name)), read_(std::move(read)) {}

Input Input::open(const std::string& path) {
  const auto refuse = [path] {
    return InputError(fmt::format("cannot read {}: {}", path, std::strerror(errno)));
  };
  std::FILE* opened = path == "-" ? stdin : std::fopen(path.c_str(), "rbe");
  if (opened == nullptr) throw refuse();
  const std::shared_ptr<std::FILE> file(opened, std::fclose);
  return {path == "-" ? "<stdin>" : path, [file, refuse](char* buffer, std::size_t size) {
            const std::size_t count = std::fread(buffer, 1, size, file.get());
            if (std::ferror(file.get()) != 0) throw refuse();
            return count;
          }};
}

bool Input::fill() {
  buffer_.erase(0, position_);
  position_ = 0;
  const std::size_t old_size = buffer_.size();
  buffer_.resize(old_size + piece_size);
  const std::size_t count = read_(buffer_.data() + old_size, piece_size);
  buffer_.resize(old_size + count);
  if (unit_ > 1) narrow(old_size);
  return count > 0;
}

std::string_view Input::peek(std::size_t count) {
  while (buffer_.size() - position_ < count && fill()) {
  }
  return std::string_view(buffer_).substr(position_, count);
}

std::string_view Input::take(std::size_t count) {
  const std::string_view taken = peek(count);
  position_ += taken.size();
  return taken;
}

void Input::find_encoding() {
  const std::string start(peek(4));
  const auto is_zero = [&](std::size_t at) { return at < start.size() && start[at] == 0; };
  std::size_t unit = 1;
  if (start == "\xFF\xFE\0\0"sv || start == "\0\0\xFE\xFF"sv) {
    unit = take(4).size();
  } else if (start.starts_with("\xFF\xFE") || start.starts_with("\xFE\xFF")) {
    unit = take(2).size();
  } else if (start.starts_with("\xEF\xBB\xBF")) {
    take(3);
  } else if (is_zero(0) != is_zero(1) && is_zero(0) == is_zero(2)) {
    unit = 2;
  }
  unit_ = unit;
  low_byte_at_ = is_zero(0) || start.starts_with('\xFE') ? unit - 1 : 0;
  if (unit_ > 1) narrow(position_);
}

void Input::narrow(std::size_t from) {
  const std::string wide = split_unit_ + buffer_.substr(from);
  buffer_.resize(from);
  std::size_t at = 0;
  for (; at + unit_ <= wide.size(); at += unit_) {
    const std::string_view unit = std::string_view(wide).substr(at, unit_);
    const char low = unit[low_byte_at_];
    const bool is_ascii =
        low > 0 && static_cast<std::size_t>(std::ranges::count(unit, 0)) == unit_ - 1;
    buffer_ += is_ascii ? low : '?';
  }
  split_unit_ = wide.substr(at);
}

std::string_view Input::peek_text(std::size_t count) {
  if (unit_ == 0) find_encoding();
  return peek(count);
}

std::optional<std::string_view> Input::take_line() {
  if (unit_ == 0) find_encoding();
  std::size_t length = 0;
  for (bool has_more = true;; has_more = fill()) {
    const auto start = buffer_.begin() + static_cast<std::ptrdiff_t>(position_);
    length = std::find_if(start + static_cast<std::ptrdiff_t>(length), buffer_.end(),
                          [](char c) { return c == '\n' || c == '\r'; }) -
             start;
    if (length > max_line) {
      throw InputError(fmt::format("{}:{}: this line is longer than the limit of {} MiB", name_,
                                   lines_taken_ + 1, max_line >> 20));
    }
    // Behind CR, the next character must be known too.
    if (position_ + length + 1 < buffer_.size() || !has_more) break;
  }
  const std::string_view rest = std::string_view(buffer_).substr(position_);
  if (rest.empty()) return std::nullopt;
  position_ += std::min(rest.size(), length + (rest.substr(length).starts_with("\r\n") ? 2 : 1));
  ++lines_taken_;
  return rest.substr(0, length);
}

}  // namespace si2emu::logs
