#pragma once

#include <atomic>
#include <string>
#include <thread>

namespace linetap::formats {

/// Puts a growing file on its disk once a second, so that whoever writes it never waits for that.
class DiskSyncer {
 public:
  /// `file` must stay open for as long as this lives. The folder is synced once, for the name.
  DiskSyncer(int file, const std::string& folder);

  void note_change() { changed_ = true; }
  /// Ends the thread, after which error() is final.
  void stop() { thread_ = {}; }
  /// The errno of a sync that failed, or 0.
  int error() const { return error_; }

 private:
  void keep_syncing(const std::stop_token& stop, int file);

  std::atomic<bool> changed_ = false;
  std::atomic<int> error_ = 0;
  std::jthread thread_;
};

}  // namespace linetap::formats
