#include "support/dialogue.hpp"

#include "base/text.hpp"
#include "drivers/monitor.hpp"
#include "support/support.hpp"

namespace si2emu::test {

std::string findings_of(const drivers::MonitorMaker& make, const std::string& dialogue) {
  struct Listener final : drivers::MonitorListener {
    void on_finding(const drivers::Rule& rule, std::string deed) override {
      text += std::string(rule.name) + ": " + deed + "\n";
    }
    void on_telegram(const drivers::Telegram& /*telegram*/) override {}
    std::string text;
  } listener;
  const std::unique_ptr<drivers::Monitor> monitor = make(listener);
  Time now{};
  for (std::string_view part : split(dialogue, ',')) {
    part = trim(part);
    const std::string rest(part.substr(1));
    if (part[0] == '+') now += *parse_unsigned(rest) * 1ms;
    while (monitor->deadline() <= now) monitor->advance(monitor->deadline());
    if (part[0] == 'x') monitor->port_closed(now);
    if (part[0] == '?') monitor->lose_track();
    if (part[0] != '<' && part[0] != '>' && part[0] != '=') continue;
    bool follows = part[0] == '=';
    for (const Byte value : bytes(rest)) {
      if (part[0] == '<') monitor->heard({value}, now);
      if (part[0] != '<') monitor->sent(value, follows, now);
      follows = true;
    }
  }
  monitor->finish(now);
  return listener.text;
}

std::string rules_of(const drivers::MonitorMaker& make, const std::string& dialogue) {
  std::vector<std::string> names;
  const std::string findings = findings_of(make, dialogue);
  for (const std::string_view line : split(findings, '\n')) {
    if (!line.empty()) names.emplace_back(line.substr(0, line.find(':')));
  }
  return join(names, " ");
}

}  // namespace si2emu::test
