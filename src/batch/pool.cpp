#include "batch/pool.hpp"

#include <condition_variable>
#include <map>
#include <mutex>
#include <thread>

#include "base/interrupt.hpp"

namespace nadir {
namespace {

/// Quick rows go in large chunks, to spare the locks; slow ones singly, to share them out.
constexpr std::chrono::milliseconds quick_chunk{4}, slow_chunk{20};
constexpr std::size_t largest_chunk = 8192;

class Pool {
 public:
  Pool(const Pipeline& pipeline, std::size_t threads)
      : pipeline_(pipeline), most_waiting_(2 * threads + 2) {}

  void work() {
    try {
      const std::unique_ptr<Worker> worker = pipeline_.make_worker();
      Chunk chunk;
      Piece piece;
      std::size_t most = 1;
      while (const std::optional<std::size_t> turn = take(chunk, most)) {
        const auto start = std::chrono::steady_clock::now();
        worker->solve(chunk, piece);
        const auto took = std::chrono::steady_clock::now() - start;
        if (took < quick_chunk) most = std::min(2 * most, largest_chunk);
        if (took > slow_chunk) most = std::max<std::size_t>(most / 4, 1);
        hand_in(*turn, piece, interrupt_requested);
      }
    } catch (...) {
      const std::lock_guard lock(output_);
      if (!error_) error_ = std::current_exception();
      stopped_ = true;
      interrupt_requested = true;  // ends the others' solves, commands and reads
      room_.notify_all();
    }
  }

  void rethrow() const {
    if (error_ || input_error_) std::rethrow_exception(error_ ? error_ : input_error_);
  }

 private:
  struct Waiting {
    Piece piece;
    bool cut_short;
  };

  std::optional<std::size_t> take(Chunk& chunk, std::size_t most) {
    const std::lock_guard lock(input_);
    try {
      exhausted_ = exhausted_ || interrupt_requested || !pipeline_.next(chunk, most);
    } catch (...) {
      input_error_ = std::current_exception();
      exhausted_ = true;
    }
    return exhausted_ ? std::nullopt : std::optional(taken_++);
  }

  /// Leaves `piece` empty, with its buffer if that could be kept.
  void hand_in(std::size_t turn, Piece& piece, bool cut_short) {
    std::unique_lock lock(output_);
    room_.wait(lock, [&] { return stopped_ || turn < delivered_ + most_waiting_; });
    waiting_.emplace(turn, Waiting{std::exchange(piece, {}), cut_short});
    // One thread at a time delivers, without the lock, so that the others can go on.
    while (!delivering_ && !stopped_ && !waiting_.empty() &&
           waiting_.begin()->first == delivered_) {
      Waiting next = std::move(waiting_.extract(waiting_.begin()).mapped());
      delivering_ = true;
      lock.unlock();
      pipeline_.deliver(next.piece);
      lock.lock();
      delivering_ = false;
      ++delivered_;
      stopped_ = stopped_ || next.cut_short;  // rows after a gap would be out of place
      spare_.push_back(std::move(next.piece.text));
      room_.notify_all();
    }
    if (!spare_.empty()) {
      piece.text = std::move(spare_.back());
      piece.text.clear();
      spare_.pop_back();
    }
  }

  const Pipeline& pipeline_;
  std::size_t most_waiting_;

  std::mutex input_;
  std::size_t taken_ = 0;
  bool exhausted_ = false;
  std::exception_ptr input_error_;

  std::mutex output_;
  std::condition_variable room_;
  std::map<std::size_t, Waiting> waiting_;
  std::vector<std::string> spare_;
  std::size_t delivered_ = 0;
  bool stopped_ = false, delivering_ = false;
  std::exception_ptr error_;
};

}  // namespace

void run_in_order(const Pipeline& pipeline, std::size_t threads) {
  Pool pool(pipeline, threads);
  std::vector<std::thread> helpers;
  helpers.reserve(threads);
  try {
    while (helpers.size() + 1 < threads) helpers.emplace_back([&pool] { pool.work(); });
  } catch (const std::exception&) {
    // The threads that did start are enough.
  }
  pool.work();
  for (std::thread& helper : helpers) helper.join();
  pool.rethrow();
}

}  // namespace nadir
