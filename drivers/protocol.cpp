#include "drivers/protocol.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "base/text.hpp"

namespace si2emu::drivers {

std::string CodeTable::describe(Code code) const {
  if (code == ok) return "ok";
  std::vector<std::string_view> words;
  for (const CodeMeaning& meaning : codes) {
    if (one_per_bit ? (code & meaning.code) != 0 : code == meaning.code) {
      words.push_back(meaning.words);
    }
  }
  return fmt::format("{:02X}H ({})", code,
                     words.empty() ? "not a code of this driver" : join(words, "; "));
}

int CodeTable::priority(Code code) const {
  const auto found = std::ranges::find(codes, code, &CodeMeaning::code);
  return found == codes.end() ? 0 : found->priority;
}

std::optional<std::size_t> find_bad_format_word(ByteView parameter_set) {
  for (std::size_t word = 0; word < 3; ++word) {
    Bytes probe{0, 8, 0, 0, 0, 1};  // 9600 8E1
    std::copy_n(&parameter_set[2 * word], 2, &probe[2 * word]);
    if (!LineFormat::decode(probe)) return word;
  }
  return std::nullopt;
}

namespace mailbox {

JobContent read_counted(ByteView mailbox) {
  if (mailbox.size() < 2) return no_send_mailbox;
  const std::size_t length = word_at(mailbox, 0);
  if (length == 0) return parameter_error;
  if (length > buffer_size) return too_long;
  if (length > mailbox.size() - 2) return no_send_mailbox;
  return Message{to_bytes(mailbox.subspan(2, length))};
}

Bytes with_length_word(ByteView data) {
  Bytes content;
  content.reserve(data.size() + 2);
  append_word(content, std::min<std::size_t>(data.size(), 0xFFFF));
  append(content, data);
  return content;
}

Stored store_whole(ByteView content, std::size_t length, std::span<Byte> mailbox) {
  if (mailbox.empty()) return {no_receive_mailbox};
  if (content.size() > mailbox.size()) return {too_small};
  std::ranges::copy(content, mailbox.begin());
  return {ok, length};
}

}  // namespace mailbox
}  // namespace si2emu::drivers
