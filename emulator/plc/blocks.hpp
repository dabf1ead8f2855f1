#pragma once

#include <bit>
#include <optional>
#include <string>
#include <string_view>

#include "db1/location.hpp"
#include "emulator/plc/memory.hpp"

namespace si2emu::plc {

/// The values are the codes in a block's header.
enum class BlockType : Byte { db = 0x01, sb = 0x02, pb = 0x04, fb = 0x08, ob = 0x10 };

/// In the order of their address lists.
inline constexpr std::array block_types{BlockType::ob, BlockType::fb, BlockType::pb, BlockType::sb,
                                        BlockType::db};
inline constexpr std::size_t header_size = 10;
inline constexpr std::size_t list_size = 512;

std::optional<BlockType> block_type_of(Byte code);
std::string_view type_name(BlockType type);

struct BlockId {
  BlockType type = BlockType::db;
  Byte number = 0;

  /// `DB203`
  std::string name() const;
  /// Reads `DB203` or `db 203`.
  static std::optional<BlockId> parse(std::string_view text);

  auto operator<=>(const BlockId&) const = default;
};

constexpr BlockId data_block(Byte number) { return {BlockType::db, number}; }

/// A header and a body, as a block stands in a file. `flags` are bytes 4-7 of the header.
Bytes make_block(BlockId id, ByteView body, std::array<Byte, 4> flags = {0x80});

/// The blocks in user RAM. Everything about them is kept in memory itself: each has its header in
/// front, and five address lists point at the bodies. A program can overwrite both, so they are
/// never trusted further than the end of memory.
class Blocks {
 public:
  explicit Blocks(Memory& memory);

  /// The address of the body, or 0.
  Word address(BlockId id) const { return memory_.word(list_entry(id)); }
  bool exists(BlockId id) const { return address(id) != 0; }
  /// Empty if the block does not exist.
  std::span<Byte> body(BlockId id) const;
  ByteView with_header(BlockId id) const;
  /// From a location to the end of its area. Empty if there is no such place.
  std::span<Byte> from(const db1::Location& location) const;
  /// Of user RAM.
  std::vector<BlockId> directory() const;
  /// Where the address of the block is kept.
  static constexpr Word list_entry(BlockId id) {
    const int list = 4 - std::countr_zero(static_cast<Byte>(id.type));
    return static_cast<Word>(map::block_lists + list * list_size + 2 * id.number);
  }

  /// Stores a block, with its header, in place of any older one. False if there is no room.
  bool store(BlockId id, ByteView block);
  /// A block outside user RAM, which the lists show and which nothing removes.
  void add_to_firmware(BlockId id, Bytes block);
  bool create_data_block(Byte number, std::size_t words);
  /// The block's memory stays taken until `compress`.
  void remove(BlockId id);
  void compress();
  void remove_all();

  std::size_t first_free() const;

 private:
  void show_firmware();

  Memory& memory_;
  std::vector<std::pair<BlockId, Bytes>> firmware_;
};

}  // namespace si2emu::plc
