#pragma once

#include <string>
#include <vector>

#include "gui/document/packing.hpp"

namespace linetap::gui {

/// Events in a few bytes each. A slow line gives an event for every character, so an EventBatch
/// would take several times the memory of the frames.
class PackedEvents {
 public:
  /// Reads the events back in order. The store must outlive it, and not change meanwhile.
  class Reader {
   public:
    explicit Reader(const PackedEvents& events) : events_(&events), in_(events.pool_) {}
    /// Valid until the next call; null at the end.
    const Event* next();

   private:
    Run unpack_run();

    const PackedEvents* events_;
    Unpacker in_;
    Event event_;
    std::vector<Character> characters_;
  };

  void add(const Event& event);
  void shrink();
  std::size_t bytes() const { return pool_.size() + rare_.size() * sizeof(Event); }

 private:
  std::string pool_;
  std::vector<Event> rare_;  ///< The kinds that are too few to be worth packing.
  Time last_time_{};
};

}  // namespace linetap::gui
