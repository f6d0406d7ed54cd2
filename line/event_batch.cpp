#include "line/event_batch.hpp"

namespace linetap {

void EventBatch::write(const Event& event) {
  auto* run = std::get_if<Run>(&events_.emplace_back(event).what);
  if (const auto* note = event.as<Note>()) text_size_ += note->text.size();
  if (const auto* loss = event.as<Loss>()) text_size_ += loss->detail.size();
  if (run == nullptr) return;

  constexpr std::size_t block_size = 4096;
  const std::size_t count = run->characters.size();
  if (blocks_.empty() || blocks_.back().capacity() - blocks_.back().size() < count) {
    blocks_.emplace_back().reserve(std::max(block_size, count));
  }
  auto& block = blocks_.back();
  block.insert(block.end(), run->characters.begin(), run->characters.end());
  run->characters = std::span(block).last(count);
  character_count_ += count;
}

void EventBatch::clear() {
  events_.clear();
  blocks_.resize(std::min<std::size_t>(blocks_.size(), 1));
  for (auto& block : blocks_) block.clear();
  character_count_ = text_size_ = 0;
}

std::size_t EventBatch::bytes() const {
  return events_.size() * sizeof(Event) + character_count_ * sizeof(Character) + text_size_;
}

}  // namespace linetap
