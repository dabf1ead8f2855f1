#pragma once

#include <optional>

#include "base/time.hpp"
#include "drivers/plc_access.hpp"

namespace si2emu::plc {

class Plc;

/// What the drivers on both interfaces may do to the PLC, and a record of the memory they have
/// used.
class RemoteAccess final : public drivers::PlcAccess {
 public:
  explicit RemoteAccess(Plc& plc) : plc_(plc) {}

  /// Carries out what a driver has asked for. Due whenever one has returned.
  void settle(Time now) {
    if (request_ || has_written_) carry_out(now);
  }

  // Each tells whether it has happened to all these bytes, and if so forgets it.
  /// They must have been read with the values that they have now.
  bool take_read(Word address, std::size_t size);
  bool take_written(Word address, std::size_t size);

  bool is_running() const override;
  void request(drivers::ModeRequest request) override { request_ = request; }
  drivers::MemoryLayout layout() const override;
  Bytes read(Word address, std::size_t size) override;
  void write(Word address, ByteView bytes) override;
  Word block_list(Byte type) const override;
  Word block_address(drivers::BlockKey key) const override;
  bool store_block(drivers::BlockKey key, ByteView block) override;
  void delete_block(drivers::BlockKey key) override;
  void compress() override;
  drivers::BlockStatus block_status(drivers::BlockKey key, std::size_t first_word) override;
  std::string name_of(Word address, std::size_t size) const override;
  std::string name_of(drivers::BlockKey key) const override;

 private:
  struct Use {
    std::optional<Byte> read_as;
    bool written = false;
  };

  void carry_out(Time now);
  std::span<Use> uses(Word address, std::size_t size);
  void note_written(Word address, std::size_t size);

  Plc& plc_;
  std::optional<drivers::ModeRequest> request_;
  bool has_written_ = false;
  std::vector<Use> uses_;  // One for each address, from the first access on.
};

}  // namespace si2emu::plc
