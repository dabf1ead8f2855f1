#pragma once

#include <string>

#include "emulator/devices/c1510/ram.hpp"
#include "emulator/devices/c1510/ring.hpp"

namespace si2emu::devices::c1510 {

/// Where one telegram's bytes come from and go to.
struct Descriptor {
  static constexpr Word nowhere = 0xFFFF;

  Byte address = 0;
  Byte control = 0;
  std::array<Word, 4> sources{};
  std::array<Word, 4> targets{};
};

/// The eight process images, and their updating, one telegram at a time.
class Images {
 public:
  static constexpr std::size_t count = 8;
  /// Address, control and four bytes of data.
  static constexpr std::size_t free_telegram_size = 6;

  struct Image {
    std::vector<Descriptor> list;
    // Of a free image, which has no list.
    std::size_t free_telegrams = 0;
    std::size_t outputs_at = 0;
    std::size_t inputs_at = 0;

    std::size_t size() const { return list.size() + free_telegrams; }
  };

  /// Both must outlive it.
  Images(Ram& ram, Ring& ring, std::function<void(std::string)> warn)
      : ram_(ram), ring_(ring), warn_(std::move(warn)) {}

  // `index` counts from 0.
  bool is_set_up(std::size_t index) const { return slots_[index].image.has_value(); }
  bool is_cyclic(std::size_t index) const { return slots_[index].is_cyclic; }
  /// What an update would send now, and what it would fetch.
  Bytes outputs_of(std::size_t index) const;
  Bytes inputs_of(std::size_t index) const;
  void set_up(std::size_t index, Image image) { replace(slots_[index], std::move(image)); }
  void set_cyclic(std::size_t index, bool on);
  void forget_all();

  /// Due whenever the RAM or the ring has changed. A cyclic image rests in between, since going
  /// round again would change nothing.
  void look();
  bool has_work() const { return next().has_value(); }
  /// Sends the next telegram. False if it has not come back.
  bool work();

 private:
  struct Slot {
    std::optional<Image> image;
    bool is_cyclic = false;
    bool is_stale = false;
    bool is_requested = false;
    std::size_t done = 0;  // Telegrams of the update that is under way.
  };

  static void replace(Slot& slot, std::optional<Image> image);
  std::optional<std::size_t> next() const;
  bool exchange(const Descriptor& descriptor);
  bool exchange_free(std::size_t from, std::size_t to);
  std::optional<Telegram> send(Telegram telegram);
  void store_input(std::size_t offset, Byte value);
  void set_ready(std::size_t index);

  Ram& ram_;
  Ring& ring_;
  const std::function<void(std::string)> warn_;
  std::array<Slot, count> slots_;
  Byte requests_seen_ = 0;
  std::size_t cyclic_turn_ = 0;
};

}  // namespace si2emu::devices::c1510
