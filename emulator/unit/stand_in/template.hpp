#pragma once

#include <optional>
#include <variant>

#include "emulator/unit/assignment.hpp"

namespace si2emu::unit {

/// Bytes that are put together when they are needed: given ones, parts of the request, and memory.
class Template {
 public:
  static Shape shape();
  /// Whether any of its parts comes from the request or from memory.
  static bool has_variable_parts(const Node& node);
  static Template parse(const Node& node, const Symbols& symbols, bool has_request);
  /// Throws `Failure` if a part is not there.
  Bytes fill(ByteView request, plc::Plc& plc) const;

 private:
  struct FromRequest {
    std::size_t offset;
    std::optional<std::size_t> length;
  };
  struct FromMemory {
    plc::Address address;
    std::size_t length;
  };
  std::vector<std::variant<Bytes, FromRequest, FromMemory>> parts_;
};

}  // namespace si2emu::unit
