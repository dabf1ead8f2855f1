#pragma once

#include "drivers/monitor.hpp"
#include "emulator/line/trace.hpp"

namespace si2emu::line {

struct Cable;

/// A rule that has been broken, with the first time that it was.
struct Finding {
  const drivers::Rule* rule;
  std::string message;
  Time time{};
  std::vector<Event> excerpt;  ///< The traffic that has led to it.
  std::uint64_t count = 1;
  std::string device;  ///< What stands in the PLC's place, if anything does.
  std::string topic;   ///< Tells it from findings of the same rule that have another cause.
  // In place of the rule's, if they are set.
  std::string own_remedy;
  std::string own_consequence;
  std::vector<std::string> details;

  bool is_error() const { return rule->is_error(); }
  /// `gap: APP ...`
  std::string summary() const { return std::string(rule->name) + ": " + message; }
  std::string consequence() const;
  std::string remedy() const {
    return drivers::for_device(own_remedy.empty() ? rule->remedy : std::string_view(own_remedy),
                               device);
  }
};

/// Hears what a line's monitor sees. It may arm faults, and must not move the bench.
class ProbeListener {
 public:
  virtual ~ProbeListener() = default;
  virtual void on_telegram(const drivers::Telegram& /*telegram*/) {}
  virtual void on_moment(drivers::Side /*from*/, drivers::Moment /*moment*/) {}
};

/// Joins the monitor of the near end's protocol to the far end of a line, and keeps its findings.
class Probe final : public Timed, private drivers::MonitorListener {
 public:
  explicit Probe(Cable& cable) : cable_(cable) {}

  /// An empty maker leaves the line without a monitor.
  void set_monitor(const drivers::MonitorMaker& make);
  /// This one stays, whatever the near end asks for later.
  void fix_monitor(const drivers::MonitorMaker& make);
  /// Null if there is none.
  const drivers::Monitor* monitor() const { return monitor_.get(); }
  void add_listener(ProbeListener& listener) { listeners_.push_back(&listener); }

  /// Who is at the far end, for a sentence. While it is empty, nobody is there to be judged.
  void set_subject(std::string subject);
  /// Programs empty their input just after opening the port, and so may miss what comes that soon.
  void port_opened(Duration time_to_settle);
  void port_settled() { settled_at_ = {}; }
  /// It has done so late, and owes no answer to what it has heard until now.
  void input_emptied();
  void port_closed();

  void heard(Character character) {
    if (!is_watching_) return;
    monitor_->heard(character, now());
    if (now() < settled_at_) monitor_->lose_track();
  }
  void sent(Byte value, bool follows_at_once);
  // As those of `Monitor`.
  std::size_t storable(drivers::Side from, ByteView bytes, Duration spacing) const;
  void store(drivers::Side from, ByteView bytes, Time last);
  /// A fault has tampered with what the far end does. Nothing counts until a telegram gets through.
  void excuse();
  /// If set, it is asked of each of the monitor's findings whether that is to count.
  std::function<bool(const Finding&)> admits;
  /// For what is found outside the monitor. `message` is a whole sentence.
  void report(const drivers::Rule& rule, std::string message);
  /// The run is over. `has_seen_all`: no character from the far end is still on its way.
  void finish(bool has_seen_all);

  /// One for each rule, in the order in which they were first broken.
  const std::vector<Finding>& findings() const { return findings_; }
  /// How many have got through, in both directions.
  std::uint64_t telegrams() const { return telegrams_; }
  /// When a character last left the far end.
  Time last_sent() const { return last_sent_; }

  Time deadline() const override {
    if (!unnoted_.empty()) return at_once;
    return monitor_ ? monitor_->deadline() : never;
  }
  void advance(Time now) override;

 private:
  void on_finding(const drivers::Rule& rule, std::string deed) override;
  void on_telegram(const drivers::Telegram& telegram) override;
  void on_moment(drivers::Side from, drivers::Moment moment) override;
  Finding make_finding(const drivers::Rule& rule, std::string message) const;
  void note_findings();
  Time now() const;

  Cable& cable_;
  std::unique_ptr<drivers::Monitor> monitor_;
  std::vector<ProbeListener*> listeners_;
  std::string subject_ = "the PC";
  bool is_fixed_ = false;
  bool is_present_ = true;
  bool is_watching_ = false;
  bool is_excused_ = false;
  bool judges_rest_ = false;
  Time settled_at_{};
  Time last_sent_{};
  std::uint64_t telegrams_ = 0;
  // The characters that have shown them must reach the trace first.
  std::vector<Finding> unnoted_;
  std::vector<Finding> findings_;
};

}  // namespace si2emu::line
