#pragma once

#include <string>

#include "base/time.hpp"
#include "emulator/devices/c1510/interrupts.hpp"
#include "emulator/devices/c1510/list_loader.hpp"

namespace si2emu::devices::c1510 {

/// The card's firmware, as a pure machine between the RAM and the ring. `card.cpp` has the
/// handshake and the timing, and `functions.cpp` what the host can call.
class Card final : public Timed {
 public:
  using Narrator = std::function<void(std::string text, bool is_warning)>;

  static constexpr Duration telegram_time = 25us;
  static constexpr Duration function_time = 2ms;
  /// About what eight images of 254 telegrams take.
  static constexpr Duration longest_time = 50ms;

  /// The RAM and the ring must outlive it.
  Card(Ram& ram, Ring& ring, Narrator narrate);

  /// As at power-on.
  void reset();
  /// Due whenever someone else has changed the RAM or the ring.
  void look(Time now);
  /// While it is busy, it needs its longest time for what it is doing, and to notice anything.
  void set_busy(bool on, Time now);
  const Images& images() const { return images_; }
  /// Whether this request is the one that is answered with no flag.
  static bool is_reset(ByteView request);

  Time deadline() const override { return std::min({function_ends_, telegram_ends_, next_look_}); }
  void advance(Time now) override;

 private:
  enum class Phase { idle, has_taken_request, working, has_answered, closing };
  enum Error : Byte { fibre_error = 0x01, address_error = 0x02 };

  void react(Time now);
  void shake_hands(Time now);
  void run_function();
  void put_answer(ByteView answer);
  void watch_ring();
  void halt(Error error, std::string_view cause);
  void plan_telegram(Time now);

  // Each gives its answer's arguments.
  struct Function;
  static const Function* find_function(ByteView request);
  Bytes reset_ring(ByteView request);
  Bytes test_light(ByteView request);
  Bytes count_modules(ByteView request);
  Bytes test_addresses(ByteView request);
  Bytes send_continuously(ByteView request);
  Bytes find_break(ByteView request);
  Bytes make_free_image(ByteView request);
  Bytes forget_images(ByteView request);
  Bytes enable_interrupts(ByteView request);
  Bytes load_list(ByteView request);
  Bytes run_cyclically(ByteView request);
  void set_up(std::size_t index, Images::Image image);
  /// The whole answer, and what the trace calls the function.
  std::pair<Bytes, std::string_view> answer_to(ByteView request);

  Ram& ram_;
  Ring& ring_;
  const Narrator narrate_;
  Images images_{ram_, ring_, [this](std::string text) { narrate_(std::move(text), true); }};
  ListLoader loader_;
  Interrupts interrupts_;

  Phase phase_ = Phase::idle;
  Bytes request_;
  Byte errors_ = 0;
  bool sends_continuously_ = false;
  bool is_busy_ = false;
  Time next_look_ = never;
  Time function_ends_ = never;
  Time telegram_ends_ = never;
};

}  // namespace si2emu::devices::c1510
