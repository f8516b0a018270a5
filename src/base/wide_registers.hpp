#pragma once

namespace nadir {

/// Runs `work`, and all that it calls inline, with AVX2 where the processor has it. Without fused
/// products, it rounds alike either way.
template <class Work>
void in_wide_registers(Work work) {
#ifdef __x86_64__
  const auto wide = [&]() __attribute__((target("avx2"), flatten)) { work(); };
  if (__builtin_cpu_supports("avx2")) return wide();
#endif
  work();
}

}  // namespace nadir
