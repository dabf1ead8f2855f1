#pragma once

#include "emulator/notation/template.hpp"

namespace si2emu::unit {

/// A value for a bit, a byte or a word. Throws `InputError`.
Word parse_value(const Node& node, const plc::Address& address);

/// `ADDR: VALUE`, to be written.
struct Assignment {
  plc::Address address;
  Word number = 0;
  std::optional<Template> bytes;  ///< If set, these from the address on, instead of the number.
  bool adds = false;              ///< The number is added to what is there.
  Span span;

  /// Of `{ADDR: VALUE, ...}`.
  static Shape shape();
  // These three throw `InputError`, and need a PLC's symbols.
  static Assignment parse(const Node& key, const Node& value, const Vocabulary& vocabulary,
                          RequestKind request);
  static std::vector<Assignment> parse_all(const Node& map, const Vocabulary& vocabulary,
                                           RequestKind request = {});
  /// A rule's `write`, and then its `add`.
  static std::vector<Assignment> parse_rule(const Node& rule, const Vocabulary& vocabulary,
                                            RequestKind request = {});
  static Key add_key();

  /// An input is set at its terminal too. Throws `Failure`. The caller tells the PLC of the change.
  void write(plc::Plc& plc, const std::optional<Request>& request = {}) const;
};

}  // namespace si2emu::unit
