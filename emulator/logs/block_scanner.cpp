#include "emulator/logs/block_scanner.hpp"

#include <array>

#include "drivers/p3964/diagnosis.hpp"

namespace si2emu::logs {
namespace {

namespace p3964 = drivers::p3964;
using control::dle;
using control::nak;
using control::stx;

constexpr std::string_view no_block = "no block";

bool is_bare_block(ByteView bytes) {
  p3964::BlockReader block(true);
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    if (block.add({bytes[i]})) return i + 1 == bytes.size() && block.error() == drivers::ok;
  }
  return false;
}

struct BlockCount final : drivers::MonitorListener {
  void on_finding(const drivers::Rule& /*rule*/, std::string /*deed*/) override {}
  void on_telegram(const drivers::Telegram& telegram) override {
    complete += telegram.remark != no_block && telegram.remark != p3964::cut_short ? 1 : 0;
    sound += telegram.is_sound ? 1 : 0;
  }

  std::size_t complete = 0;
  std::size_t sound = 0;
};

BlockCount count_blocks(std::span<const Entry> sample, BlockScanner::Lead lead, bool with_bcc) {
  BlockCount count;
  std::array scanners{BlockScanner(lead, with_bcc, count), BlockScanner(lead, with_bcc, count)};
  for (const Entry& entry : sample) scanners[entry.from == Side::plc ? 1 : 0].add(entry.bytes);
  return count;
}

}  // namespace

bool is_whole_block(ByteView bytes) {
  return is_bare_block(bytes) ||
         (!bytes.empty() && bytes.front() == stx && is_bare_block(bytes.subspan(1)));
}

BlockScanner::Lead BlockScanner::find_lead(std::span<const Entry> sample, bool with_bcc) {
  Lead best = Lead::nothing;
  std::size_t best_score = 0;
  // Of two that do equally well, the longer lead is no accident.
  for (const Lead lead : {Lead::nothing, Lead::stx, Lead::stx_and_dle}) {
    const BlockCount count = count_blocks(sample, lead, with_bcc);
    const std::size_t score = 2 * count.sound + count.complete;
    if (score == 0 || score < best_score) continue;
    best = lead;
    best_score = score;
  }
  return best;
}

std::size_t BlockScanner::count_sound_blocks(std::span<const Entry> sample, bool with_bcc) {
  return count_blocks(sample, find_lead(sample, with_bcc), with_bcc).sound;
}

void BlockScanner::add(ByteView line) {
  // A line may end anywhere. But if the next is a block by itself, this one was cut short.
  if (state_ == State::in_block && with_bcc_ && lead_ != Lead::stx_and_dle &&
      is_whole_block(line) && !completes_block(line))
    end_block(false);
  const bool is_handshake =
      line.size() == 1 && (line[0] == stx || line[0] == dle || line[0] == nak);
  if (lead_ == Lead::nothing && state_ == State::between && is_handshake && has_whole_lines_)
    return;
  has_whole_lines_ = has_whole_lines_ || (state_ == State::between && is_bare_block(line));
  for (const Byte value : line) add(value);
}

bool BlockScanner::completes_block(ByteView line) const {
  p3964::BlockReader block = block_;
  for (const Byte value : line) {
    if (block.add({value})) return block.error() == drivers::ok;
  }
  return false;
}

void BlockScanner::add(Byte value) {
  if (state_ == State::between && lead_ != Lead::nothing) {
    if (value == stx) state_ = lead_ == Lead::stx ? State::in_block : State::after_stx;
    if (value != stx && value != dle && value != nak) stray_.push_back(value);
    if (value == stx || stray_.size() == drivers::buffer_size) end_strays();
    return;
  }
  if (state_ == State::after_stx) {
    if (value == dle) state_ = State::in_block;
    if (value == dle || value == stx) return;
    state_ = State::between;
    return add(value);
  }
  state_ = State::in_block;
  if (tail_.size() == 4) tail_.erase(tail_.begin());
  tail_.push_back(value);
  if (block_.add({value})) end_block(true);
}

void BlockScanner::end_strays() {
  if (!stray_.empty()) listener_.on_telegram({Side::pc, stray_, false, false, no_block});
  stray_.clear();
}

void BlockScanner::end_block(bool is_complete) {
  if (!tail_.empty()) {
    const bool is_sound = is_complete && block_.error() == drivers::ok;
    listener_.on_telegram(
        {Side::pc, block_.data(), is_sound, is_sound, describe_fault(block_, is_complete)});
    if (auto diagnosis = is_complete ? diagnose_block(block_) : diagnose_unfinished(block_, tail_))
      listener_.on_finding(*diagnosis->rule, std::move(diagnosis->deed));
  }
  block_ = p3964::BlockReader(with_bcc_);
  tail_.clear();
  state_ = State::between;
}

}  // namespace si2emu::logs
