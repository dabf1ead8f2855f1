#pragma once

#include <optional>

#include "base/bytes.hpp"
#include "base/fields.hpp"
#include "emulator/notation/node.hpp"

namespace si2emu {

/// How a value lies in bytes: `KF`, `KG`, `BCD6` and so on.
struct FieldType {
  enum class Kind { whole, hex, with_sign, bits, pair, time, floating, text, bcd, digits };

  /// A longer number counts as text, since it would lose digits.
  static constexpr std::size_t most_exact_digits = 18;

  Kind kind;
  std::size_t size;
  std::size_t digit_count = 0;  ///< Of `bcd` and `digits`.

  /// Nothing if that is no type's name. Throws `InputError` for a length that cannot be.
  static std::optional<FieldType> named(const Node& name);
  /// For a hint, with one length for each type that has any.
  static std::vector<std::string_view> names();
  /// `did you mean 'BCD6'?`, with the length that was written.
  static std::string suggest_for(std::string_view word);

  bool operator==(const FieldType&) const = default;
  /// Whether its values can lie between a `min` and a `max`.
  bool is_ordered() const {
    return kind != Kind::pair && kind != Kind::text && digit_count <= most_exact_digits;
  }

  /// Throws `InputError` if the value does not fit.
  Bytes encode(const Node& value) const;
  std::optional<Bytes> try_encode(const Node& value) const;
  /// The same value as `bytes` have in the type `from`. Nothing if it does not fit.
  std::optional<Bytes> convert(const FieldType& from, ByteView bytes) const;
  /// Zero, or blanks.
  Bytes blank() const;
  /// It takes exactly `size` bytes.
  FieldValue decode(ByteView bytes) const;
  /// Whether other bytes than those of `encode` may mean that value too.
  bool has_twins(const Node& value) const;
};

/// A node that `encode` takes for that value, which must be valid.
Node spell_value(const FieldValue& value);

}  // namespace si2emu
