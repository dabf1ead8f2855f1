#pragma once

#include "emulator/notation/failure.hpp"
#include "emulator/notation/record.hpp"

namespace si2emu {

struct PlacedRecord {
  const Record* record;
  std::size_t offset;
};

/// A telegram from which an answer may take bytes.
struct Request {
  Bytes data;
  std::vector<PlacedRecord> records;  ///< As the pattern that has taken it names them.
};

/// Bytes that are expected. `??` is any byte, and `...` any number of them. A field that is left
/// out may be anything, and one with `min` or `max` anything between these.
///
/// The pieces between the `...` are looked for from left to right, and none is tried again. So a
/// match goes through the data once.
class Pattern {
 public:
  /// How much of the data it must match.
  enum class Extent { whole, front };

  static Shape shape();
  /// The records must outlive it. Throws `InputError`.
  static Pattern parse(const Node& node, const Records& records);
  static Pattern for_anything(const Records& records) {
    return parse(Node::scalar("..."), records);
  }

  const Records& records() const { return *records_; }
  bool empty() const { return least_size_ == 0 && !is_open(); }
  /// Whether it has `...`.
  bool is_open() const { return pieces_.size() > 1; }
  std::size_t least_size() const { return least_size_; }
  bool has_fixed_bytes() const;
  /// Whether any bytes match it, if they are enough.
  bool tests_nothing() const;
  std::vector<const Record*> named_records() const;

  bool matches(ByteView data) const { return match(data, Extent::whole).has_value(); }
  /// How many bytes it takes. At the front that is as few as possible, but for a `...` at its end.
  std::optional<std::size_t> match(ByteView data, Extent extent,
                                   std::vector<PlacedRecord>* found = nullptr) const;
  /// False if no further bytes could make it match.
  bool may_begin_with(ByteView data) const;
  /// For data that it matches.
  void keep(ByteView data, std::optional<Request>& kept) const;

  std::string describe() const;
  /// `what` has happened, as a clause. A field that differs is named behind it, and pointed at.
  Failure mismatch(std::string what, ByteView data, Extent extent = Extent::whole) const;

 private:
  /// What one field must be. Its offset is that in the piece.
  struct Test {
    Field field;
    std::string wanted;
    Span span;
    std::optional<std::pair<long double, long double>> range;  // Else the piece has its bytes.
    bool is_decimal = false;                                   // As the user has written it.
  };
  struct Label {
    std::size_t offset;
    std::size_t size;
    std::string text;
  };
  struct Piece {
    Bytes values;
    std::vector<bool> is_free;  // Only as far as the last that is.
    std::vector<Test> tests;
    std::vector<Label> labels;
    std::vector<PlacedRecord> records;

    void add_free(std::size_t count);
    std::size_t first_difference(ByteView data) const;
    bool passes(const Test& test, ByteView data) const;
    bool is_at(ByteView data, std::size_t offset) const;
  };

  void add(const Node& node);
  void add_repetition(const Node& node);
  void add_words(const Node& node);
  void add_fields(const WrittenFields& written, const Span& span);
  Test add_field(Field field, const Node* value, const Span& span);
  bool is_plain() const;
  std::vector<Failure> differing_fields(ByteView data, Extent extent) const;

  const Records* records_ = nullptr;
  std::vector<Piece> pieces_{1};
  std::size_t least_size_ = 0;
};

/// Whether that is `{min: ...}`, `{max: ...}` or both.
bool is_range(const Node& node);
Keys range_keys();

}  // namespace si2emu
