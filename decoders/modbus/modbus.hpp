#pragma once

#include "decoders/declaration.hpp"

namespace linetap::modbus {

extern const Discipline discipline;

}  // namespace linetap::modbus
