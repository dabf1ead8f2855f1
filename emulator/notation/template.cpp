#include "emulator/notation/template.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "emulator/notation/byte_string.hpp"
#include "emulator/notation/values.hpp"

namespace si2emu {
namespace {

constexpr std::size_t most_names_offered = 200;
constexpr Range part_lengths{1, drivers::buffer_size};
constexpr Range request_offsets{0, drivers::buffer_size};

bool is_taken_from_somewhere(const Node& node) {
  return node.find("request") != nullptr || node.find("memory") != nullptr;
}

Keys part_keys(bool from_memory) {
  return {from_memory
              ? Key{"memory", shape::text(), "Bytes from PLC memory, from this address on.", true}
              : Key{"request", shape::text(),
                    "A field of the request, or its bytes from this offset on.", true},
          {"length", shape::number(part_lengths)}};
}

}  // namespace

class Template::Reader {
 public:
  Reader(const Vocabulary& vocabulary, RequestKind request)
      : vocabulary_(vocabulary), request_(request) {}

  void add(const Node& node) {
    if (node.is_list()) {
      for (const Node& item : node.items) add(item);
    } else if (is_taken_from_somewhere(node)) {
      add_taken(node, nullptr);
    } else if (const std::optional<WrittenFields> written =
                   WrittenFields::parse(node, vocabulary_.records)) {
      add_fields(*written);
    } else {
      add_given(parse_bytes(node, vocabulary_.records));
    }
    if (given_ > max_byte_string)
      node.refuse(fmt::format("this is more than the limit of {} bytes", max_byte_string));
  }

  Template result;

 private:
  void add_given(ByteView bytes) {
    append(std::get<Bytes>(result.parts_.back()), bytes);
    given_ += bytes.size();
  }

  void add_fields(const WrittenFields& written) {
    result.names_record_ = result.names_record_ || written.record != nullptr;
    for (const auto& [field, value] : written.values) {
      if (value != nullptr && is_taken_from_somewhere(*value)) {
        add_taken(*value, &field);
      } else {
        add_given(encode_field(field, value));
      }
    }
  }

  void add_taken(const Node& node, const Field* target) {
    const Node* memory = node.find("memory");
    expect_keys(node, "a part of a message", part_keys(memory != nullptr));
    const Node* given = node.find("length");
    std::optional<std::size_t> length =
        given != nullptr ? std::optional(parse_number(*given, part_lengths)) : std::nullopt;
    if (target != nullptr && given != nullptr && length != target->size())
      given->refuse(fmt::format("{} has {}", target->name, count_of(target->size(), "byte")),
                    "leave the length out");
    if (target != nullptr) length = target->size();
    if (memory != nullptr) {
      add_memory(*memory, length, target);
    } else if (const Node& source = *node.find("request"); !request_.exists) {
      node.refuse("there is no request here",
                  "only a rule with 'on' has one, and so has a step behind a receive");
    } else if (is_offset(source)) {
      result.parts_.emplace_back(FromRequest{parse_number(source, request_offsets), length});
    } else {
      if (given != nullptr) given->refuse("a field has its own length", "leave this out");
      require_field(source);
      result.parts_.emplace_back(
          FromField{source.text, target != nullptr ? target->type : std::nullopt, source.span});
    }
    result.parts_.emplace_back(Bytes{});
  }

  void add_memory(const Node& node, std::optional<std::size_t> length, const Field* target) {
    if (vocabulary_.symbols == nullptr) node.refuse("there is no PLC whose memory this could be");
    const plc::Address address = parse_address(node, *vocabulary_.symbols);
    if (address.width == plc::Address::Width::bit)
      node.refuse("a message is made of bytes, not bits");
    if (target != nullptr && target->size() < address.size())
      node.refuse(fmt::format("{} is one byte, and this is a word", target->name),
                  "name one of its two bytes");
    result.parts_.emplace_back(FromMemory{address, length.value_or(address.size())});
  }

