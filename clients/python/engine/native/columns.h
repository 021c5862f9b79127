#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <sys/mman.h>

#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>
#include "radartrack/core/formats/text/utf8.h"

// How tables cross to and from Python: as whole arrays, with NaN where there is no value.
namespace radartrack::engine {

namespace nb = nanobind;

inline constexpr double kNoValue = std::numeric_limits<double>::quiet_NaN();

using Numbers = nb::ndarray<const double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

double OrNoValue(const auto& value) { return value ? static_cast<double>(*value) : kNoValue; }

// Asks for huge pages, as NumPy does: faults on small ones would cost a fifth of a run.
template <typename Value>
void ReserveLarge(std::vector<Value>& values, std::size_t count) {
  values.reserve(count);
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kHugePageBytes = 2 << 20;
  void* start = values.data();
  std::size_t bytes = count * sizeof(Value);
  if (std::align(kHugePageBytes, kHugePageBytes, start, bytes))
    madvise(start, bytes, MADV_HUGEPAGE);
#endif
}

// A NumPy array that takes over `values`, with no copy.
template <typename Value>
nb::object ToArray(std::vector<Value>&& values) {
  auto* owned = new std::vector<Value>(std::move(values));
  const nb::capsule owner(
      owned, [](void* vector) noexcept { delete static_cast<std::vector<Value>*>(vector); });
  owned->reserve(1);  // Even an empty array needs an address.
  return nb::cast(
      nb::ndarray<nb::numpy, Value, nb::ndim<1>>(owned->data(), {owned->size()}, owner));
}

// A message may quote a path or a cut cell, which need not be UTF-8.
inline nb::object ToText(std::string_view text) {
  const std::string valid = ValidUtf8(text);
  return nb::str(valid.data(), valid.size());
}

inline nb::list ToTexts(const std::vector<std::string>& texts) {
  nb::list list;
  for (const std::string& text : texts) list.append(ToText(text));
  return list;
}

// Text that takes few values, as an index for each row into a list of them.
class TextColumn {
 public:
  void Add(std::string_view text) {
    if (text.empty()) return indices_.push_back(0);
    if (text != texts_[latest_]) {
      const auto [found, is_new] = index_of_.try_emplace(std::string(text), texts_.size());
      if (is_new) texts_.emplace_back(text);
      latest_ = found->second;
    }
    indices_.push_back(latest_);
  }

  void Reserve(std::size_t rows) { ReserveLarge(indices_, rows); }
  bool has_text() const { return texts_.size() > 1; }
  nb::object Take() && { return nb::make_tuple(ToArray(std::move(indices_)), ToTexts(texts_)); }

 private:
  std::vector<std::uint32_t> indices_;
  std::vector<std::string> texts_ = {""};
  std::unordered_map<std::string, std::uint32_t> index_of_;
  std::uint32_t latest_ = 0;
};

}  // namespace radartrack::engine
