#include "emulator/step5/pid.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace si2emu::step5 {
namespace {

class PidController {
 public:
  explicit PidController(std::span<Byte> data) : data_(data) {}

  void run() {
    if (has(off)) {
      std::ranges::fill(data_.subspan(2 * first_cleared, 2 * (pid_words - first_cleared)), 0);
      return;
    }
    const float error = get(setpoint) - get(actual);
    const float signal = has(has_own_signal) ? get(own_signal) : error;
    if (has(automatic)) {
      control(error, signal);
    } else {
      follow_manual_value();
    }
    keep(signal_before_last, kept(last_signal));
    keep(last_signal, signal);
    keep(last_error, error);
    keep(last_disturbance, get(disturbance));
  }

 private:
  enum DataWord : std::size_t {
    gain = 1,
    proportional_factor = 3,
    integral_factor = 5,
    derivative_factor = 7,
    setpoint = 9,
    control_word = 11,
    manual_value = 12,
    upper_limit = 14,
    lower_limit = 16,
    actual = 22,
    disturbance = 24,
    own_signal = 29,
    output = 48,
  };
  // Our use of the scratch words. Each is a float, in two of them.
  enum Kept : std::size_t {
    last_error = 30,
    last_signal = 32,
    signal_before_last = 34,
    last_disturbance = 36,
    last_derivative = 38,
    sum = 40,
    manual_calls = 42,
  };
  enum Mode {
    automatic = 0x01,
    has_own_signal = 0x02,
    off = 0x04,
    velocity = 0x08,
    holds_output = 0x10,
    ignores_disturbance = 0x20
  };
  static constexpr std::size_t first_cleared = 18;
  static constexpr float factor_unit = 1024;

  void control(float error, float signal) {
    const float curvature = signal - 2 * kept(last_signal) + kept(signal_before_last);
    const float derivative = (get(derivative_factor) * curvature + kept(last_derivative)) / 2;
    const float proportional = get(proportional_factor) / factor_unit * (error - kept(last_error));
    const float k = get(gain) / factor_unit;
    const float integral = k * get(integral_factor) / factor_unit * error;
    float value = k * (proportional + derivative);
    if (!has(ignores_disturbance)) value += get(disturbance) - kept(last_disturbance);
    keep(last_derivative, derivative);
    keep(manual_calls, 0);
    if (has(velocity)) return put_out(value + integral);
    value += kept(sum);
    // The I part takes the output as far as a limit, and no further.
    value += std::clamp(integral, std::min(0.0F, get(lower_limit) - value),
                        std::max(0.0F, get(upper_limit) - value));
    keep(sum, value);
    put_out(value);
  }

  void follow_manual_value() {
    constexpr float calls_to_arrive = 4;
    const float calls = has(holds_output) ? 0 : std::min(kept(manual_calls) + 1, calls_to_arrive);
    if (has(holds_output)) {
      if (has(velocity)) set_word(output, 0);
    } else if (has(velocity) || calls == calls_to_arrive) {
      put_out(get(manual_value));
    } else {
      put_out((get(output) + get(manual_value)) / 2);
    }
    keep(manual_calls, calls);
    keep(last_derivative, 0);
    keep(sum, get(output));
  }

  // The limits are the user's, and may be the wrong way round.
  void put_out(float value) {
    const float limited = std::max(get(lower_limit), std::min(get(upper_limit), value));
    set_word(output, static_cast<Word>(std::lround(limited)));
  }

  bool has(Mode bit) const { return (word_at(data_, 2 * control_word) & bit) != 0; }
  float get(DataWord word) const { return static_cast<float>(as_signed(word_at(data_, 2 * word))); }

  // A data block may come with anything in its scratch words.
  float kept(Kept word) const {
    constexpr float beyond_any_result = 1e15F;
    const auto value = std::bit_cast<float>(std::uint32_t{word_at(data_, 2 * word)} << 16 |
                                            word_at(data_, 2 * word + 2));
    return std::abs(value) < beyond_any_result ? value : 0;
  }
  void keep(Kept word, float value) {
    const auto bits = std::bit_cast<std::uint32_t>(value);
    set_word(word, static_cast<Word>(bits >> 16));
    set_word(word + 1, static_cast<Word>(bits));
  }
  void set_word(std::size_t word, Word value) {
    data_[2 * word] = high_byte(value);
    data_[2 * word + 1] = low_byte(value);
  }

  std::span<Byte> data_;
};

}  // namespace

void run_pid(std::span<Byte> data) { PidController(data).run(); }

}  // namespace si2emu::step5
