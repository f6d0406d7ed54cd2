#include "gui/document/loader.hpp"

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <utility>

#include "decoders/analyzer.hpp"

namespace linetap::gui {
namespace {

/// Small enough for the owner to index a batch between two paints.
constexpr std::size_t batch_bytes = 512U << 10U;
constexpr auto batch_age = 100ms;
constexpr auto cancel_patience = 500ms;

}  // namespace

/// All that the two threads share. The queue needs no bound: its owner keeps every batch anyway.
struct Loader::Exchange {
  std::atomic<bool> cancelled = false;
  std::mutex mutex;
  std::condition_variable changed;
  std::deque<SharedBatch> ready;
  bool ended = false;

  void put(Batch batch) {
    const std::scoped_lock lock(mutex);
    if (std::exchange(ended, ended || batch.ending.has_value())) return;
    ready.push_back(std::make_shared<const Batch>(std::move(batch)));
    changed.notify_all();
  }
  bool await_end() {
    std::unique_lock lock(mutex);
    return changed.wait_for(lock, cancel_patience, [this] { return ended; });
  }
};

class Loader::Worker final : public DecodeListener {
 public:
  explicit Worker(Exchange& exchange) : exchange_(exchange) {}

  void run(const LoadRequest& request) {
    attempt([&] {
      open(request);
      read();
    });
    // Even after bad input, so that the frames ahead of it are all shown.
    if (analyzer_) attempt([&] { analyzer_->finish(); });
    if (source_) ending_.problems = source_->problems();
    batch_.ending = ending_;
    hand_over();
  }

 private:
  void on_frame(const Frame& frame) override { batch_.frames.add(frame); }
  void on_finding(const Finding& finding) override { batch_.findings.add(finding); }

  void attempt(const std::function<void()>& step) {
    try {
      step();
    } catch (const std::exception& error) {
      if (ending_.error.empty()) ending_.error = error.what();
    }
  }

  void open(const LoadRequest& request) {
    source_ = request.open();
    const DecodeSetup setup = request.decode.resolve(source_->header());
    analyzer_ = std::make_unique<Analyzer>(source_->header(), setup, *this);
    batch_.opening = Opening{source_->header(), setup};
    hand_over();
  }

  void read() {
    while (const Event* event = source_->next()) {
      batch_.events.add(*event);
      analyzer_->write(*event);
      ending_.cancelled = exchange_.cancelled;
      if (ending_.cancelled) return;
      if (batch_.bytes() >= batch_bytes || std::chrono::steady_clock::now() >= due_) hand_over();
    }
  }

  void hand_over() {
    if (analyzer_) batch_.results = analyzer_->results();
    if (const auto* file = dynamic_cast<const FileSource*>(source_.get())) {
      batch_.progress = file->progress();
    }
    batch_.events.shrink();
    batch_.frames.shrink();
    batch_.findings.shrink();
    exchange_.put(std::exchange(batch_, {}));
    due_ = std::chrono::steady_clock::now() + batch_age;
  }

  Exchange& exchange_;
  std::unique_ptr<EventSource> source_;
  Batch batch_;
  std::unique_ptr<Analyzer> analyzer_;
  Ending ending_;
  std::chrono::steady_clock::time_point due_;
};

LoadRequest file_request(const std::string& path, Overrides overrides) {
  overrides.read.default_settings = [decode = overrides.decode](std::string_view discipline) {
    return decode.default_settings(discipline);
  };
  return {.name = path == "-" ? "standard input" : printable(path.substr(path.rfind('/') + 1)),
          .open = [path, read = overrides.read] { return open_source(path, read); },
          .decode = overrides.decode};
}

Loader::Loader(LoadRequest request)
    : exchange_(std::make_shared<Exchange>()),
      thread_([exchange = exchange_, job = std::move(request)] { Worker(*exchange).run(job); }) {}

Loader::~Loader() { cancel(); }

SharedBatch Loader::take() {
  const std::scoped_lock lock(exchange_->mutex);
  if (exchange_->ready.empty()) return nullptr;
  SharedBatch batch = std::move(exchange_->ready.front());
  exchange_->ready.pop_front();
  return batch;
}

void Loader::cancel() {
  if (!thread_.joinable()) return;
  exchange_->cancelled = true;
  if (exchange_->await_end()) {
    thread_.join();
    return;
  }
  // It is waiting on a silent pipe or a dead mount. It owns all that it uses, so it can be left.
  thread_.detach();
  exchange_->put({.ending = Ending{.cancelled = true}});
}

}  // namespace linetap::gui
