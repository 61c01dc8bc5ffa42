#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <deque>
#include <functional>
#include <random>
#include <vector>

namespace softcard::bench {

template <class Work>
double microseconds_of(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::micro>(std::chrono::steady_clock::now() - start)
      .count();
}

struct Series {
  std::string name;
  std::function<void()> work;
  int repeats = 1;  // In each round.
  std::vector<double> times;

  double quantile(double share) const {
    std::vector<double> sorted = times;
    std::ranges::sort(sorted);
    return sorted[static_cast<std::size_t>(share * static_cast<double>(sorted.size() - 1))];
  }
  double median() const { return quantile(0.5); }

  void print(const std::string& remark = "") const {
    fmt::print("{:<40} median {:>9.1f} us   p99 {:>9.1f} us   {}\n", name, median(), quantile(0.99),
               remark);
  }
};

/// Series that take turns, so that whatever else the machine does falls on all of them.
class Contest {
 public:
  const Series& add(std::string name, int repeats, std::function<void()> work) {
    return all_.emplace_back(Series{std::move(name), std::move(work), repeats});
  }

  void run(int rounds) {
    std::vector<Series*> order;
    for (Series& series : all_) order.push_back(&series);
    for (std::mt19937 random(1111); rounds > 0; --rounds) {
      if (order.size() > 2) std::ranges::shuffle(order, random);
      for (Series* series : order) {
        for (int i = 0; i < series->repeats; ++i)
          series->times.push_back(microseconds_of(series->work));
      }
    }
  }

 private:
  std::deque<Series> all_;
};

inline std::string verdict(double value, const char* unit, double target) {
  return fmt::format("{:.3g} {} (target {:g}: {})", value, unit, target,
                     value <= target ? "met" : "MISSED");
}

}  // namespace softcard::bench
