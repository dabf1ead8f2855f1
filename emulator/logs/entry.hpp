#pragma once

#include <optional>

#include "drivers/hardship.hpp"

namespace si2emu::logs {

using drivers::Side;

/// The bytes on one line of a log.
struct Entry {
  std::uint64_t line = 0;  ///< From 1. In a capture, the packet's number.
  std::optional<Side> from;
  bool names_sender = false;     ///< Its mark says who sent it, and not just in which direction.
  std::optional<Duration> time;  ///< Unset unless it is exact enough to judge by.
  Bytes bytes;
  bool follows_loss = false;  ///< Bytes in front of it could not be read.
};

}  // namespace si2emu::logs
