#pragma once

#include <optional>

#include "emulator/step5/block.hpp"

namespace si2emu::step5 {

/// A line of AWL, as the manuals or STEP 5 print it or as a tab-separated export has it, split at
/// its colon.
struct AwlLine {
  enum class Kind {
    block_start,
    page_head,  ///< A printout names the block again on each page.
    header_flags,
    title,
    description,  ///< Free text behind a title in a printout.
    symbol,       ///< In a printout's legend. The label is its operand.
    content,
  };
  /// How far the text is from the colon, in a file whose operations touch theirs.
  enum class Gap { none, doubtful, wide };

  Kind kind = Kind::content;
  std::string_view label;  ///< Or a keyword, a parameter's name, or a data word's number.
  std::string_view text;
  plc::BlockId block;
  std::optional<std::size_t> address;  ///< A printout has one in front of each statement.
  std::size_t length = 0;  ///< Of the block, in words and with its header, as a page head tells it.
  Gap gap = Gap::none;
  std::string_view whole;  ///< Without the blanks around it, if it has more than those.
  std::size_t number = 0;  ///< From 1.
};

/// A text of AWL, split into the lines that mean something.
class AwlText {
 public:
  /// Throws `InputError`.
  explicit AwlText(SourcePtr source);
  AwlText(const AwlText&) = delete;
  AwlText& operator=(const AwlText&) = delete;

  const std::vector<AwlLine>& lines() const { return lines_; }
  Span span_of(const AwlLine& line) const;

 private:
  SourcePtr source_;
  std::string text_;  // With white space in place of the comments. The lines point into it.
  std::vector<AwlLine> lines_;
};

}  // namespace si2emu::step5
