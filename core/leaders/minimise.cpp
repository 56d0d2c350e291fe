#include "core/leaders/minimise.h"

#include <lbfgs.h>

#include <algorithm>
#include <exception>
#include <memory>

namespace tl {
namespace {

struct Search {
  const SmoothFunction &function;
  std::size_t size = 0;
  /// An exception must not pass through the library's C code, so it waits here.
  std::exception_ptr failure = {};
};

double evaluate(void *instance, const double *position, double *gradient, int count, double /*step*/) {
  Search &search = *static_cast<Search *>(instance);
  std::fill_n(gradient, count, 0.0);
  try {
    return search.failure ? 0 : search.function({position, search.size}, {gradient, search.size});
  } catch (...) {
    search.failure = std::current_exception();
    return 0;
  }
}

} // namespace

void minimise(const SmoothFunction &function, std::span<double> position, int mostSteps) {
  // Where the library was built for vector instructions, it wants its own memory, in blocks of eight numbers.
  constexpr int kBlock = 8;
  const int count = (int(position.size()) + kBlock - 1) / kBlock * kBlock;
  const std::unique_ptr<double, decltype(&lbfgs_free)> padded(lbfgs_malloc(count), lbfgs_free);
  if (!padded)
    throw std::bad_alloc();
  std::fill_n(padded.get(), count, 0.0);
  std::ranges::copy(position, padded.get());

  lbfgs_parameter_t settings;
  lbfgs_parameter_init(&settings);
  settings.max_iterations = mostSteps;
  // The search ends when ten steps have gained less than a thousandth.
  settings.past = 10;
  settings.delta = 1e-3;
  // This line search needs the fewest values, and copes with a function that has kinks.
  settings.linesearch = LBFGS_LINESEARCH_BACKTRACKING_WOLFE;
  Search search{.function = function, .size = position.size()};
  // However the search ends, it leaves the best position that it has found, so its status does not matter.
  lbfgs(count, padded.get(), nullptr, evaluate, nullptr, &search, &settings);
  if (search.failure)
    std::rethrow_exception(search.failure);
  std::copy_n(padded.get(), position.size(), position.begin());
}

} // namespace tl
