// The file is made of records of 128 bytes. A directory at its start lists one section for each
// kind of block, and each section has a directory of its blocks. Only those are followed, because
// replaced blocks stay in the file. Directories are little-endian, and blocks big-endian as in the
// PLC.

#include "emulator/step5/s5d.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "base/encoding.hpp"
#include "emulator/step5/listing.hpp"

namespace si2emu::step5 {
namespace {

constexpr std::size_t record_size = 128;
constexpr std::size_t entry_count_at = 0x16;
constexpr std::size_t first_entry_at = 0x42;
constexpr std::size_t section_entry_size = 19;
constexpr std::size_t block_entry_size = 15;
constexpr Byte label_section = 0x0D;
constexpr std::pair<Byte, plc::BlockType> comment_kinds[] = {{0x21, plc::BlockType::sb},
                                                             {0x31, plc::BlockType::pb},
                                                             {0x41, plc::BlockType::fb},
                                                             {0x51, plc::BlockType::ob}};
constexpr std::size_t first_comment_at = 26;

std::size_t little_endian(ByteView bytes, std::size_t offset) {
  return make_word(bytes[offset + 1], bytes[offset]);
}

std::string one_line(ByteView raw) {
  const std::string text = replace_all(decode_text_file(chars_of(raw)).value_or(""), "\n", " ");
  return std::string(trim(std::string_view(text).substr(text.starts_with(';') ? 1 : 0)));
}

class Reader {
 public:
  Reader(const std::string& name, ByteView file) : name_(name), file_(file) {}

  std::vector<Block> read() {
    const ByteView root = part(0, record_size, "its directory");
    std::vector<std::size_t> label_sections;
    std::map<plc::BlockType, std::size_t> comment_sections;
    for (const ByteView entry : entries(0, section_entry_size)) {
      const std::size_t start = little_endian(entry, 17) * record_size;
      const std::optional<plc::BlockType> type = plc::block_type_of(entry[7]);
      if (entry[7] == label_section && label_sections.empty()) label_sections.push_back(start);
      for (const auto& [code, commented] : comment_kinds) {
        if (entry[7] == code) comment_sections.emplace(commented, start);
      }
      if (!type || static_cast<Byte>(*type) != entry[7]) continue;
      if (!std::ranges::equal(part(start, 8, "a section"), root.subspan(8, 8)))
        refuse(start, "this section belongs to another file");
      for (const ByteView block : entries(start, block_entry_size))
        read_block({*type, block[6]}, place_of(block, start));
    }
    if (blocks_.empty()) refuse(0, "its directory lists no block");
    for (const std::size_t start : label_sections) read_labels(start);
    for (const auto& [type, start] : comment_sections) read_comments(type, start);
    return std::move(blocks_);
  }

 private:
  [[noreturn]] void refuse(std::size_t offset, std::string_view cause) const {
    throw InputError(fmt::format("{} is damaged, or no STEP 5 program file: at byte {:X}H, {}",
                                 name_, offset, cause));
  }

  ByteView part(std::size_t offset, std::size_t size, std::string_view what) const {
    if (offset + size > file_.size()) refuse(offset, fmt::format("{} reaches past the end", what));
    return file_.subspan(offset, size);
  }

  std::vector<ByteView> entries(std::size_t directory, std::size_t entry_size) const {
    const std::size_t count =
        little_endian(part(directory, first_entry_at, "a directory"), entry_count_at);
    const ByteView all = part(directory + first_entry_at, count * entry_size, "a directory");
    std::vector<ByteView> list;
    for (std::size_t at = 0; at < all.size(); at += entry_size)
      list.push_back(all.subspan(at, entry_size));
    return list;
  }

  static std::size_t place_of(ByteView entry, std::size_t section) {
    return section + little_endian(entry, 13) * record_size;
  }

  void read_block(plc::BlockId id, std::size_t offset) {
    if (id == plc::data_block(0)) return;  // The PLC's own address list.
    const ByteView header = part(offset, plc::header_size, id.name());
    const std::size_t size = 2 * word_at(header, 8);
    if (word_at(header, 0) != 0x7070 || plc::block_type_of(header[2]) != id.type ||
        header[3] != id.number || size < plc::header_size) {
      refuse(offset, "there is no header of " + id.name());
    }
    if (std::ranges::find(blocks_, id, &Block::id) != blocks_.end())
      refuse(offset, id.name() + " is listed twice");
    blocks_.push_back({id,
                       to_bytes(part(offset, size, id.name()).subspan(plc::header_size)),
                       {header[4], header[5], header[6], header[7]}});
    blocks_.back().file = name_;
  }

  // Each label has four characters, and its word counted from the start of the block's header.
  void read_labels(std::size_t section) {
    for (const ByteView entry : entries(section, block_entry_size)) {
      const auto block =
          std::ranges::find(blocks_, plc::BlockId{plc::BlockType::fb, entry[6]}, &Block::id);
      if (block == blocks_.end() || !block->labels.empty()) continue;
      const ByteView labels =
          part(place_of(entry, section), little_endian(entry, 11), "a table of labels");
      for (std::size_t at = 8; at + 6 <= labels.size(); at += 6) {
        block->labels[little_endian(labels, at + 4) - plc::header_size / 2] =
            trim(chars_of(labels.subspan(at, 4)));
      }
    }
  }

  // The program runs without its comments, so damage here refuses nothing.
  void read_comments(plc::BlockType type, std::size_t section) {
    try {
      for (const ByteView entry : entries(section, block_entry_size)) {
        const auto block = std::ranges::find(blocks_, plc::BlockId{type, entry[6]}, &Block::id);
        if (block == blocks_.end() || !commented_.insert(block->id).second) continue;
        const std::size_t place = place_of(entry, section);
        add_comments(
            *block, part(place, word_at(part(place, plc::header_size, "comments"), 6), "comments"));
      }
    } catch (const InputError&) {
      return;
    }
  }

  // Each has a number, a flag, its length plus 80H, and its text. Without the flag it is the title
  // of the segment with that number. With it, it is on that line of the segment. Both count from 1.
  void add_comments(Block& block, ByteView comments) const {
    std::vector<std::vector<std::size_t>> segments(1);  // The word of each line.
    for (const Row& row : rows_of(block, blocks_, Language::german)) {
      segments.back().push_back(row.offset);
      if (row.text == "***") segments.emplace_back();
    }
    std::size_t segment = 0;
    for (std::size_t at = first_comment_at; at + 3 <= comments.size();) {
      const bool is_title = (comments[at + 1] & 0x80) == 0;
      const std::size_t number = make_word(comments[at + 1] & 0x7F, comments[at]) - 1U;
      const std::size_t size =
          std::min<std::size_t>(comments[at + 2] & 0x7F, comments.size() - at - 3);
      const std::string text = one_line(comments.subspan(at + 3, size));
      at += 3 + size;
      if (is_title) segment = number;
      const std::size_t line = is_title ? 0 : number;
      if (text.empty() || segment >= segments.size() || line >= segments[segment].size()) continue;
      (is_title ? block.titles : block.remarks)[segments[segment][line]] = text;
    }
  }

  const std::string& name_;
  ByteView file_;
  std::vector<Block> blocks_;
  std::set<plc::BlockId> commented_;
};

}  // namespace

std::vector<Block> read_s5d(const std::string& name, ByteView file) {
  return Reader(name, file).read();
}

}  // namespace si2emu::step5
