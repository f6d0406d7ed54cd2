#pragma once

#include <memory>

#include "decoders/setup.hpp"
#include "gui/document/packed_events.hpp"
#include "gui/document/packed_findings.hpp"
#include "gui/document/packed_frames.hpp"
#include "line/stream.hpp"

namespace linetap::gui {

/// What is known before the first event.
struct Opening {
  Header header;
  DecodeSetup setup;
};

/// How loading came to an end.
struct Ending {
  std::string error;  ///< Empty unless the input could not be read to its end.
  bool cancelled = false;
  ReadProblems problems;
};

/// A stretch of a capture, as the loading thread hands it over. It never changes after that, so
/// any thread may read it.
struct Batch {
  std::optional<Opening> opening;  ///< In the first batch, unless the input would not open.
  PackedEvents events;
  PackedFrames frames;
  PackedFindings findings;
  std::vector<RuleResult> results;  ///< Of the whole capture so far.
  std::optional<double> progress;   ///< From 0 to 1, where that is known.
  std::optional<Ending> ending;     ///< In the last batch.

  std::size_t bytes() const { return events.bytes() + frames.bytes() + findings.bytes(); }
};

using SharedBatch = std::shared_ptr<const Batch>;

}  // namespace linetap::gui
