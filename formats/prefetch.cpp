#include "formats/prefetch.hpp"

#include <condition_variable>
#include <mutex>
#include <thread>

#include "line/event_batch.hpp"

namespace linetap {
namespace {

class PrefetchedSource final : public FileSource {
 public:
  explicit PrefetchedSource(std::unique_ptr<FileSource> source)
      : source_(std::move(source)), remarks_(source_->remarks()) {}

  const Header& header() const override { return source_->header(); }
  FileFormat format() const override { return source_->format(); }
  std::vector<std::string> remarks() const override { return remarks_; }
  std::optional<double> progress() const override { return current_.progress; }
  ReadProblems problems() const override { return current_.problems; }

  const Event* next() override {
    while (position_ == current_.events.events().size()) {
      if (current_.failure) std::rethrow_exception(current_.failure);
      if (current_.is_last) return nullptr;
      take_next();
    }
    return &current_.events.events()[position_++];
  }

 private:
  /// Few enough hand-overs to cost nothing, and small enough to stay in the cache.
  static constexpr std::size_t portion_bytes = 512U << 10U;

  struct Portion {
    EventBatch events;
    std::optional<double> progress = 0;
    ReadProblems problems;
    std::exception_ptr failure;
    bool is_last = false;
  };

  void take_next() {
    if (!reader_.joinable())
      reader_ = std::jthread([this](const std::stop_token& stop) { read(stop); });
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return is_ready_; });
    std::swap(current_, ready_);
    is_ready_ = false;
    position_ = 0;
    changed_.notify_one();
  }

  void fill(Portion& portion) {
    portion.events.clear();
    try {
      while (!portion.is_last && portion.events.bytes() < portion_bytes) {
        const Event* event = source_->next();
        portion.is_last = event == nullptr;
        if (event != nullptr) portion.events.write(*event);
      }
    } catch (const std::exception&) {
      portion.failure = std::current_exception();
      portion.is_last = true;
    }
    portion.progress = source_->progress();
    portion.problems = source_->problems();
  }

  void read(const std::stop_token& stop) {
    Portion portion;
    for (bool ended = false; !ended;) {
      fill(portion);
      ended = portion.is_last;
      std::unique_lock lock(mutex_);
      if (!changed_.wait(lock, stop, [this] { return !is_ready_; })) return;
      std::swap(portion, ready_);
      is_ready_ = true;
      changed_.notify_one();
    }
  }

  std::unique_ptr<FileSource> source_;
  std::vector<std::string> remarks_;
  Portion current_;
  std::size_t position_ = 0;
  std::mutex mutex_;
  std::condition_variable_any changed_;
  Portion ready_;
  bool is_ready_ = false;
  std::jthread reader_;  ///< Last, so that it ends before what it uses.
};

}  // namespace

std::unique_ptr<FileSource> prefetched(std::unique_ptr<FileSource> source) {
  if (!source->progress()) return source;
  return std::make_unique<PrefetchedSource>(std::move(source));
}

}  // namespace linetap
