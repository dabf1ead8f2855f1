#pragma once

#include <boost/json/object.hpp>

#include "emulator/inspect/api/inspector.hpp"

/// The bench as JSON. docs/watching/http-api.md lists the fields. These throw `InputError`.
namespace si2emu::inspect {

/// A telegram as hex, as text and, if a record fits, by its fields.
boost::json::object data_of(ByteView data, const Records& records);

boost::json::object state_of(Inspector& inspector, std::size_t plc);
/// A whole area: `MB`, `EB`, `AB`, `SD`, `T`, `Z`, or a data block such as `DB203`.
boost::json::object memory_of(unit::Unit& unit, const std::string& area);
boost::json::object db1_of(const unit::Unit& unit);

}  // namespace si2emu::inspect
