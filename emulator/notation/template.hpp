#pragma once

#include <variant>

#include "emulator/notation/address.hpp"
#include "emulator/notation/pattern.hpp"

namespace si2emu {

/// What is known beforehand of the request from which a template may take bytes.
struct RequestKind {
  bool exists = false;
  const Pattern* pattern = nullptr;  ///< If it is known to match one.
};

/// Bytes that are put together when they are needed: given ones, parts of the request, and memory.
class Template {
 public:
  explicit Template(Bytes bytes = {}) : parts_{std::move(bytes)} {}

  static Shape shape();
  /// Throws `InputError`.
  static Template parse(const Node& node, const Vocabulary& vocabulary, RequestKind request);

  /// What it has even if the parts that have no length of their own are empty.
  std::size_t least_size() const;
  bool is_constant() const { return parts_.size() == 1; }
  bool names_record() const { return names_record_; }
  /// `plc` may be null if it takes nothing from memory. Throws
  /// `Failure` if a part is not there.
  Bytes fill(const std::optional<Request>& request, plc::Plc* plc) const;

 private:
  class Reader;
  struct FromRequest {
    std::size_t offset;
    std::optional<std::size_t> length;
  };
  struct FromField {
    std::string name;
    std::optional<FieldType> type;  // Set if its value goes into a field.
    Span span;
  };
  struct FromMemory {
    plc::Address address;
    std::size_t length;
  };

  static Bytes take(const FromRequest& part, const Request& request);
  static Bytes take(const FromField& part, const Request& request);

  // It begins and ends with given bytes, which may be none.
  std::vector<std::variant<Bytes, FromRequest, FromField, FromMemory>> parts_;
  bool names_record_ = false;
};

}  // namespace si2emu
