#pragma once

#include <vector>

#include "emulator/step5/integrated.hpp"
#include "emulator/step5/logic_unit.hpp"
#include "emulator/step5/operands.hpp"

namespace si2emu::step5 {

/// What statements tell the CPU.
struct Signals {
  bool watchdog_triggered = false;
  bool stop_after_scan = false;
  bool interrupts_disabled = false;
  /// The first block that was called with more levels of nesting than a real PLC may have.
  std::optional<plc::BlockId> nested_too_deep;
};

/// A statement, by its block and its word in the body.
struct Position {
  plc::BlockId block;
  std::size_t offset = 0;

  /// `PB20 at 001A`
  std::string name() const;
};

class StatementObserver {
 public:
  virtual ~StatementObserver() = default;
  virtual void executed(Position position, const drivers::StatementStatus& status,
                        bool ends_block) = 0;
};

/// Runs one organisation block and all that it calls, from the words in PLC memory. It can be
/// paused after any statement, so no program holds the bench up.
class Interpreter {
 public:
  static constexpr std::size_t max_depth = 32;
  static constexpr std::size_t safe_depth = 16;

  Interpreter(plc::Memory& memory, plc::Blocks& blocks, Timers& timers, Signals& signals);

  /// Does nothing if the block does not exist. `levels_below` are those of what it interrupts.
  void begin(plc::BlockId block, std::size_t levels_below = 0);
  std::size_t levels() const { return frames_.size(); }
  void abandon() { frames_.clear(); }
  bool is_busy() const { return !frames_.empty(); }
  /// Runs at most that many statements, and tells how many it ran. Throws `ProgramFault`.
  std::size_t run(std::size_t budget, StatementObserver* observer = nullptr);

  /// Of the last statement begun. Only while it is busy.
  Position position() const { return position_in(frames_.back(), statement_); }
  /// The callers of that statement, the registers and the open data block, in words.
  std::string describe_state() const;
  /// Fills the interrupt stack and the block stack in the system data.
  void record_stop(ProgramFault::Kind kind) const;

 private:
  struct Frame {
    plc::BlockId block;
    Word start;
    std::size_t size;
    Word return_to;  // In a function block, also where the call's parameter list is.
    std::optional<Byte> callers_data_block;
  };
  enum class Condition : Byte { zero = 0, minus = 1, plus = 2 };

  struct Instruction {
    Action action;
    Reference reference;
  };

  static Position position_in(const Frame& frame, Word address) {
    return {frame.block, static_cast<Word>(address - frame.start) / 2U};
  }
  Word fetch();
  Instruction next_instruction();
  std::size_t run_unobserved(std::size_t budget);
  void step_observed(StatementObserver& observer);
  void execute(Action action, Reference reference);
  void calculate(Action action, Reference reference);
  void compare(Action action);
  void set_sum(int sum);
  void set_condition(bool is_plus) { condition_ = is_plus ? Condition::plus : Condition::zero; }
  bool jumps(Action action);
  void call(plc::BlockId block);
  void call_integrated(const IntegratedBlock& block);
  void enter(plc::BlockId block);
  void leave();
  void generate_data_block(Byte number);
  void copy_block(Byte count);

  Word actual_word(Word list, std::size_t position) const;
  Reference reference_in(Word actual) const;
  Reference actual_parameter(std::size_t position) const;
  void run_parameter(std::size_t position, bool only_blocks);

  plc::Memory& memory_;
  plc::Blocks& blocks_;
  Signals& signals_;
  const Decoder& decode_ = Decoder::instance();
  Operands operands_;
  std::vector<Frame> frames_;
  std::size_t levels_below_ = 0;

  Word next_ = 0;
  Word statement_ = 0;
  Word accu1_ = 0;
  Word accu2_ = 0;
  LogicUnit logic_;
  Condition condition_ = Condition::zero;
  bool overflow_ = false;
  std::optional<Word> index_;  // The operand that DO has given the next statement.
};

}  // namespace si2emu::step5
