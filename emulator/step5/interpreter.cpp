#include "emulator/step5/interpreter.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/core.h>

#include "emulator/step5/pid.hpp"

namespace si2emu::step5 {
namespace {

using enum Action;

[[noreturn, gnu::noinline]] void fail(ProgramFault::Kind kind, std::string_view cause) {
  throw ProgramFault{kind, std::string(cause)};
}

plc::BlockId block_in(Reference reference) {
  return {block_type_of(reference.operand), reference.number()};
}

}  // namespace

std::string Position::name() const { return fmt::format("{} at {:04X}", block.name(), offset); }

Interpreter::Interpreter(plc::Memory& memory, plc::Blocks& blocks, Timers& timers, Signals& signals)
    : memory_(memory), blocks_(blocks), signals_(signals), operands_(memory, blocks, timers) {}

void Interpreter::begin(plc::BlockId block, std::size_t levels_below) {
  levels_below_ = levels_below;
  frames_.clear();
  logic_ = {};
  index_.reset();
  operands_.open(std::nullopt);
  enter(block);
  statement_ = next_;
}

std::size_t Interpreter::run(std::size_t budget, StatementObserver* observer) {
  // During a pause, a programmer may have moved, replaced or deleted blocks.
  if (std::ranges::any_of(frames_, [&](const Frame& frame) {
        return blocks_.address(frame.block) != frame.start;
      })) {
    abandon();
  }
  operands_.open(operands_.open_block());
  if (observer == nullptr) return run_unobserved(budget);
  std::size_t count = 0;
  for (; count < budget && is_busy(); ++count) step_observed(*observer);
  return count;
}

// A loop of its own, so that watching costs nothing while nobody does. All that it calls is
// inlined, but for what is both rare and large.
[[gnu::flatten]] std::size_t Interpreter::run_unobserved(std::size_t budget) {
  std::size_t count = 0;
  for (; count < budget && is_busy(); ++count) {
    const Instruction instruction = next_instruction();
    execute(instruction.action, instruction.reference);
  }
  return count;
}

inline Word Interpreter::fetch() {
  const Frame& frame = frames_.back();
  if (static_cast<Word>(next_ - frame.start) >= frame.size)
    fail(ProgramFault::illegal, "the program has left its block");
  return memory_.word(std::exchange(next_, next_ + 2));
}

inline Interpreter::Instruction Interpreter::next_instruction() {
  const Word first = fetch();
  statement_ = next_ - 2;
  const Operation& operation = decode_(first, memory_.word(next_));
  // Most statements are one word that says it all.
  if (!has_second_word(operation.operand) && operation.operand != Operand::formal && !index_)
      [[likely]]
    return {operation.action, {operation.operand, static_cast<Word>(first & operation.field)}};
  Word field = has_second_word(operation.operand) ? fetch() : first;
  if (index_) [[unlikely]] {
    field = is_constant(operation.operand) ? field : *index_;
    index_.reset();
  }
  const Reference reference{operation.operand, static_cast<Word>(field & operation.field)};
  const bool is_substituted = operation.operand == Operand::formal &&
                              operation.action != load_word_parameter &&
                              operation.action != Action::run_parameter;
  return {operation.action, is_substituted ? actual_parameter(reference.field) : reference};
}

void Interpreter::step_observed(StatementObserver& observer) {
  const Instruction instruction = next_instruction();
  const Position where = position();
  const Word address = statement_;
  const std::size_t levels_before = levels();
  // A conditional call, jump or end leaves the RLO at 1, but it is their condition that tells.
  const bool is_conditional = instruction.action == call_if || instruction.action == jump_if ||
                              instruction.action == end_if;
  const bool condition = logic_.rlo();
  try {
    execute(instruction.action, instruction.reference);
  } catch (const ProgramFault&) {
    observer.executed(where, {address, condition, accu1_, accu2_}, true);
    throw;
  }
  drivers::StatementStatus status{address, is_conditional ? condition : logic_.rlo(), accu1_,
                                  accu2_};
  operands_.look_at(instruction.action, instruction.reference, status);
  observer.executed(where, status, levels() < levels_before);
}

void Interpreter::execute(Action action, Reference reference) {
  switch (action) {
    case nothing: return;
    case and_bit: return logic_.and_with(operands_.scan(reference));
    case and_not: return logic_.and_with(!operands_.scan(reference));
    case or_bit: return logic_.or_with(operands_.scan(reference));
    case or_not: return logic_.or_with(!operands_.scan(reference));
    case or_groups: return logic_.or_groups();
    case and_bracket:
    case or_bracket:
      if (!logic_.open_bracket(action == or_bracket))
        fail(ProgramFault::nesting, "brackets are nested deeper than 6");
      return;
    case close_bracket:
      if (!logic_.close_bracket()) fail(ProgramFault::nesting, "no bracket is open");
      return;
    case assign: return operands_.assign(reference, logic_.end_chain());
    case set:
    case reset:
      if (reference.operand != Operand::timer && reference.operand != Operand::counter) {
        if (logic_.end_chain()) operands_.assign(reference, action == set);
        return;
      }
      [[fallthrough]];
    case pulse:
    case extended_pulse:
    case on_delay:
    case latching_delay:
    case off_delay:
    case enable:
    case count_up:
    case count_down: return operands_.operate(action, reference, logic_.end_chain(), accu1_);
    case test_bit:
    case test_bit_not: return logic_.replace(operands_.scan(reference) == (action == test_bit));
    case set_bit:
    case reset_bit: logic_.end_chain(); return operands_.assign(reference, action == set_bit);

    case load: accu2_ = std::exchange(accu1_, operands_.load(reference)); return;
    case load_bcd: accu2_ = std::exchange(accu1_, operands_.load_bcd(reference)); return;
    case load_word_parameter:
      accu2_ = std::exchange(accu1_, actual_word(frames_.back().return_to, reference.field));
      return;
    case transfer: return operands_.transfer(reference, accu1_);
    case load_indirect: (reference.field == 0 ? accu1_ : accu2_) = memory_.word(accu1_); return;
    case store_indirect: return memory_.set_word(accu1_, reference.field == 0 ? accu1_ : accu2_);
    case Action::copy_block: return copy_block(reference.number());

    case equal:
    case not_equal:
    case greater:
    case greater_equal:
    case less:
    case less_equal: return compare(action);

    case jump:
    case jump_if:
    case jump_zero:
    case jump_not_zero:
    case jump_plus:
    case jump_minus:
    case jump_overflow:
      if (!jumps(action)) return;
      next_ = statement_ + 2 * (reference.operand == Operand::label
                                    ? static_cast<std::int8_t>(reference.field)
                                    : reference.field);
      return;
    case Action::call: logic_.end_chain(); return call(block_in(reference));
    case call_if:
      if (logic_.take_condition()) call(block_in(reference));
      return;
    case end: logic_.end_chain(); return leave();
    case end_if:
      if (logic_.take_condition()) leave();
      return;
    case open_data_block: return operands_.open(reference.number());
    case Action::generate_data_block: return generate_data_block(reference.number());
    case index: index_ = operands_.load(reference); return;
    case Action::run_parameter: return run_parameter(reference.field, true);
    case run_numbered_parameter: return run_parameter(accu1_, false);

    case stop_after_scan: signals_.stop_after_scan = true; return;
    case stop_now: fail(ProgramFault::stop_statement, "the program has stopped the PLC");
    case disable_interrupts:
    case enable_interrupts: signals_.interrupts_disabled = action == disable_interrupts; return;
    case illegal: fail(ProgramFault::illegal, "illegal operation");
    default: return calculate(action, reference);
  }
}

// Arithmetic

void Interpreter::calculate(Action action, Reference reference) {
  const int amount = reference.field;
  switch (action) {
    case add: return set_sum(as_signed(accu2_) + as_signed(accu1_));
    case subtract: return set_sum(as_signed(accu2_) - as_signed(accu1_));
    case negate: return set_sum(-as_signed(accu1_));
    case and_word: return set_condition((accu1_ &= accu2_) != 0);
    case or_word: return set_condition((accu1_ |= accu2_) != 0);
    case xor_word: return set_condition((accu1_ ^= accu2_) != 0);
    case complement: accu1_ = ~accu1_; return;
    case shift_left:
      if (amount > 0) set_condition((accu1_ >> (16 - amount) & 1) != 0);
      accu1_ = static_cast<Word>(accu1_ << amount);
      return;
    case shift_right:
      if (amount > 0) set_condition((accu1_ >> (amount - 1) & 1) != 0);
      accu1_ >>= amount;
      return;
    case increment: accu1_ = make_word(high_byte(accu1_), low_byte(accu1_ + amount)); return;
    case decrement: accu1_ = make_word(high_byte(accu1_), low_byte(accu1_ - amount)); return;
    case add_constant:
      accu1_ +=
          reference.operand == Operand::signed_byte ? static_cast<std::int8_t>(amount) : amount;
      return;
    default: return std::swap(accu1_, accu2_);
  }
}

void Interpreter::set_sum(int sum) {
  accu1_ = static_cast<Word>(sum);
  overflow_ = as_signed(accu1_) != sum;
  condition_ = accu1_ == 0             ? Condition::zero
               : as_signed(accu1_) < 0 ? Condition::minus
                                       : Condition::plus;
}

void Interpreter::compare(Action action) {
  const int difference = as_signed(accu2_) - as_signed(accu1_);
  condition_ = difference == 0  ? Condition::zero
               : difference < 0 ? Condition::minus
                                : Condition::plus;
  logic_.replace(
      difference == 0  ? action == equal || action == greater_equal || action == less_equal
      : difference < 0 ? action == not_equal || action == less || action == less_equal
                       : action == not_equal || action == greater || action == greater_equal);
}

// From the last byte down, and the accumulators follow.
void Interpreter::copy_block(Byte count) {
  for (; count > 0; --count) memory_[accu1_--] = memory_[accu2_--];
}

// Blocks

bool Interpreter::jumps(Action action) {
  switch (action) {
    case jump_if: return logic_.take_condition();
    case jump_zero: return condition_ == Condition::zero;
    case jump_not_zero: return condition_ != Condition::zero;
    case jump_plus: return condition_ == Condition::plus;
    case jump_minus: return condition_ == Condition::minus;
    case jump_overflow: return overflow_;
    default: return true;
  }
}

[[gnu::noinline]] void Interpreter::call(plc::BlockId block) {
  if (block == watchdog_trigger) {
    signals_.watchdog_triggered = true;
  } else if (block == pid_controller) {
    run_pid(operands_.data(pid_words));
  } else if (const IntegratedBlock* integrated = find_integrated(block)) {
    call_integrated(*integrated);
  } else {
    enter(block);
  }
}

void Interpreter::enter(plc::BlockId block) {
  if (!blocks_.exists(block)) return;
  if (frames_.size() > max_depth) fail(ProgramFault::nesting, "blocks are nested deeper than 32");
  if (levels_below_ + frames_.size() > safe_depth && !signals_.nested_too_deep)
    signals_.nested_too_deep = block;
  frames_.push_back(
      {block, blocks_.address(block), blocks_.body(block).size(), next_, operands_.open_block()});
  next_ = frames_.back().start;
}

// A call returns to the jump that passes over its parameter list.
void Interpreter::leave() {
  const Frame& frame = frames_.back();
  next_ = frame.return_to;
  statement_ = next_ - 2;
  if (frame.callers_data_block != operands_.open_block()) operands_.open(frame.callers_data_block);
  frames_.pop_back();
}

// ACCU1 names the last data word.
[[gnu::noinline]] void Interpreter::generate_data_block(Byte number) {
  if (number < 2) fail(ProgramFault::transfer, "DB0 and DB1 cannot be generated or deleted");
  if (accu1_ == 0) {
    blocks_.remove(plc::data_block(number));
  } else if (!blocks_.exists(plc::data_block(number)) &&
             !blocks_.create_data_block(number, accu1_ + 1)) {
    fail(ProgramFault::transfer, "there is no room for the data block");
  }
  operands_.open(operands_.open_block());
}

// Parameters

[[gnu::noinline]] Word Interpreter::actual_word(Word list, std::size_t position) const {
  if (memory_[list] != skip_code || position == 0 || position >= low_byte(memory_.word(list))) {
    fail(ProgramFault::substitution, fmt::format("the call has no parameter {}", position));
  }
  return memory_.word(list + 2 * position);
}

// An actual parameter is written as the statement that scans or loads it.
Reference Interpreter::reference_in(Word actual) const {
  const Operation& operation = decode_(actual, 0);
  if (has_second_word(operation.operand)) return {};
  return {operation.operand, static_cast<Word>(actual & operation.field)};
}

Reference Interpreter::actual_parameter(std::size_t position) const {
  const Frame& frame = frames_.back();
  const Word actual = actual_word(frame.return_to, position);
  if (high_byte(actual) != 0) return reference_in(actual);
  // Some programmers write only the number of a timer or counter.
  const Byte kind = memory_[frame.start + 10 + 6 * (position - 1)];
  return {kind == Declaration::timer     ? Operand::timer
          : kind == Declaration::counter ? Operand::counter
                                         : Operand::none,
          static_cast<Word>(actual & field_of(Operand::timer))};
}

void Interpreter::run_parameter(std::size_t position, bool only_blocks) {
  const Word actual = actual_word(frames_.back().return_to, position);
  const Reference reference = reference_in(actual);
  const bool is_block = reference.operand >= Operand::ob && reference.operand <= Operand::db;
  if (!is_block &&
      (only_blocks || reference.operand == Operand::none || reference.operand > Operand::db)) {
    fail(ProgramFault::substitution, "the actual parameter cannot be run");
  }
  execute(decode_(actual, 0).action, reference);
}

void Interpreter::call_integrated(const IntegratedBlock& block) {
  const std::vector<Declaration>& declared = block.head.parameters;
  std::array<Word, max_parameters> values;
  for (std::size_t i = 0; i < declared.size(); ++i) {
    const Word actual = actual_word(next_, i + 1);
    values[i] = declared[i].kind == Declaration::constant ? actual
                : declared[i].format == Declaration::bit
                    ? Word{operands_.scan(reference_in(actual))}
                    : operands_.load(reference_in(actual));
  }
  block.run(values, memory_);
  for (std::size_t i = 0; i < declared.size(); ++i) {
    if (declared[i].kind != Declaration::output) continue;
    const Reference target = reference_in(actual_word(next_, i + 1));
    if (declared[i].format == Declaration::bit) {
      operands_.assign(target, values[i] != 0);
    } else {
      operands_.transfer(target, values[i]);
    }
  }
}

std::string Interpreter::describe_state() const {
  std::string callers;
  for (std::size_t level = frames_.size() - 1; level > 0; --level) {
    callers += callers.empty() ? "called from " : ", from ";
    callers += position_in(frames_[level - 1], frames_[level].return_to - 2).name();
  }
  const std::optional<Byte> open = operands_.open_block();
  return fmt::format("{}{}ACCU1 {:04X}H, ACCU2 {:04X}H, RLO {:d}; {} is open", callers,
                     callers.empty() ? "" : "; ", accu1_, accu2_, logic_.rlo(),
                     open ? plc::data_block(*open).name() : "no data block");
}

void Interpreter::record_stop(ProgramFault::Kind kind) const {
  const auto address_of = [&](std::optional<Byte> number) {
    return number ? blocks_.address(plc::data_block(*number)) : 0;
  };
  Bytes stack;
  for (std::size_t level = 1; level < frames_.size(); ++level) {
    append_word(stack, address_of(frames_[level].callers_data_block));
    append_word(stack, frames_[level].return_to);
  }
  memory_.write(plc::sd::block_stack, stack);

  const int flags = static_cast<int>(condition_) << 6 | (overflow_ ? 0x20 : 0) |
                    (logic_.group_was_true() ? 0x08 : 0) | (logic_.rlo() ? 0x02 : 0) |
                    (logic_.in_chain() ? 0x01 : 0);
  Bytes words;
  for (const int word : std::initializer_list<int>{
           accu1_, accu2_, memory_.word(statement_), next_,
           plc::sd::block_stack + static_cast<int>(stack.size()),
           address_of(operands_.open_block()), static_cast<int>(logic_.open_brackets()) << 8, 0, 0,
           0, flags, kind}) {
    append_word(words, word);
  }
  memory_.write(plc::sd::interrupt_stack, words);
}

}  // namespace si2emu::step5
