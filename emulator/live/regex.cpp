#include "emulator/live/regex.hpp"

#include <re2/re2.h>

#include <span>

namespace si2emu::live {
namespace {

class LinearRegex final : public Regex {
 public:
  explicit LinearRegex(const Node& node)
      : compiled_("(?m)" + node.as_scalar("a regular expression"), RE2::Quiet) {
    if (!compiled_.ok())
      node.refuse("this is no regular expression: " + replace_all(compiled_.error(), "(?m)", ""));
  }

  std::optional<Match> find(std::string_view text, std::size_t start) const override {
    std::vector<re2::StringPiece> parts(compiled_.NumberOfCapturingGroups() + 1);
    if (!compiled_.Match({text.data(), text.size()}, start, text.size(), RE2::UNANCHORED,
                         parts.data(), static_cast<int>(parts.size())))
      return std::nullopt;
    Match match{{parts.front().data(), parts.front().size()}};
    for (const re2::StringPiece& group : std::span(parts).subspan(1))
      match.groups.emplace_back(group.data(), group.size());
    return match;
  }

 private:
  const RE2 compiled_;
};

}  // namespace

std::shared_ptr<const Regex> make_regex(const Node& node) {
  return std::make_shared<LinearRegex>(node);
}

}  // namespace si2emu::live
