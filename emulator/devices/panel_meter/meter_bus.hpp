#pragma once

#include <functional>
#include <vector>

#include "emulator/devices/panel_meter/meter.hpp"

namespace si2emu::devices::panel_meter {

/// The meters on one RS-485 bus. They all hear the same, so they share one receiver.
///
/// - A meter answers 6 ms after a request for its address. A broadcast gets no answer.
/// - A request with a damaged character, a mistake, or a pause of more than 120 ms gets none
/// either.
/// - The bus is half duplex: what comes between a request and the end of its answer is lost.
class MeterBus final : public drivers::Station {
 public:
  struct Member {
    int address;
    std::string name;
    Meter meter;
  };

  /// `character_time` tells how long a character that arrives has been on the line.
  MeterBus(std::vector<Member> members, drivers::Link& link,
           std::function<Duration()> character_time);

  const std::vector<Member>& members() const { return members_; }
  /// Every change to a meter goes through here, since it may move the deadline.
  void change(std::size_t member, const std::function<void(Meter&)>& change);
  /// Forgets a request or an answer that is under way.
  void break_off();
  /// Empty if no request has been dropped.
  std::string describe_dropped() const;

  void receive(drivers::Character character, Time now) override;
  void transmitter_empty(Time /*now*/) override { is_answering_ = false; }
  Time deadline() const override { return std::min({pause_ends_, answer_due_, meters_due_}); }
  void advance(Time now) override;

 private:
  void serve(const Request& request, Time now);
  void drop(std::string_view problem);
  void plan();

  std::vector<Member> members_;
  drivers::Link& link_;
  std::function<Duration()> character_time_;
  RequestReader reader_;
  std::string answer_;
  std::string answer_in_words_;
  std::size_t dropped_ = 0;
  std::string first_problem_;
  bool is_answering_ = false;
  Time pause_ends_ = never;
  Time answer_due_ = never;
  Time meters_due_ = never;
};

}  // namespace si2emu::devices::panel_meter
