#include "emulator/steps/place.hpp"

#include "emulator/unit/description.hpp"

namespace si2emu::steps {

Place Place::parse(const Node& node, const bench::Setup& setup, std::size_t plc) {
  const std::string& text = node.as_scalar("an address");
  if (const std::optional<bench::DeviceValue> value = setup.find_value(text)) return {*value};

  std::vector<std::string_view> names;
  bool names_a_device = false;
  for (const auto& device : setup.devices) {
    for (const bench::ValueInfo& value : device->values()) {
      if (value.is_listed) names.push_back(value.name);
    }
    names_a_device =
        names_a_device || (!device->values().empty() && to_lower(text).starts_with(device->name()));
  }
  try {
    if (!setup.plcs.empty()) return {parse_address(node, setup.plcs[plc].symbols), plc};
  } catch (const InputError&) {
    if (!names_a_device) throw;
  }
  node.refuse(in_quotes(text) + " is not a value of a device", suggest(text, names));
}

std::string Place::name(const bench::Setup& setup) const {
  return address() != nullptr ? address()->name() : setup.info(*device_value()).name;
}

std::optional<std::int64_t> Place::read(bench::Bench& bench) const {
  if (const bench::DeviceValue* value = device_value())
    return bench.devices()[value->device]->read(value->value);
  plc::Plc& owner = bench.units()[plc].plc();
  const ByteView bytes = address()->locate(owner.memory(), owner.blocks());
  if (bytes.empty()) return std::nullopt;
  return address()->read(bytes);
}

std::string Place::show(bench::Bench& bench, std::int64_t number) const {
  if (address() == nullptr) return std::to_string(number);
  return unit::show_value(bench.units()[plc].plc(), *address(), static_cast<Word>(number));
}

}  // namespace si2emu::steps
