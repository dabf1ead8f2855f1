#pragma once

#include "emulator/steps/step.hpp"

/// Each file in this folder parses and runs one family of steps.
namespace si2emu::bench {

std::span<const StepKind> control_steps();
std::span<const StepKind> fault_steps();
std::span<const StepKind> mailbox_steps();
std::span<const StepKind> memory_steps();
std::span<const StepKind> partner_steps();
std::span<const StepKind> printer_steps();
std::span<const StepKind> programmer_steps();
std::span<const StepKind> wire_steps();

/// The step's option `line`.
LineId parse_line(const StepText& text);

}  // namespace si2emu::bench