  // `AH` is 10, unless a field has that name.
  bool is_offset(const Node& source) const {
    const std::string text = to_lower(trim(source.as_scalar("a field or an offset")));
    if (text.empty() || is_digit(text[0]) || text[0] == '-') return true;
    return text.ends_with('h') && parse_unsigned(text.substr(0, text.size() - 1), 16) &&
           std::ranges::none_of(vocabulary_.records.all(),
                                [&](const Record& one) { return one.find(text) != nullptr; });
  }

  void require_field(const Node& name) const {
    std::vector<const Record*> records;
    if (request_.pattern != nullptr) records = request_.pattern->named_records();
    if (records.empty()) {
      for (const Record& record : vocabulary_.records.all()) records.push_back(&record);
    }
    std::vector<std::string_view> names;
    for (const Record* record : records) {
      if (record->find(name.text) != nullptr) return;
      for (const std::string_view other : record->field_names()) {
        if (std::ranges::count(names, other) == 0 && names.size() < most_names_offered)
          names.push_back(other);
      }
    }
    name.refuse("the request has no field " + in_quotes(name.text),
                names.empty() ? "give an offset, or describe the request under 'records'"
                              : suggest(name.text, names));
  }

  const Vocabulary& vocabulary_;
  const RequestKind request_;
  std::size_t given_ = 0;
};

Shape Template::shape() {
  return shape::named("message", shape::either({shape::bytes(), shape::mapping(part_keys(true)),
                                                shape::mapping(part_keys(false)),
                                                shape::list(shape::reference("message"))}));
}

Template Template::parse(const Node& node, const Vocabulary& vocabulary, RequestKind request) {
  Reader reader(vocabulary, request);
  reader.add(node);
  return std::move(reader.result);
}

std::size_t Template::least_size() const {
  std::size_t size = 0;
  for (const auto& part : parts_) {
    if (const auto* given = std::get_if<Bytes>(&part)) size += given->size();
    if (const auto* memory = std::get_if<FromMemory>(&part)) size += memory->length;
    if (const auto* range = std::get_if<FromRequest>(&part)) size += range->length.value_or(0);
    if (const auto* field = std::get_if<FromField>(&part); field != nullptr && field->type)
      size += field->type->size;
  }
  return size;
}

Bytes Template::take(const FromRequest& part, const Request& request) {
  const ByteView data = request.data;
  if (part.offset + part.length.value_or(0) > data.size()) {
    throw Failure{"this takes more than the request has",
                  {show_bytes(data)},
                  "write the pattern with a ?? for each byte that must be there"};
  }
  return to_bytes(data.subspan(part.offset, part.length.value_or(data.size() - part.offset)));
}

Bytes Template::take(const FromField& part, const Request& request) {
  for (const auto& [record, offset] : request.records) {
    const Field* field = record->find(part.name);
    if (field == nullptr) continue;
    const ByteView bytes = field->in(ByteView(request.data).subspan(offset));
    if (!part.type) return to_bytes(bytes);
    const FieldType from = field->type.value_or(FieldType{FieldType::Kind::text, bytes.size()});
    if (std::optional<Bytes> converted = part.type->convert(from, bytes))
      return *std::move(converted);
    throw Failure{.message = fmt::format("the request's {} is {}, which does not fit here",
                                         field->name, from.decode(bytes).shown),
                  .span = part.span};
  }
  throw Failure{"the request has no field " + in_quotes(part.name),
                {show_bytes(request.data)},
                "it fits no record that has one",
                part.span};
}

Bytes Template::fill(const std::optional<Request>& request, plc::Plc* plc) const {
  Bytes bytes;
  for (const auto& part : parts_) {
    if (const auto* given = std::get_if<Bytes>(&part)) {
      append(bytes, *given);
    } else if (const auto* memory = std::get_if<FromMemory>(&part)) {
      append(bytes, locate(*plc, memory->address, memory->length));
    } else if (!request) {
      throw Failure{.message = "there is no request to take bytes from",
                    .hint = "take a telegram with a receive step first"};
    } else if (const auto* field = std::get_if<FromField>(&part)) {
      append(bytes, take(*field, *request));
    } else {
      append(bytes, take(std::get<FromRequest>(part), *request));
    }
  }
  return bytes;
}

}  // namespace si2emu
