// A function of one argument as the two libraries compute it.
#pragma once

// clang-format off
#include <cstdio>  // mpfr.h looks for it
#include <mpfr.h>
// clang-format on

namespace nadir {

using RoundedFunction = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);

/// How far the C library's value may be from the truth, in units of the last place. Each is about
/// twice the most that glibc's manual lists for such functions; a test holds them to MPFR.
enum class Ulps { exact = 0, few = 2, several = 10 };

struct Libm {
  double (*plain)(double);
  RoundedFunction rounded;
  Ulps error;
};

}  // namespace nadir
