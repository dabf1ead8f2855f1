#pragma once

#include <optional>

#include "emulator/unit/origin.hpp"
#include "emulator/unit/stand_in/rk512_order.hpp"

namespace si2emu::unit {

// Station numbers on a bus. A job may name one that cannot exist, to see it refused.
inline constexpr Range sources{0, 31};
inline constexpr Range destinations{0, 255};

/// Bytes with wildcards: `??` is any one byte, and `...` any number of them.
class Pattern {
 public:
  static Pattern parse(const Node& node);
  bool matches(ByteView data) const;

 private:
  void add(const Node& node);

  static constexpr int any_byte = -1;
  static constexpr int any_run = -2;
  std::vector<int> elements_;
};

/// One entry of a rule's `write`.
struct RuleWrite {
  Assignment target;
  std::optional<Template> source;  ///< Gives the assignment its bytes.

  /// Throws `InputError`.
  static std::vector<RuleWrite> parse_all(const Node& map, const Symbols& symbols,
                                          bool has_request);
  /// Throws `Failure`.
  void carry_out(ByteView request, plc::Plc& plc, Time now) const;
};

/// What the stand-in program does on a telegram, on a receive error, or periodically.
struct Rule {
  std::optional<Pattern> on;  ///< With `code`, and if unset, an entry without data.
  std::optional<Byte> from;
  std::optional<drivers::Code> code = drivers::ok;  ///< Unset, any error.
  std::optional<Duration> every;

  std::vector<RuleWrite> writes;
  std::optional<Template> message;
  std::optional<Rk512Order> job;
  std::optional<Byte> to;
  std::optional<Role> role;
  Duration delay{};
  Span span;

  static Shape shape();
  /// Throws `InputError`.
  static Rule parse(const Node& node, const Symbols& symbols);
  bool matches(const plc::Delivery& delivery) const;
};

}  // namespace si2emu::unit
