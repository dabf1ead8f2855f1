#pragma once

#include <functional>
#include <optional>

#include "drivers/finding.hpp"
#include "drivers/p3964/settings.hpp"

namespace si2emu::drivers::p3964 {

/// The two things that a sender may have to repeat.
enum class Part { stx, block };

constexpr std::string_view name_of(Part part) { return part == Part::stx ? "STX" : "the block"; }

/// Follows a watched station's tries to get one telegram through, and judges how it repeats.
///
/// One STX looks like another, so only a different block, or a long silence, shows that the station
/// has given a telegram up.
class Attempts {
 public:
  using Report = std::function<void(const Rule&, std::string)>;

  /// `settings` must outlive it.
  Attempts(const Settings& settings, Report report)
      : settings_(settings), report_(std::move(report)) {}

  void on_stx(Time now);
  void on_go_ahead(Time now);
  void on_block(ByteView data, Time now);
  void on_refusal(Time now);
  void on_own_nak() { telegram_.said_nak = true; }
  /// Receiving comes first, and costs the station no try.
  void on_giving_way();
  /// It has been receiving until now.
  void on_free_again(Time now);
  void on_accepted();
  /// We cannot tell what has become of the telegram. `unfinished` is a block that was under way.
  void lose_count(ByteView unfinished = {});
  void forget() { telegram_ = {}; }
  /// The station has let the telegram drop.
  void conclude();

  bool is_active() const { return telegram_.starts + telegram_.blocks > 0; }
  bool owes_repetition() const { return is_active() && !is_exhausted(); }
  bool has_repeated() const { return telegram_.starts > 1; }
  bool was_refused() const { return telegram_.was_refused; }
  /// It has shown that it knows of the failure, so it does not hang.
  bool said_nak() const { return telegram_.said_nak; }
  Time last_activity() const { return telegram_.last_activity; }
  /// What it has sent last.
  Part last_part() const { return telegram_.starts == 0 ? Part::block : Part::stx; }

 private:
  bool is_exhausted() const {
    return telegram_.starts >= settings_.connect_tries ||
           (telegram_.starts == 0 && telegram_.blocks >= settings_.send_tries);
  }
  void judge_giving_up(int count, int wanted, Part part);
  void judge_delay();

  const Settings& settings_;
  const Report report_;
  struct {
    int starts = 0;  // Since the last block.
    int blocks = 0;
    Bytes data;
    bool was_refused = false;
    bool said_nak = false;
    bool has_uncounted_tries = false;
    Time last_activity{};
    std::optional<Time> block_refused_at;
    Duration delay{};  // From the refusal of the block to the next STX.
  } telegram_;
  std::optional<Bytes> uncounted_;  // How a telegram begins whose tries we have lost count of.
};

}  // namespace si2emu::drivers::p3964
