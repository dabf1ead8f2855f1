#pragma once

#include <deque>

#include "emulator/notation/failure.hpp"
#include "emulator/unit/stand_in/rule.hpp"

namespace si2emu::unit {

/// A rule with `when`: something that the plant does when the PLC's memory has become like this.
struct PlantRule {
  std::vector<Condition> conditions;
  std::vector<Condition> provisos;  ///< Its `if`, which counts only at the moment when it fires.
  std::vector<Assignment> writes;
  Duration delay{};
  bool must_hold = false;  ///< Nothing is written unless the conditions last through the delay.
  Span span;

  static Shape shape();
  /// Throws `InputError`.
  static PlantRule parse(const Node& node, const Vocabulary& vocabulary);
};

/// Plays the machine around a PLC. It is no part of the program, so it also acts in STOP.
class Plant final : public Timed {
 public:
  /// `rules` must outlive it.
  Plant(const std::vector<PlantRule>& rules, plc::Plc& plc);

  /// The first rule that could not be carried out. The plant does nothing after that.
  const std::optional<Failure>& failure() const { return failure_; }

  /// A warning for each rule that has never fired.
  std::vector<Diagnostic> idle_rules() const;

  Time deadline() const override;
  void advance(Time now) override;

 private:
  struct State {
    const PlantRule* rule;
    bool was_true = false;
    bool has_fired = false;
    std::deque<Time> writes_due;
  };

  bool are_true(std::span<const Condition> conditions) const;
  void follow(State& state, Time now);
  void write(const PlantRule& rule, Time now);
  void fail(const PlantRule& rule, Failure failure);

  plc::Plc& plc_;
  std::vector<State> states_;
  Time last_write_ = never;
  std::size_t writes_at_that_instant_ = 0;
  std::optional<Failure> failure_;
};

}  // namespace si2emu::unit
