#pragma once

#include <functional>
#include <span>

#include "base/bytes.hpp"
#include "base/time.hpp"

namespace si2emu::bench {

/// Memory that a device shares with a client, in place of a serial line.
class SharedMemory {
 public:
  struct Store {
    std::size_t offset;
    Byte value;
  };

  virtual ~SharedMemory() = default;

  virtual ByteView bytes() const = 0;
  /// The bytes with which a client says that others are valid.
  virtual std::span<const std::size_t> flags() const = 0;
  /// The listener hears of every store but the client's, in their order.
  virtual void listen(std::function<void(std::size_t offset, Byte value)> on_store) = 0;
  /// What the client has changed.
  virtual void take_over(std::span<const Store> stores, Time now) = 0;
};

}  // namespace si2emu::bench
