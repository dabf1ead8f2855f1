#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "emulator/notation/node.hpp"

namespace si2emu {

/// A user's regular expression. Only the program links one, so that the library needs none.
class Regex {
 public:
  struct Match {
    std::string_view whole;
    std::vector<std::string_view> groups;
  };

  virtual ~Regex() = default;
  /// The first from `start` on. It takes linear time.
  virtual std::optional<Match> find(std::string_view text, std::size_t start = 0) const = 0;
};

/// Throws `InputError`.
using RegexMaker = std::function<std::shared_ptr<const Regex>(const Node&)>;

}  // namespace si2emu
