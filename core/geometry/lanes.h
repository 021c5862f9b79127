#pragma once

// Arithmetic on several numbers at once.
//
// A formula that is a template on `Real` serves one double, or lanes of them. Lanes take the usual
// operators, and `?:` in place of `if`. Each lane is rounded exactly as a double would be, so the
// result does not depend on how many lanes the processor has.

#include <array>
#include <bit>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstring>
#include <type_traits>
#include <utility>

namespace radartrack {

// Every x86-64 and arm64 processor has two lanes. Four need AVX2.
using TwoLanes [[gnu::vector_size(16)]] = double;
using FourLanes [[gnu::vector_size(32)]] = double;

template <typename Real>
concept Lanes = std::same_as<Real, TwoLanes> || std::same_as<Real, FourLanes>;
template <typename Real>
concept Scalar = std::is_arithmetic_v<Real> || Lanes<Real>;

template <typename Real>
inline constexpr std::size_t kLaneCount = sizeof(Real) / sizeof(double);

// The lanes `value_of(0)`, `value_of(1)` and so on.
template <Lanes Real>
Real FromLanes(auto value_of) {
  return [&]<std::size_t... kLane>(std::index_sequence<kLane...>) {
    return Real{value_of(kLane)...};
  }(std::make_index_sequence<kLaneCount<Real>>());
}

// `value` in every lane.
template <typename Real>
constexpr Real Uniform(double value) {
  return value - Real{};
}

constexpr double Square(double value) { return value * value; }
constexpr auto Square(Lanes auto value) { return value * value; }

inline double Sqrt(double value) { return std::sqrt(value); }
template <Lanes Real>
Real Sqrt(Real value) {
  for (std::size_t lane = 0; lane < kLaneCount<Real>; ++lane) value[lane] = std::sqrt(value[lane]);
  return value;
}

constexpr auto Min(Scalar auto a, Scalar auto b) { return b < a ? b : a; }
constexpr auto Max(Scalar auto a, Scalar auto b) { return a < b ? b : a; }

// Whether a comparison holds in some lane.
constexpr bool Any(bool holds) { return holds; }
bool Any(auto holds) {
  auto any = holds[0];
  for (std::size_t lane = 1; lane < sizeof(holds) / sizeof(any); ++lane) any |= holds[lane];
  return any != 0;
}

// An `Of<Real>` that is made of nothing but Reals, as an array. Zip and Unzip take only such types.
template <template <typename> typename Of, typename Real>
using FieldsOf = std::array<Real, sizeof(Of<double>) / sizeof(double)>;

// Puts `item_of(lane)` in each lane.
template <template <typename> typename Of, Lanes Real>
Of<Real> Zip(auto item_of) {
  FieldsOf<Of, Real> fields;
#pragma GCC unroll 64
  for (std::size_t field = 0; field < fields.size(); ++field) {
    fields[field] = FromLanes<Real>([&](std::size_t lane) {
      const Of<double>& item = item_of(lane);
      double value = 0;
      std::memcpy(&value, reinterpret_cast<const char*>(&item) + field * sizeof(value),
                  sizeof(value));
      return value;
    });
  }
  return std::bit_cast<Of<Real>>(fields);
}

// Writes each lane to `items[lane]`.
template <template <typename> typename Of, Lanes Real>
void Unzip(const Of<Real>& zipped, Of<double>* items) {
#pragma GCC unroll 64
  for (std::size_t field = 0; field < sizeof(zipped) / sizeof(Real); ++field) {
    Real lanes;
    std::memcpy(&lanes, reinterpret_cast<const char*>(&zipped) + field * sizeof(lanes),
                sizeof(lanes));
    for (std::size_t lane = 0; lane < kLaneCount<Real>; ++lane) {
      const double value = lanes[lane];
      std::memcpy(reinterpret_cast<char*>(items + lane) + field * sizeof(value), &value,
                  sizeof(value));
    }
  }
}

// Calls `work<Real>()` with the widest lanes that this processor has. All that `work` calls is
// inlined, and so compiled for those lanes. Clang does not promise that, and keeps to two.
[[gnu::flatten]] void InTwoLanes(auto work) { work.template operator()<TwoLanes>(); }
#if defined(__x86_64__) && !defined(__clang__)
[[gnu::flatten, gnu::target("avx2")]] void InFourLanes(auto work) {
  work.template operator()<FourLanes>();
}
void InWidestLanes(auto work) {
  __builtin_cpu_supports("avx2") ? InFourLanes(work) : InTwoLanes(work);
}
#else
void InWidestLanes(auto work) { InTwoLanes(work); }
#endif

}  // namespace radartrack
