#include "emulator/unit/origin.hpp"

#include "emulator/notation/values.hpp"

namespace si2emu::unit {
namespace {

constexpr Choice<Role> stated_roles[] = {{"answer", Role::answer}, {"unasked", Role::unasked}};

}  // namespace

Key role_key() {
  return {"role", shape::choice(stated_roles), "For stress: whether APP waits for this telegram."};
}

std::optional<Role> parse_role(const Node& holder) {
  const Node* role = holder.find(role_key().name);
  if (role == nullptr) return std::nullopt;
  return parse_choice(*role, "a role", stated_roles);
}

}  // namespace si2emu::unit
