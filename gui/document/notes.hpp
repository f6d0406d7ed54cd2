#pragma once

#include <map>
#include <string>
#include <vector>

#include "line/event.hpp"

namespace linetap::gui {

/// The user's notes on a capture. They are kept beside it, as a trace named CAPTURE.notes, so the
/// capture itself is never written to.
class Notes {
 public:
  /// Notes that have no file to go with.
  Notes() = default;
  explicit Notes(const std::string& capture_path);

  /// Renames the notes of a capture that is about to be replaced. Throws Error if it cannot.
  static void set_aside(const std::string& capture_path);

  /// Why the notes on disk could not be read; empty if they could, or there are none.
  const std::string& trouble() const { return trouble_; }
  const std::map<Time, std::string>& all() const { return texts_; }
  std::vector<Event> events() const;

  /// Empty text removes the note. Throws Error if that cannot be saved; it is then still shown.
  void set(Time time, const std::string& text);

 private:
  void save() const;

  std::string path_;
  std::string trouble_;
  std::map<Time, std::string> texts_;
};

}  // namespace linetap::gui
