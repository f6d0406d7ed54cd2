#pragma once

#include <functional>
#include <thread>

#include "formats/open.hpp"
#include "gui/document/batch.hpp"

namespace linetap::gui {

/// Events to load, from a file or from anywhere else, and how to decode them.
struct LoadRequest {
  std::string name;  ///< For people to read.
  /// Called on the loading thread, so it must own all that it uses. It may throw Error.
  std::function<std::unique_ptr<EventSource>()> open;
  DecodeRequest decode;
};

/// What the user asked for in place of what a file says.
struct Overrides {
  DecodeRequest decode;
  ReadOptions read;
};

LoadRequest file_request(const std::string& path, Overrides overrides = {});

/// Reads and decodes on a thread of its own. That thread calls nobody back: the owner collects
/// batches when it suits, and the last of them has an ending.
class Loader {
 public:
  explicit Loader(LoadRequest request);
  Loader(const Loader&) = delete;
  Loader& operator=(const Loader&) = delete;
  ~Loader();

  /// The next batch, or null if none is ready. It never waits.
  SharedBatch take();
  /// Ends loading early. What was read until then, and an ending, are ready when this returns.
  void cancel();

 private:
  struct Exchange;
  class Worker;

  std::shared_ptr<Exchange> exchange_;
  std::thread thread_;
};

}  // namespace linetap::gui
