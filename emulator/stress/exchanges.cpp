#include "emulator/stress/exchanges.hpp"

#include <algorithm>
#include <set>

namespace si2emu::stress {
namespace {

// A request, and the first part of its answer.
using Exchange = std::pair<Bytes, Bytes>;

// A step may send before APP has seen its request accepted, and has then answered it all the same.
std::map<Exchange, std::size_t> count_exchanges(const Dialogue& dialogue) {
  const std::vector<std::optional<std::size_t>> requests = dialogue.find_requests();
  std::set<std::optional<std::size_t>> answered;
  std::map<Exchange, std::size_t> counts;
  for (std::size_t index = 0; index < requests.size(); ++index) {
    const Turn& turn = dialogue.turns[index];
    const bool is_early =
        turn.origin.maker == unit::Origin::Maker::step_behind_receive && !turn.origin.stated;
    if ((!requests[index] && !is_early) || !answered.insert(requests[index]).second) continue;
    const auto first_of_app = [&] {
      return std::ranges::find(dialogue.turns, Side::pc, &Turn::from);
    };
    const auto request =
        requests[index] ? dialogue.turns.begin() + static_cast<std::ptrdiff_t>(*requests[index])
                        : first_of_app();
    if (request != dialogue.turns.end()) ++counts[{request->data, turn.data}];
  }
  return counts;
}

// What stays the same in a request that has a running number or a time stamp.
std::pair<std::size_t, Byte> kind_of(const Exchange& exchange) {
  return {exchange.first.size(), exchange.first.empty() ? 0 : exchange.first.front()};
}

std::multiset<Bytes> data_of(const Dialogue& dialogue, Side from) {
  std::multiset<Bytes> all;
  for (const Turn& turn : dialogue.turns) {
    if (turn.from == from) all.insert(turn.data);
  }
  return all;
}

std::size_t count_news(const Dialogue& usual, const Dialogue& run, const Injection& injection) {
  const std::multiset<Bytes> told = data_of(usual, Side::plc);
  const std::multiset<Bytes> asked = data_of(usual, Side::pc);
  std::set<std::size_t> sizes;
  for (const Bytes& data : told) sizes.insert(data.size());
  const std::vector<std::optional<std::size_t>> requests = run.find_requests();
  std::size_t count = 0;
  for (std::size_t index = 0; index < run.turns.size(); ++index) {
    const Turn& turn = run.turns[index];
    // Without a checksum, what the hardship has damaged looks sound.
    const bool may_be_damaged = (turn.begun <= injection.over && turn.time >= injection.began) ||
                                !sizes.contains(turn.data.size());
    if (turn.from == Side::plc && !may_be_damaged && !told.contains(turn.data) &&
        (!requests[index] || asked.contains(run.turns[*requests[index]].data)))
      ++count;
  }
  return count;
}

}  // namespace

Exchanges::Exchanges(const UsualDialogue& usual, const Dialogue& run, const Injection& injection)
    : news_(count_news(usual.dialogue, run, injection)),
      has_all_arrived_(
          usual.dialogue.line.has_handshake &&
          std::ranges::includes(data_of(run, Side::plc), data_of(usual.dialogue, Side::plc))) {
  const std::map<Exchange, std::size_t> usual_counts = count_exchanges(usual.dialogue);
  const std::map<Exchange, std::size_t> counts = count_exchanges(run);
  std::map<std::pair<std::size_t, Byte>, std::size_t> usual_of_kind;
  std::map<std::pair<std::size_t, Byte>, std::size_t> of_kind;
  for (const auto& [exchange, count] : usual_counts) usual_of_kind[kind_of(exchange)] += count;
  for (const auto& [exchange, count] : counts) {
    const auto known = usual_counts.find(exchange);
    const std::size_t extra =
        known != usual_counts.end() && count > known->second ? count - known->second : 0;
    if (extra > 0) extra_[known->second] += extra;
    of_kind[kind_of(exchange)] += count - extra;
  }
  for (const auto& [kind, count] : of_kind) {
    if (const std::size_t before = usual_of_kind[kind]; before > 0 && count > before)
      extra_[before] += count - before;
  }
}

std::size_t Exchanges::allowance_for(std::size_t usual_count) const {
  std::size_t sum = 0;
  for (const auto& [count, extra] : extra_) sum += count <= usual_count ? extra : 0;
  return sum;
}

}  // namespace si2emu::stress
