#include "emulator/line/faults.hpp"

#include <algorithm>

namespace si2emu::line {
namespace {

bool applies(const Fault& fault, FaultKind kind, Direction direction) {
  return fault.kind == kind && fault.direction.value_or(direction) == direction;
}

}  // namespace

void Faults::arm(Fault fault) { armed_.push_back(std::move(fault)); }

void Faults::disarm(std::string_view name) {
  std::erase_if(armed_, [&](const Fault& fault) { return fault.name == name; });
}

std::optional<Fault> Faults::offer(FaultKind kind, Direction direction, ByteView transmission) {
  constexpr std::uint64_t resolution = 1ULL << 32;
  std::optional<Fault> taker;
  for (Fault& fault : armed_) {
    if (!applies(fault, kind, direction)) continue;
    if (!fault.only_in.empty() && !std::ranges::equal(fault.only_in, transmission)) continue;
    if (fault.after > 0) {
      --fault.after;
    } else if (!taker && (fault.rate >= 1 || static_cast<double>(random_below(resolution)) <
                                                 fault.rate * resolution)) {
      ++fault.fired;
      taker = fault;
    }
  }
  if (taker) std::erase_if(armed_, [](const Fault& fault) { return fault.spent(); });
  if (taker && taker->on_fired) taker->on_fired();
  return taker;
}

bool Faults::would_take(FaultKind kind, Direction direction) const {
  return std::ranges::any_of(armed_, [&](const Fault& fault) {
    return applies(fault, kind, direction) && fault.after == 0;
  });
}

std::uint64_t Faults::random_below(std::uint64_t bound) {
  used_random_ = true;
  return random_() % bound;
}

}  // namespace si2emu::line
