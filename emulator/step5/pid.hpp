#pragma once

#include <span>

#include "base/bytes.hpp"

namespace si2emu::step5 {

inline constexpr std::size_t pid_words = 49;

/// One call of OB251. `data` is the open data block, which has at least `pid_words`.
void run_pid(std::span<Byte> data);

}  // namespace si2emu::step5
