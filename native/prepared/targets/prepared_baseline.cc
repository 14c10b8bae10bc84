// SSE2 on x86-64, and NEON on arm64.
#include "../online_kernels.h"

#define EIGENROOTS_LANES baseline
#define EIGENROOTS_WIDTH 2
#include "../solver.h"

void eigenroots::prepared::SolveWithBaseline(const Job& job) { baseline::SolveInstances(job); }

bool eigenroots::prepared::WriteCoefficients(const Family& family, const double* values,
                                             double* coefficients) {
  baseline::Coefficients computed(family);
  computed.SetParameters(0, values);
  const bool sound = computed.Compute(false)[0] != 0;
  for (int t = 0; t < family.term_starts[family.equations]; ++t) {
    coefficients[t] = computed.terms[t].value[0];
  }
  return sound;
}
