// Where the estimates of an instance's roots come from. `Solve` returns per lane how many there
// are, counting a complex pair once, or zero. `Estimate` returns the lanes in which one is real.
#pragma once

#include "eigenproblem.h"

namespace eigenroots::EIGENROOTS_LANES {

// A regular template makes the value of its linear form at any root an eigenvalue of a matrix of
// order N, and the root a function of the eigenvector.
class ByTemplate {
 public:
  using Offline = prepared::Template;

  ByTemplate(const prepared::Family& family, const Offline& shape)
      : eigenproblem_(family, shape), reduction_(family, shape), shape_(shape) {}

  [[nodiscard]] bool ScalesVariables() const { return shape_.scales_variables; }

  Vec Solve(const Coefficients& coefficients, Mask wanted) {
    wanted &= reduction_.Run(coefficients);
    return eigenproblem_.Solve(reduction_, wanted);
  }

  Mask Estimate(int index, Cx* point) { return eigenproblem_.Estimate(index, point); }

 private:
  Eigenproblem eigenproblem_;
  Reduction reduction_;
  const Offline& shape_;
};

// src/prepared/stored-systems.ts says why N roots are all. The tracker fills the lanes with the
// paths of one instance.
class ByPaths {
 public:
  using Offline = prepared::StoredSystem;

  ByPaths(const prepared::Family& family, const Offline& stored)
      : family_(family), n_(family.variables), paths_(family, stored), ends_(family.roots * n_) {}

  // A scaled instance need not be a member of the family.
  static bool ScalesVariables() { return false; }

  Vec Solve(const Coefficients& coefficients, Mask wanted) {
    const std::vector<int>& starts = family_.term_starts;
    Vec counts{};
    for (int lane = 0; lane < kWidth; ++lane) {
      if (wanted[lane] == 0) continue;
      for (int i = 0; i < family_.equations; ++i) {
        for (int t = starts[i]; t < starts[i + 1]; ++t) {
          paths_.SetCoefficient(i, t - starts[i], coefficients.terms[t].value[lane]);
        }
      }
      const int count = paths_.Follow();
      for (std::size_t k = 0; k < count * n_; ++k) Set(ends_[k], lane, paths_.points()[k]);
      counts[lane] = count;
    }
    return counts;
  }

  Mask Estimate(int index, Cx* point) {
    Mask is_real = ~Mask{};
    for (std::size_t j = 0; j < n_; ++j) {
      point[j] = ends_[index * n_ + j];
      is_real &= point[j].im == 0;
    }
    return is_real;
  }

 private:
  const prepared::Family& family_;
  const std::size_t n_;
  prepared::Paths paths_;
  std::vector<Cx> ends_;
};

}  // namespace eigenroots::EIGENROOTS_LANES
