#include "emulator/unit/mailbox_view.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "emulator/unit/description.hpp"

namespace si2emu::unit {
namespace {

std::string address_of_word(const db1::Location& start, std::size_t offset) {
  return start.in_data_block() ? fmt::format("DB{} DW{}", start.number, start.word + offset / 2)
                               : fmt::format("MW{}", start.number + offset);
}

// By the word in which each begins.
std::multimap<std::size_t, std::string> name_fields(const Record& record, ByteView data,
                                                    std::size_t header) {
  std::multimap<std::size_t, std::string> names;
  for (const Field& field : record.fields)
    names.emplace(
        (header + field.offset) / 2,
        field.type ? field.name + ": " + field.type->decode(field.in(data)).shown : field.name);
  return names;
}

}  // namespace

std::string show_mailbox(Unit& unit, plc::Slot mailbox) {
  const plc::Si2& si2 = unit.plc().si2();
  const std::optional<db1::Location> start = si2.location(mailbox);
  const ByteView all = si2.bytes(mailbox);
  const std::size_t header = header_size(si2, mailbox);
  if (!start || all.size() < header) return "";
  const ByteView bytes = all.first(std::min(all.size(), header + drivers::buffer_size));
  const std::size_t size = mailbox == plc::Slot::send_mailbox ? data_to_send(si2).size()
                                                              : unit.mailboxes().last_data().size();
  const std::size_t end = std::min(header + size, bytes.size());
  const std::size_t end_of_old =
      std::min(header + unit.mailboxes().longest_in(mailbox), bytes.size());
  const std::size_t used =
      std::max({chars_of(bytes).find_last_not_of('\0') + 1, end, end_of_old, std::size_t{1}});
  const ByteView data = bytes.subspan(header, end - header);

  const Record* record = unit.setup().records->first_fit(data);
  std::multimap<std::size_t, std::string> remarks;
  if (record != nullptr) remarks = name_fields(*record, data, header);
  if (header > 0) remarks.emplace(0, count_of(size, "byte"));
  std::string text = data.empty() ? "" : "  " + unit.setup().records->show(data) + "\n";
  for (std::size_t at = 0; at < std::min(used, bytes.size()); at += 2) {
    const ByteView word = bytes.subspan(at, std::min<std::size_t>(2, bytes.size() - at));
    std::vector<std::string> parts;
    for (auto [one, last] = remarks.equal_range(at / 2); one != last; ++one)
      parts.push_back(one->second);
    if (end < end_of_old && at + 1 >= end && at < end_of_old)
      parts.emplace_back(at < end ? "the right byte is left over from an earlier telegram"
                                  : "left over from an earlier telegram");
    const std::string line = fmt::format("{:12} {:5}  \"{}\"  {}", address_of_word(*start, at),
                                         to_hex(word), to_dotted_text(word), join(parts, ", "));
    text += fmt::format("  {}\n", trim(line));
  }
  return text;
}

}  // namespace si2emu::unit
