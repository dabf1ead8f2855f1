#include "emulator/logs/replay.hpp"

#include <algorithm>

#include "emulator/notation/byte_string.hpp"
#include "emulator/notation/values.hpp"
#include "emulator/scenario/yaml_writer.hpp"

namespace si2emu::logs {

bool Replay::has_room(ByteView data) {
  constexpr std::size_t overhead = 16;
  size_ += data.size() + overhead;
  if (size_ > max_size) ++left_out_;
  return size_ <= max_size;
}

void Replay::add(const Origin& origin, const drivers::Telegram& telegram) {
  if (!telegram.is_sound || !telegram.is_accepted || telegram.data.empty()) return;
  Bytes data = to_bytes(telegram.data);
  if (origin.side == Side::pc) {
    if (answers_.contains(data) || has_room(data)) answers_.try_emplace(data);
    open_request_ = std::move(data);
  } else if (open_request_) {
    const auto known = answers_.find(*open_request_);
    open_request_.reset();
    if (known == answers_.end()) return;
    if (known->second && known->second != data) ++other_answers_;
    if (!known->second && has_room(data)) known->second = std::move(data);
  } else if (has_room(data)) {
    const Duration wait = origin.time ? *origin.time - last_unasked_.value_or(0s) : 1s;
    last_unasked_ = origin.time;
    unasked_.push_back(
        {std::move(data),
         std::min(std::chrono::floor<std::chrono::milliseconds>(wait) + 0ns, max_duration)});
  }
}

std::string Replay::scenario(const std::string& log_name, const std::string& db1) const {
  if (answers_.empty() && unasked_.empty())
    throw InputError("the log has no sound telegram to save");
  Node rules = Node::list();
  for (const auto& [request, answer] : answers_) {
    Node& rule = rules.items.emplace_back(Node::map({{"on", spell_bytes(request)}}));
    if (answer) rule.set("reply", spell_bytes(*answer));
  }
  Node steps = Node::list();
  for (const auto& [data, wait] : unasked_) {
    if (wait > 0s) steps.items.push_back(Node::map({{"wait", Node::scalar(spell_duration(wait))}}));
    steps.items.push_back(Node::map({{"plc.send", spell_bytes(data)}}));
    steps.items.push_back(Node::map({{"plc.sent", Node::scalar("ok")}}));
  }
  Node plc = Node::map({{"db1", Node::scalar(db1)}});
  if (!rules.items.empty()) plc.set("rules", std::move(rules));
  Node document = Node::map(
      {{"name", Node::quoted("The PLC of " + escape_controls(log_name))}, {"plc", std::move(plc)}});
  if (!steps.items.empty()) document.set("steps", std::move(steps));
  return scenario::write_yaml(document);
}

std::vector<std::string> Replay::caveats() const {
  std::vector<std::string> caveats;
  if (other_answers_ > 0) {
    caveats.push_back("the scenario gives each request its first answer; the log has " +
                      count_of(other_answers_, "different one"));
  }
  if (left_out_ > 0)
    caveats.push_back("the scenario is full, and lacks " + count_of(left_out_, "telegram"));
  return caveats;
}

}  // namespace si2emu::logs
