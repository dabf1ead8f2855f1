#pragma once

#include <memory>
#include <string>
#include <vector>

#include "base/time.hpp"
#include "emulator/notation/failure.hpp"
#include "emulator/notation/table.hpp"

namespace si2emu::unit {
class JobLog;
}

namespace si2emu::bench {

class Bench;
struct Setup;

/// A number of a device that users can address by name, like a PLC's memory.
struct ValueInfo {
  std::string name;  ///< In lower case, with the device's name in front: `name.input`.
  std::string meaning;
  std::int64_t min = 0;
  std::int64_t max = 1;
  bool is_writable = true;
  /// For a byte in an area: how many there are from it to the end. A byte string may then be given.
  std::size_t bytes_left = 0;
  bool is_listed = true;  ///< Those of a large area are shown only to one who asks for them.
};

/// Adds the values `prefix0` and so on, for an area of bytes.
void add_byte_values(std::vector<ValueInfo>& values, const std::string& prefix, std::size_t count,
                     const std::string& meaning, bool is_writable);

/// What the console and the page show of a device, beside its values.
struct DeviceState {
  struct Button {
    std::string label;
    std::string command;  ///< Of the console.
  };

  Rows settings;
  std::string caveat;  ///< What users must be told when it starts.
  std::vector<Button> buttons;
  std::string text_name;  ///< Empty, unless it puts out text.
  std::string_view text;  ///< Valid until the bench moves.
};

/// Anything on the bench that is not a PLC. It has attached itself to its lines when it was built.
class Device : public Timed {
 public:
  /// False while it only waits to be plugged in.
  virtual bool is_present() const { return true; }
  virtual DeviceState state() const = 0;

  // `value` is a place in its setup's `values`.
  virtual std::int64_t read(std::size_t /*value*/) const { return 0; }
  /// The number is in the value's range. Throws `Failure` if the device refuses it all the same.
  virtual void write(std::size_t /*value*/, std::int64_t /*number*/, Time /*now*/) {}

  virtual void power_cycle(Time /*now*/) {}
  /// For a hardship of its monitor whose means is `DeviceTrouble`.
  virtual void set_trouble(int /*trouble*/, bool /*on*/, Time /*now*/) {}
  /// False while the client has not got over such a trouble.
  virtual bool is_client_at_work() const { return true; }

  /// Null unless steps give it send jobs.
  virtual unit::JobLog* jobs() { return nullptr; }
  /// What has happened to it that no step has dealt with. Each of these fails the scenario.
  virtual std::vector<Failure> leftovers() const { return {}; }
  /// What the user should hear of at the end, even if all has passed. Empty if there is nothing.
  virtual std::string warning() const { return ""; }
};

/// A device as a scenario asks for it. It does not change, and can build any number of devices.
class DeviceSetup {
 public:
  explicit DeviceSetup(std::string name, std::vector<ValueInfo> values = {})
      : name_(std::move(name)), values_(std::move(values)) {}
  virtual ~DeviceSetup() = default;

  const std::string& name() const { return name_; }
  const std::vector<ValueInfo>& values() const { return values_; }

  /// Names its ends of the lines, and adds any lines of its own.
  virtual void arrange(Setup& /*setup*/) const {}
  /// Called once the lines and the PLCs are there. Throws `InputError`.
  virtual std::unique_ptr<Device> build(Bench& bench) const = 0;

 private:
  std::string name_;
  std::vector<ValueInfo> values_;
};

}  // namespace si2emu::bench
