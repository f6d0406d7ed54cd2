#pragma once

#include <istream>
#include <string>

// Reference material, made from the declarations that the programs themselves run on.

namespace linetap::reference {

/// docs/rules.md
std::string rule_reference();

std::string manual_page();
/// From what `linetap-gui --help` prints.
std::string window_manual_page(std::istream& help);
std::string bash_completion();

}  // namespace linetap::reference
