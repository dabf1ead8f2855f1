#pragma once

#include <functional>
#include <variant>

#include "drivers/finding.hpp"
#include "emulator/notation/regex.hpp"
#include "emulator/steps/programs.hpp"

namespace si2emu::scenario {

using Lines = std::vector<std::string>;

/// A scenario's key `outcome`: where to find what APP has achieved, as lines of text.
struct OutcomeSetup {
  struct StandardOutput {};
  struct File {
    Node name;
  };

  std::variant<StandardOutput, File, steps::CommandLine> source;
  std::optional<Lines> expected;
  std::shared_ptr<const Regex> only;
  bool is_set = false;  ///< Order and number do not count.
  Span span;

  static Shape shape();
  /// Throws `InputError`.
  static OutcomeSetup parse(const Node& node, const RegexMaker& make_regex);

  /// What counts of that text. Empty lines and blanks at the end of a line never do.
  Lines lines_of(std::string_view text) const;
  /// Whether runs side by side would write to the same file.
  bool is_shared() const;
};

/// How one outcome differs from another.
struct OutcomeDifference {
  Lines doubled;
  Lines foreign;
  Lines missing;
  Lines out_of_order;  ///< The first such line, if nothing else differs.

  /// How much more often a line may come that usually comes so often.
  using Allowance = std::function<std::size_t(std::size_t)>;

  static OutcomeDifference between(const Lines& usual, const Lines& actual,
                                   const Allowance& allowance = {});
  bool is_empty() const {
    return doubled.empty() && foreign.empty() && missing.empty() && out_of_order.empty();
  }
  drivers::Harm harm() const;
  /// `1 line is there too often, and 2 lines are missing`
  std::string summary() const;
  /// The first few of each kind, one to a line.
  std::vector<std::string> details() const;
};

}  // namespace si2emu::scenario
