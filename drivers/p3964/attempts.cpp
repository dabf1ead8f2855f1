#include "drivers/p3964/attempts.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "drivers/monitor.hpp"
#include "drivers/p3964/rules.hpp"

namespace si2emu::drivers::p3964 {

void Attempts::on_stx(Time now) {
  if (is_exhausted() && telegram_.said_nak) forget();
  if (telegram_.block_refused_at) telegram_.delay = now - *telegram_.block_refused_at;
  telegram_.block_refused_at.reset();
  telegram_.said_nak = telegram_.was_refused = false;
  telegram_.last_activity = now;
  // NAK behind the last STX is optional, so a few more may belong to further telegrams.
  if (++telegram_.starts == 3 * settings_.connect_tries + 1)
    report_(rules::tries, fmt::format("sent STX {} times without giving up", telegram_.starts));
}

void Attempts::on_go_ahead(Time now) {
  if (telegram_.starts > settings_.connect_tries) telegram_ = {.starts = 1};
  telegram_.last_activity = now;
}

void Attempts::on_block(ByteView data, Time now) {
  if (telegram_.blocks > 0 && !std::ranges::equal(data, telegram_.data)) {
    judge_giving_up(telegram_.blocks, settings_.send_tries, Part::block);
    forget();
  }
  judge_delay();
  if (telegram_.blocks == 0) {
    telegram_.data.assign(data.begin(), data.end());
    telegram_.has_uncounted_tries = uncounted_ && chars_of(data).starts_with(chars_of(*uncounted_));
    uncounted_.reset();
  }
  telegram_.starts = 0;
  telegram_.was_refused = telegram_.said_nak = false;
  telegram_.block_refused_at.reset();
  telegram_.last_activity = now;
  if (++telegram_.blocks == settings_.send_tries + 1) {
    report_(rules::tries, fmt::format("sent the same block more than {} times without giving up",
                                      settings_.send_tries));
  }
}

void Attempts::judge_delay() {
  const Duration delay = telegram_.delay;
  telegram_.delay = {};
  if (!is_near_limit(delay, settings_.block_wait)) return;
  report_(delay > settings_.block_wait ? rules::late_repeat : rules::near_limit,
          fmt::format("repeated a refused block after {}, and BWZ is {}", show_duration(delay),
                      show_duration(settings_.block_wait)));
}

void Attempts::on_refusal(Time now) {
  telegram_.was_refused = true;
  telegram_.last_activity = now;
  if (telegram_.starts == 0) telegram_.block_refused_at = now;
}

void Attempts::on_accepted() {
  uncounted_.reset();
  forget();
}

void Attempts::lose_count(ByteView unfinished) {
  if (!unfinished.empty()) uncounted_ = to_bytes(unfinished);
  if (telegram_.blocks > 0) uncounted_ = telegram_.data;
  forget();
}

void Attempts::on_giving_way() { telegram_.starts = std::max(telegram_.starts - 1, 0); }

void Attempts::on_free_again(Time now) {
  telegram_.last_activity = now;
  if (telegram_.block_refused_at) telegram_.block_refused_at = now;
}

void Attempts::conclude() {
  if (telegram_.starts == 0 && telegram_.blocks > 0) {
    judge_giving_up(telegram_.blocks, settings_.send_tries, Part::block);
  } else if (telegram_.starts > 0 && !is_exhausted()) {
    judge_giving_up(telegram_.starts + telegram_.blocks, settings_.connect_tries, Part::stx);
  }
  forget();
}

void Attempts::judge_giving_up(int count, int wanted, Part part) {
  if (telegram_.has_uncounted_tries) return;
  if (count == 1 && wanted > 1) {
    report_(part == Part::stx ? rules::stx_not_repeated : rules::block_not_repeated,
            fmt::format("did not repeat {}", name_of(part)));
  } else if (count < wanted) {
    report_(rules::tries, fmt::format("gave up after {} tries instead of {}", count, wanted));
  } else if (!telegram_.said_nak && part == Part::block) {
    report_(rules::no_nak, "gave a block up without sending NAK");
  }
}

}  // namespace si2emu::drivers::p3964
