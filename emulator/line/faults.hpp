#pragma once

#include <functional>
#include <optional>
#include <random>
#include <string>
#include <variant>
#include <vector>

#include "base/source.hpp"
#include "emulator/line/trace.hpp"

namespace si2emu::line {

/// What the cable can do to a character.
enum class LineFault { drop, corrupt, insert, delay, parity_error, line_break, unplug, noise };

using FaultKind = std::variant<LineFault, drivers::ProtocolFault>;

/// A fault that waits for its chances: characters for a line fault, and for a protocol fault the
/// moments at which a driver could make that mistake.
struct Fault {
  FaultKind kind;
  std::string name;
  /// The way of the characters that it hits, or that the erring station sends. Unset, both.
  std::optional<Direction> direction;
  std::uint64_t after = 0;                 ///< Chances to let pass first.
  std::optional<std::uint64_t> count = 1;  ///< How often it fires. Unset, without end.
  Bytes only_in;    ///< If given, only a transmission of just these bytes is a chance.
  double rate = 1;  ///< The probability that it takes a chance.

  Bytes bytes;       ///< To insert.
  Byte mask = 0x01;  ///< The bits to flip.
  Duration duration{};
  Byte code = 0;  ///< The error to answer with.
  drivers::DataEdit edit;

  Span source;
  std::function<void()> on_fired;
  std::uint64_t fired = 0;

  bool spent() const { return count && fired >= *count; }
};

/// The faults armed on one line, and the seeded random numbers that they share.
class Faults {
 public:
  static constexpr std::size_t max_armed = 1000;

  explicit Faults(std::uint64_t seed) : random_(seed) {}

  void arm(Fault fault);
  void disarm_all() { armed_.clear(); }
  void disarm(std::string_view name);
  const std::vector<Fault>& armed() const { return armed_; }
  bool empty() const { return armed_.empty(); }
  /// Whether the seed has had any say.
  bool used_random() const { return used_random_; }

  /// Offers one chance to the faults of that kind, and gives the one that takes it.
  std::optional<Fault> offer(FaultKind kind, Direction direction, ByteView transmission = {});
  bool would_take(FaultKind kind, Direction direction) const;
  /// From 0 up to, but not including, `bound`.
  std::uint64_t random_below(std::uint64_t bound);

 private:
  std::vector<Fault> armed_;
  // The engine's output is fixed by the standard, unlike that of the distributions.
  std::mt19937_64 random_;
  bool used_random_ = false;
};

}  // namespace si2emu::line
