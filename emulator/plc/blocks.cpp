#include "emulator/plc/blocks.hpp"

#include <algorithm>
#include <bit>

#include "base/text.hpp"

namespace si2emu::plc {
namespace {

constexpr Byte valid_in_ram = 0x40;
constexpr Byte type_bits = 0x3F;
// The last word stays free, so that the fill level always fits in a word.
constexpr std::size_t ram_limit = map::end - 2;

}  // namespace

std::optional<BlockType> block_type_of(Byte code) {
  const auto type = static_cast<BlockType>(code & type_bits);
  if (std::ranges::find(block_types, type) == block_types.end()) return std::nullopt;
  return type;
}

std::string_view type_name(BlockType type) {
  constexpr std::string_view names[] = {"DB", "SB", "PB", "FB", "OB"};
  return names[std::countr_zero(static_cast<Byte>(type))];
}

std::string BlockId::name() const { return std::string(type_name(type)) + std::to_string(number); }

std::optional<BlockId> BlockId::parse(std::string_view text) {
  const std::string name = to_upper(trim(text));
  for (const BlockType type : block_types) {
    if (!name.starts_with(type_name(type))) continue;
    const auto number = parse_unsigned(trim(std::string_view(name).substr(2)));
    if (number && *number <= 255) return BlockId{type, static_cast<Byte>(*number)};
  }
  return std::nullopt;
}

Bytes make_block(BlockId id, ByteView body, std::array<Byte, 4> flags) {
  Bytes block{0x70, 0x70, static_cast<Byte>(id.type), id.number};
  append(block, flags);
  append_word(block, (header_size + body.size()) / 2);
  append(block, body);
  return block;
}

Blocks::Blocks(Memory& memory) : memory_(memory) { remove_all(); }

std::span<Byte> Blocks::body(BlockId id) const {
  const Word start = address(id);
  const std::size_t size = 2 * memory_.word(start - 2);
  if (start == 0 || size < header_size) return {};
  return memory_.range(start, size - header_size);
}

ByteView Blocks::with_header(BlockId id) const {
  if (address(id) < header_size) return {};
  return memory_.range(address(id) - header_size, header_size + body(id).size());
}

std::span<Byte> Blocks::from(const db1::Location& location) const {
  std::span<Byte> area = memory_.range(map::flags, map::flag_bytes);
  if (location.in_data_block()) area = body(data_block(location.number));
  if (location.in_image())
    area = memory_.range(location.area == db1::Location::Area::inputs ? map::inputs : map::outputs,
                         map::image_bytes);
  return area.subspan(std::min(area.size(), location.offset()));
}

std::vector<BlockId> Blocks::directory() const {
  std::vector<BlockId> ids;
  for (const BlockType type : block_types) {
    for (int number = 0; number < 256; ++number) {
      if (const BlockId id{type, static_cast<Byte>(number)}; address(id) >= map::user_ram)
        ids.push_back(id);
    }
  }
  return ids;
}

std::size_t Blocks::first_free() const {
  return std::max(memory_.word(sd::first_free), map::user_ram);
}

bool Blocks::store(BlockId id, ByteView block) {
  const std::size_t start = first_free();
  if (start + block.size() > ram_limit) return false;
  remove(id);
  memory_.write(start, block);
  memory_[start + 2] = static_cast<Byte>(id.type) | valid_in_ram;
  memory_[start + 3] = id.number;
  memory_.set_word(start + 8, block.size() / 2);
  memory_.set_word(list_entry(id), start + header_size);
  memory_.set_word(sd::first_free, start + block.size());
  return true;
}

bool Blocks::create_data_block(Byte number, std::size_t words) {
  return store(data_block(number), make_block(data_block(number), Bytes(2 * words)));
}

void Blocks::remove(BlockId id) {
  if (exists(id)) memory_[address(id) - header_size + 2] &= type_bits;
  memory_.set_word(list_entry(id), 0);
}

void Blocks::compress() {
  struct Kept {
    Word address;
    BlockId id;
    Bytes block;
  };
  std::vector<Kept> kept;
  // Lists that a program has overwritten may name far more than memory holds.
  std::size_t total = 0;
  for (const BlockId id : directory()) {
    const ByteView block = with_header(id);
    total += block.size();
    if (!block.empty() && total <= map::end) kept.push_back({address(id), id, to_bytes(block)});
  }
  std::ranges::sort(kept, {}, &Kept::address);
  remove_all();
  for (const Kept& entry : kept) store(entry.id, entry.block);
}

void Blocks::remove_all() {
  memory_.clear(map::block_lists, map::end - map::block_lists);
  memory_.set_word(sd::first_free, map::user_ram);
  show_firmware();
}

void Blocks::add_to_firmware(BlockId id, Bytes block) {
  block[2] |= valid_in_ram;
  firmware_.emplace_back(id, std::move(block));
  show_firmware();
}

void Blocks::show_firmware() {
  std::size_t start = map::firmware_blocks;
  for (const auto& [id, block] : firmware_) {
    memory_.write(start, block);
    if (!exists(id)) memory_.set_word(list_entry(id), start + header_size);
    start += block.size();
  }
}

}  // namespace si2emu::plc
