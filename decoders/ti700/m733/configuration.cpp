#include "decoders/ti700/m733/configuration.hpp"

#include "decoders/ti700/sending.hpp"

namespace linetap::ti733 {

Configuration::Configuration(const DecodeSetup& setup, Baud baud)
    : at_1200(baud > Baud{600}),
      option_1200(at_1200 || setup.listed(options::features, "1200")),
      print_strap(setup.listed(options::features, "print-strap")),
      search(setup.listed(options::features, "asc")),
      auto_answer(setup.listed(options::features, "auto-answer")),
      etx_strap(setup.listed(options::features, "etx-strap")),
      status_strap(setup.listed(options::features, "status-strap")),
      reports_errors(setup.listed(options::features, "can")),
      stops_on_error(setup.listed(options::features, "stop-on-error")),
      obeys_pairs(setup.choice(options::control) == "rdc"),
      obeys_controls(setup.choice(options::control) != "none"),
      line_format(setup.choice(options::tape) == "line"),
      half_duplex(setup.choice(options::duplex) == "half"),
      parity(ti700::parity_named(setup.text(options::parity))) {}

}  // namespace linetap::ti733
