#include "emulator/stress/understudy.hpp"

#include <algorithm>
#include <set>

namespace si2emu::stress {

void Understudy::answer_last_telegram() {
  unit::Mailboxes& mailboxes = unit_.mailboxes();
  if (mailboxes.deliveries().empty() && mailboxes.jobs().may_owe_answer())
    answer(mailboxes.last_data());
}

bool Understudy::act(Time now) {
  using plc::Slot;
  const plc::Si2& si2 = unit_.plc().si2();
  unit::Mailboxes& mailboxes = unit_.mailboxes();
  if (unit_.plc().mode() != plc::Mode::run || si2.bytes(Slot::kbs).empty() ||
      si2.bytes(Slot::kbe).empty())
    return false;
  if (!outbox_.empty()) {
    if (si2.raised(Slot::kbs)) return false;
    const std::size_t part = outbox_.front();
    mailboxes.send({data_of(part)}, now, {}, {unit::Origin::Maker::reply, usual_.known[part].role});
    outbox_.pop_front();
  } else if (!mailboxes.deliveries().empty()) {
    const plc::Delivery delivery = mailboxes.take_oldest();
    if (delivery.has_data()) answer(delivery.message.data);
  } else if (!mailboxes.program_receives() && !si2.raised(Slot::kbe)) {
    mailboxes.allow_receiving(now);
  } else {
    return false;
  }
  return true;
}

// An answer may repeat something of its request, such as a time stamp.
Bytes Understudy::data_of(std::size_t turn) const {
  const Turn& usual = usual_.dialogue.turns[turn];
  try {
    return usual.origin.recipe ? usual.origin.recipe->fill(request_, &unit_.plc()) : usual.data;
  } catch (const Failure&) {
    return usual.data;
  }
}

std::vector<std::size_t> Understudy::answer_by_steps(std::size_t turn) const {
  std::vector<std::size_t> parts = usual_.known[turn].answers;
  std::erase_if(parts, [this](std::size_t part) {
    return usual_.dialogue.turns[part].origin.maker != unit::Origin::Maker::step_behind_receive;
  });
  return parts;
}

// Where the same request had several answers, the first that APP still lacks is due.
void Understudy::answer(ByteView request) {
  Pattern::for_anything(*unit_.setup().records).keep(request, request_);
  std::multiset<Bytes> heard;
  for (const Turn& turn : run_.turns) {
    if (turn.from == Side::plc) heard.insert(turn.data);
  }
  const auto take_from_heard = [&](std::size_t part) {
    return !heard.extract(usual_.dialogue.turns[part].data).empty();
  };
  std::vector<std::size_t> parts;
  std::ptrdiff_t times_asked = 0;
  for (std::size_t turn = 0; turn < usual_.known.size(); ++turn) {
    if (usual_.dialogue.turns[turn].from != Side::pc || !usual_.stands_for(turn, request)) continue;
    parts = answer_by_steps(turn);
    ++times_asked;
    if (!std::ranges::all_of(parts, take_from_heard))
      return outbox_.assign(parts.begin(), parts.end());
  }
  // The line may have doubled the request, and the steps do not say what the plant does then.
  const auto is_this = [&](const Turn& turn) {
    return turn.from == Side::pc && std::ranges::equal(turn.data, request);
  };
  const bool is_new = std::ranges::none_of(usual_.dialogue.turns, is_this);
  if (is_new || std::ranges::count_if(run_.turns, is_this) > times_asked)
    outbox_.assign(parts.begin(), parts.end());
}

}  // namespace si2emu::stress
