#pragma once

#include <array>
#include <cstddef>

namespace si2emu::step5 {

/// The result of logic operation (RLO), and the rules by which scans combine into it.
///
/// The first scan of a chain replaces the RLO, and each further one combines with it in turn. A
/// lone O remembers whether the AND group before it was true, and begins the next.
class LogicUnit {
 public:
  static constexpr std::size_t max_brackets = 6;

  bool rlo() const { return state_.rlo; }
  bool in_chain() const { return state_.in_chain; }
  bool group_was_true() const { return state_.group_was_true; }
  std::size_t open_brackets() const { return depth_; }

  void and_with(bool value) {
    state_.rlo = ((state_.rlo || !state_.in_chain) && value) || state_.group_was_true;
    state_.in_chain = true;
  }
  void or_with(bool value) {
    replace((state_.rlo && state_.in_chain) || state_.group_was_true || value);
  }
  void or_groups() {
    state_.group_was_true = state_.group_was_true || (state_.rlo && state_.in_chain);
    state_.in_chain = false;
  }
  void replace(bool value) { state_ = {value, true, false}; }

  /// Gives the RLO, which stays for further operations, and lets the next scan begin anew.
  bool end_chain() {
    state_ = {state_.rlo, false, false};
    return state_.rlo;
  }
  /// The same for a conditional call, jump or end, which leaves the RLO at 1.
  bool take_condition() {
    const bool condition = state_.rlo;
    state_ = {true, false, false};
    return condition;
  }

  // Both give false if it cannot be done.
  bool open_bracket(bool is_or) {
    if (depth_ == max_brackets) return false;
    brackets_[depth_++] = {state_, is_or};
    end_chain();
    return true;
  }
  bool close_bracket() {
    if (depth_ == 0) return false;
    const bool inside = state_.rlo;
    const Bracket& bracket = brackets_[--depth_];
    state_ = bracket.outside;
    if (bracket.is_or) {
      or_with(inside);
    } else {
      and_with(inside);
    }
    return true;
  }

 private:
  struct State {
    bool rlo = true;
    bool in_chain = false;
    bool group_was_true = false;
  };
  struct Bracket {
    State outside;
    bool is_or = false;
  };

  State state_;
  std::array<Bracket, max_brackets> brackets_;
  std::size_t depth_ = 0;
};

}  // namespace si2emu::step5
