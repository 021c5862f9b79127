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

// Swaps the rows and columns of a square of numbers.
inline std::array<TwoLanes, 2> Transposed(const std::array<TwoLanes, 2>& rows) {
  return {TwoLanes{rows[0][0], rows[1][0]}, TwoLanes{rows[0][1], rows[1][1]}};
}
inline std::array<FourLanes, 4> Transposed(const std::array<FourLanes, 4>& rows) {
  const FourLanes even_01 = __builtin_shufflevector(rows[0], rows[1], 0, 4, 2, 6);
  const FourLanes odd_01 = __builtin_shufflevector(rows[0], rows[1], 1, 5, 3, 7);
  const FourLanes even_23 = __builtin_shufflevector(rows[2], rows[3], 0, 4, 2, 6);
  const FourLanes odd_23 = __builtin_shufflevector(rows[2], rows[3], 1, 5, 3, 7);
  return {__builtin_shufflevector(even_01, even_23, 0, 1, 4, 5),
          __builtin_shufflevector(odd_01, odd_23, 0, 1, 4, 5),
          __builtin_shufflevector(even_01, even_23, 2, 3, 6, 7),
          __builtin_shufflevector(odd_01, odd_23, 2, 3, 6, 7)};
}

// Calls `visit` with the first of each run of as many fields as there are lanes. The last run may
// overlap the one before.
template <template <typename> typename Of, Lanes Real>
void ForEachRunOfFields(auto visit) {
  constexpr std::size_t kFields = std::tuple_size_v<FieldsOf<Of, Real>>;
#pragma GCC unroll 64
  for (std::size_t field = 0; field < kFields; field += kLaneCount<Real>)
    visit(Min(field, kFields - kLaneCount<Real>));
}

// Puts `item_of(lane)` in each lane.
template <template <typename> typename Of, Lanes Real>
Of<Real> Zip(auto item_of) {
  FieldsOf<Of, Real> fields;
  ForEachRunOfFields<Of, Real>([&](std::size_t field) {
    std::array<Real, kLaneCount<Real>> rows;
#pragma GCC unroll 4
    for (std::size_t lane = 0; lane < rows.size(); ++lane) {
      const Of<double>& item = item_of(lane);
      std::memcpy(&rows[lane], reinterpret_cast<const char*>(&item) + field * sizeof(double),
                  sizeof(Real));
    }
    rows = Transposed(rows);
#pragma GCC unroll 4
    for (std::size_t i = 0; i < rows.size(); ++i) fields[field + i] = rows[i];
  });
  return std::bit_cast<Of<Real>>(fields);
}

// Writes each lane to `item_in(lane)`.
template <template <typename> typename Of, Lanes Real>
void Unzip(const Of<Real>& zipped, auto item_in) {
  if constexpr (std::tuple_size_v<FieldsOf<Of, Real>> < kLaneCount<Real>) {
    const auto fields = std::bit_cast<FieldsOf<Of, Real>>(zipped);
    for (std::size_t lane = 0; lane < kLaneCount<Real>; ++lane) {
      FieldsOf<Of, double> item;
      for (std::size_t field = 0; field < item.size(); ++field) item[field] = fields[field][lane];
      item_in(lane) = std::bit_cast<Of<double>>(item);
    }
  } else {
    ForEachRunOfFields<Of, Real>([&](std::size_t field) {
      std::array<Real, kLaneCount<Real>> rows;
#pragma GCC unroll 4
      for (std::size_t i = 0; i < rows.size(); ++i) {
        std::memcpy(&rows[i], reinterpret_cast<const char*>(&zipped) + (field + i) * sizeof(Real),
                    sizeof(Real));
      }
      rows = Transposed(rows);
#pragma GCC unroll 4
      for (std::size_t lane = 0; lane < rows.size(); ++lane)
        std::memcpy(reinterpret_cast<char*>(&item_in(lane)) + field * sizeof(double), &rows[lane],
                    sizeof(Real));
    });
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
