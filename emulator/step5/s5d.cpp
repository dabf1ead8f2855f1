// The file is made of records of 128 bytes. A directory at its start lists one section for each
// kind of block, and each section has a directory of its blocks. Only those are followed, because
// replaced blocks stay in the file. Directories are little-endian, and blocks big-endian as in the
// PLC.

#include "emulator/step5/s5d.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace si2emu::step5 {
namespace {

constexpr std::size_t record_size = 128;
constexpr std::size_t entry_count_at = 0x16;
constexpr std::size_t first_entry_at = 0x42;
constexpr std::size_t section_entry_size = 19;
constexpr std::size_t block_entry_size = 15;
constexpr Byte label_section = 0x0D;

std::size_t little_endian(ByteView bytes, std::size_t offset) {
  return make_word(bytes[offset + 1], bytes[offset]);
}

class Reader {
 public:
  Reader(const std::string& name, ByteView file) : name_(name), file_(file) {}

  std::vector<Block> read() {
    const ByteView root = part(0, record_size, "its directory");
    std::vector<std::size_t> label_sections;
    for (const ByteView entry : entries(0, section_entry_size)) {
      const std::size_t start = little_endian(entry, 17) * record_size;
      const std::optional<plc::BlockType> type = plc::block_type_of(entry[7]);
      if (entry[7] == label_section && label_sections.empty()) label_sections.push_back(start);
      if (!type || static_cast<Byte>(*type) != entry[7]) continue;
      if (!std::ranges::equal(part(start, 8, "a section"), root.subspan(8, 8)))
        refuse(start, "this section belongs to another file");
      for (const ByteView block : entries(start, block_entry_size))
        read_block({*type, block[6]}, place_of(block, start));
    }
    if (blocks_.empty()) refuse(0, "its directory lists no block");
    for (const std::size_t start : label_sections) read_labels(start);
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

  const std::string& name_;
  ByteView file_;
  std::vector<Block> blocks_;
};

}  // namespace

std::vector<Block> read_s5d(const std::string& name, ByteView file) {
  return Reader(name, file).read();
}

}  // namespace si2emu::step5
