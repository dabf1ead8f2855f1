#pragma once

#include <map>
#include <set>

#include "emulator/logs/entry.hpp"

/// Marks of direction, such as `TX` and `<-`. Sentences have such words and arrows too.
namespace si2emu::logs {

struct Mark {
  Side from;
  bool names_sender = false;
  std::string spelling;
  /// The words beside it that could make it a part of a sentence, as in `retry count -> 10`.
  std::string word_in_front;
  std::string word_behind;
};

/// Gives what follows a time and any tags in brackets.
std::string_view skip_heading(std::string_view line);

/// Takes all up to and with the next mark from `rest`, which is the end of `line`.
std::optional<Mark> take_mark(std::string_view line, std::string_view& rest);

/// How a log uses its marks. A mark with words beside it counts if the same words come with both
/// directions or with the end of a block, since those of a sentence seldom do.
class MarkUsage {
 public:
  void learn(const Mark& mark, ByteView bytes);
  bool counts(const Mark& mark) const;
  bool has_seen(const Mark& mark) const { return spellings_.contains(mark.spelling); }

 private:
  struct Use {
    std::set<Side> senders;
    bool is_no_counter = false;  // As `jobs sent: 12` is.
    bool is_proven = false;
  };

  std::map<std::pair<std::string, std::string>, Use> uses_;
  std::set<std::string> spellings_;
  bool has_proven_use_ = false;
};

}  // namespace si2emu::logs
