#include "emulator/notation/pattern.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include <fmt/core.h>

#include "emulator/notation/byte_string.hpp"
#include "emulator/notation/values.hpp"

namespace si2emu {
namespace {

constexpr FieldType one_byte{FieldType::Kind::whole, 1};

bool is_anything(const Field& field, const Node* value) {
  return field.type &&
         (value == nullptr || (value->is("??") && field.type->kind != FieldType::Kind::text));
}

FieldValue value_of(const FieldType& type, const Node& node) {
  return type.decode(type.encode(node));
}

bool is_decimal(const Node& node) {
  return std::ranges::none_of(node.text, is_letter) && std::ranges::all_of(node.items, is_decimal);
}

std::string shown_as(const Field& field, ByteView bytes, bool in_decimal) {
  if (!field.type) return show_bytes(bytes);
  const FieldValue value = field.type->decode(bytes);
  return in_decimal && value.kind == FieldValue::Kind::number ? value.plain : value.shown;
}

}  // namespace

bool is_range(const Node& node) {
  return node.find("min") != nullptr || node.find("max") != nullptr;
}

Keys range_keys() {
  return {{"min", shape::text(), "The least value."},
          {"max", shape::text(), "The greatest value."}};
}

Shape Pattern::shape() {
  return shape::named("pattern", shape::either({shape::bytes(), shape::mapping(range_keys()),
                                                shape::list(shape::reference("pattern"))}));
}

Pattern Pattern::parse(const Node& node, const Records& records) {
  Pattern pattern;
  pattern.records_ = &records;
  pattern.add(node);
  return pattern;
}

void Pattern::add(const Node& node) {
  const std::size_t before = least_size_ - pieces_.back().values.size();
  if (node.is_list()) {
    for (const Node& item : node.items) add(item);
    return;
  }
  if (!node.is_map()) return add_words(node);
  if (is_range(node)) {
    add_fields({.values = {{{"the byte", 0, one_byte}, &node}}}, node.span);
  } else if (const std::optional<WrittenFields> written = WrittenFields::parse(node, *records_)) {
    add_fields(*written, node.keys.front().span);
  } else if (node.keys.size() == 2 && node.find("of") != nullptr &&
             node.find("repeat") != nullptr) {
    add_repetition(node);
  } else {
    append(pieces_.back().values, parse_bytes(node, *records_));
  }
  least_size_ = before + pieces_.back().values.size();
  if (least_size_ > max_byte_string) node.refuse("this pattern is longer than any telegram");
}

void Pattern::add_repetition(const Node& node) {
  const std::size_t count = parse_number(*node.find("repeat"), 0, max_byte_string);
  const Pattern unit = parse(*node.find("of"), *records_);
  const Piece& once = unit.pieces_.front();
  if (unit.is_open()) node.refuse("... cannot be repeated", "one stands for any number of bytes");
  if (count * once.values.size() > max_byte_string)
    node.refuse(fmt::format("this is more than the limit of {} bytes", max_byte_string));
  Piece& piece = pieces_.back();
  for (std::size_t round = 0; round < count && !once.values.empty(); ++round) {
    const std::size_t start = piece.values.size();
    if (!once.is_free.empty()) piece.is_free.resize(start);
    piece.is_free.insert(piece.is_free.end(), once.is_free.begin(), once.is_free.end());
    append(piece.values, once.values);
    for (const Test& test : once.tests) piece.tests.emplace_back(test).field.offset += start;
    for (const Label& label : once.labels) piece.labels.emplace_back(label).offset += start;
  }
}

void Pattern::add_words(const Node& node) {
  for (const std::string_view word : split_words(node.as_scalar("bytes"))) {
    if (word == "...") {
      if (!is_open() || !pieces_.back().values.empty()) pieces_.emplace_back();
      continue;
    }
    if (word == "??") {
      pieces_.back().add_free(1);
    } else {
      pieces_.back().values.push_back(parse_byte_word(word, node));
    }
    if (++least_size_ > max_byte_string) node.refuse("this pattern is longer than any telegram");
  }
}

void Pattern::add_fields(const WrittenFields& written, const Span& span) {
  Piece& piece = pieces_.back();
  const std::size_t start = piece.values.size();
  std::vector<std::string> parts;
  for (const auto& [field, value] : written.values) {
    if (is_anything(field, value)) {
      piece.add_free(field.size());
      continue;
    }
    const Test& test =
        piece.tests.emplace_back(add_field(field, value, value != nullptr ? value->span : span));
    if (field.type)
      parts.push_back(written.record != nullptr ? field.name + ": " + test.wanted : test.wanted);
  }
  if (written.record != nullptr) piece.records.push_back({written.record, start});
  const std::string name = written.record != nullptr ? written.record->name + " " : "";
  piece.labels.push_back(
      {start, piece.values.size() - start, name + "{" + join(parts, ", ") + "}"});
}

Pattern::Test Pattern::add_field(Field field, const Node* value, const Span& span) {
  Piece& piece = pieces_.back();
  field.offset = piece.values.size();
  Test test{.field = field, .span = span, .is_decimal = value != nullptr && is_decimal(*value)};
  const auto shown = [&](const Node& one) {
    return shown_as(field, field.type->encode(one), test.is_decimal);
  };
  if (field.type && is_range(*value)) {
    expect_keys(*value, "a range", range_keys());
    if (!field.type->is_ordered())
      value->refuse("min and max are not for text, KY, or more than 18 digits");
    constexpr long double far = std::numeric_limits<long double>::infinity();
    const Node* min = value->find("min");
    const Node* max = value->find("max");
    test.range = {min != nullptr ? value_of(*field.type, *min).number : -far,
                  max != nullptr ? value_of(*field.type, *max).number : far};
    if (test.range->first > test.range->second)
      value->refuse("min is greater than max, so nothing can match");
    test.wanted = min == nullptr   ? "at most " + shown(*max)
                  : max == nullptr ? "at least " + shown(*min)
                                   : shown(*min) + " to " + shown(*max);
  } else if (field.type && value->is_scalar() && field.type->has_twins(*value)) {
    test.range = {value_of(*field.type, *value).number, value_of(*field.type, *value).number};
    test.wanted = shown(*value);
  } else {
    const Bytes bytes = encode_field(field, value);
    append(piece.values, bytes);
    test.wanted = shown_as(field, bytes, test.is_decimal);
  }
  if (test.range) piece.add_free(field.size());
  return test;
}

void Pattern::Piece::add_free(std::size_t count) {
  is_free.resize(values.size());
  values.resize(values.size() + count);
  is_free.resize(values.size(), true);
}

std::size_t Pattern::Piece::first_difference(ByteView data) const {
  const std::size_t size = std::min(values.size(), data.size());
  std::size_t at = 0;
  for (; at < std::min(size, is_free.size()); ++at) {
    if (values[at] != data[at] && !is_free[at]) return at;
  }
  const ByteView rest = data.subspan(at, size - at);
  // This is much quicker than looking for the place.
  if (chars_of(rest) == chars_of(values).substr(at, rest.size())) return size;
  return at + (std::ranges::mismatch(rest, ByteView(values).subspan(at)).in1 - rest.begin());
}

bool Pattern::Piece::passes(const Test& test, ByteView data) const {
  if (!test.range) return std::ranges::equal(test.field.in(values), test.field.in(data));
  const FieldValue value = test.field.type->decode(test.field.in(data));
  return value.kind != FieldValue::Kind::invalid && value.number >= test.range->first &&
         value.number <= test.range->second;
}

bool Pattern::Piece::is_at(ByteView data, std::size_t offset) const {
  const ByteView rest = data.subspan(offset);
  return first_difference(rest) == values.size() &&
         std::ranges::all_of(tests, [&](const Test& test) { return passes(test, rest); });
}

bool Pattern::has_fixed_bytes() const {
  return std::ranges::any_of(pieces_, [](const Piece& piece) {
    return std::ranges::count(piece.is_free, true) < std::ssize(piece.values);
  });
}

bool Pattern::tests_nothing() const {
  return !has_fixed_bytes() &&
         std::ranges::all_of(pieces_, [](const Piece& piece) { return piece.tests.empty(); });
}

std::vector<const Record*> Pattern::named_records() const {
  std::vector<const Record*> all;
  for (const Piece& piece : pieces_) {
    for (const PlacedRecord& placed : piece.records) all.push_back(placed.record);
  }
  return all;
}

std::optional<std::size_t> Pattern::match(ByteView data, Extent extent,
                                          std::vector<PlacedRecord>* found) const {
  if (data.size() < least_size_) return std::nullopt;
  std::size_t at = 0;
  std::size_t spare = data.size() - least_size_;
  for (const Piece& piece : pieces_) {
    const bool is_first = &piece == &pieces_.front();
    if (!is_first && &piece == &pieces_.back() && (extent == Extent::whole || piece.values.empty()))
      at += std::exchange(spare, 0);
    for (; !piece.is_at(data, at); ++at, --spare) {
      if (is_first || spare == 0) return std::nullopt;
    }
    for (const PlacedRecord& placed : piece.records) {
      if (found != nullptr) found->push_back({placed.record, at + placed.offset});
    }
    at += piece.values.size();
  }
  return extent == Extent::front || at == data.size() ? std::optional(at) : std::nullopt;
}

bool Pattern::may_begin_with(ByteView data) const {
  const Piece& first = pieces_.front();
  return data.size() < first.values.size() ? first.first_difference(data) == data.size()
                                           : first.is_at(data, 0);
}

void Pattern::keep(ByteView data, std::optional<Request>& kept) const {
  Request& request = kept ? *kept : kept.emplace();
  request.data.assign(data.begin(), data.end());
  request.records.clear();
  if (records_->all().empty()) return;
  match(data, Extent::whole, &request.records);
  for (const Record& record : records_->all()) {
    if (record.fits(data)) request.records.push_back({&record, 0});
  }
}

bool Pattern::is_plain() const {
  return !is_open() && pieces_.front().is_free.empty() && pieces_.front().labels.empty();
}

std::string Pattern::describe() const {
  constexpr std::size_t most_words = 32;
  if (is_plain()) return records_->show(pieces_.front().values);
  std::vector<std::string> words;
  for (const Piece& piece : pieces_) {
    if (&piece != &pieces_.front()) words.emplace_back("...");
    auto label = piece.labels.begin();
    for (std::size_t at = 0; at < piece.values.size();) {
      if (words.size() >= most_words) return join(words, " ") + " and so on";
      const bool is_labelled = label != piece.labels.end() && label->offset == at;
      const bool is_free = at < piece.is_free.size() && piece.is_free[at];
      words.push_back(is_labelled ? label->text : is_free ? "??" : to_hex({&piece.values[at], 1}));
      at += is_labelled ? label++->size : 1;
    }
  }
  return join(words, " ");
}

// Only the first and the last piece have a place in data that does not match. With another length,
// values would be read from the wrong bytes, and only a constant tells anything.
std::vector<Failure> Pattern::differing_fields(ByteView data, Extent extent) const {
  const bool is_size_right = is_open() || extent == Extent::front ? data.size() >= least_size_
                                                                  : data.size() == least_size_;
  std::vector<Failure> all;
  const auto look_at = [&](const Piece& piece, ByteView part) {
    for (const Test& test : piece.tests) {
      const Field& field = test.field;
      if (field.offset + field.size() > part.size() || (field.type && !is_size_right) ||
          piece.passes(test, part))
        continue;
      all.push_back(
          {.message = fmt::format("{} is {}, and {} was expected", field.name,
                                  shown_as(field, field.in(part), test.is_decimal), test.wanted),
           .span = test.span});
      if (!field.type) return;
    }
  };
  look_at(pieces_.front(), data);
  if (is_open() && extent == Extent::whole && is_size_right)
    look_at(pieces_.back(), data.last(pieces_.back().values.size()));
  return all;
}

Failure Pattern::mismatch(std::string what, ByteView data, Extent extent) const {
  const Piece& first = pieces_.front();
  if (is_plain()) {
    const std::optional<Fields> fields = records_->read(data);
    Failure failure{std::move(what), compare_bytes(first.values, data)};
    if (fields) failure.details.push_back("that is " + fields->text());
    return failure;
  }
  const std::vector<const Record*> named = named_records();
  const bool is_named = !named.empty() && named.front()->fits(data);
  Failure failure{std::move(what),
                  expected_and_actual(describe(), data.empty() ? "nothing"
                                                  : is_named   ? named.front()->read(data).text()
                                                               : records_->show(data))};
  const std::vector<Failure> fields = differing_fields(data, extent);
  const std::size_t at = first.first_difference(data);
  if (!fields.empty()) {
    failure.message += ": " + fields.front().message;
    failure.span = fields.front().span;
    for (const Failure& other : std::span(fields).subspan(1))
      failure.details.push_back("also " + other.message);
  } else if (data.size() < least_size_ ||
             (data.size() > least_size_ && !is_open() && extent == Extent::whole)) {
    failure.details.push_back(fmt::format("that is {}, and the pattern has {}{}",
                                          count_of(data.size(), "byte"),
                                          is_open() ? "at least " : "", least_size_));
  } else if (at < first.values.size()) {
    failure.details.push_back(
        fmt::format("at offset {}: expected {:02X}, got {:02X}", at, first.values[at], data[at]));
  }
  return failure;
}

}  // namespace si2emu
