#pragma once

#include <boost/json/object.hpp>

#include "emulator/unit/unit.hpp"

/// A PLC's STEP 5 program as JSON. docs/watching/http-api.md lists the fields. These throw
/// `InputError`.
namespace si2emu::inspect {

boost::json::object program_of(const unit::Unit& unit);
boost::json::object listing_of(const unit::Unit& unit, const std::string& name);
/// It also keeps the block's passes being recorded.
boost::json::object status_of(unit::Unit& unit, const std::string& name, Time now);
/// All of them, if `operand` is empty.
boost::json::object uses_of(const unit::Unit& unit, const std::string& operand);

}  // namespace si2emu::inspect
