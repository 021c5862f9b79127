// Plots from Python's arrays.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "radartrack/clients/python/engine/native/bindings.h"
#include "radartrack/clients/python/engine/native/inputs.h"
#include "radartrack/clients/python/engine/native/plot_columns.h"
#include "radartrack/core/formats/plots/row_order.h"
#include "radartrack/proto/conversion.h"

namespace radartrack::engine {
namespace {

// One row of the columns. A column of one value stands for every row.
class ArrayRow {
 public:
  using Columns = std::array<std::vector<double>, kPlotColumnCount>;

  ArrayRow(const Columns& columns, std::size_t row) : columns_(columns), row_(row) {}

  std::optional<double> operator[](std::size_t column) const {
    const std::vector<double>& values = columns_[column];
    if (values.empty()) return std::nullopt;
    const double value = values[values.size() == 1 ? 0 : row_];
    return std::isnan(value) ? std::nullopt : std::optional(value);
  }

  // Each of these reads a column's cell into a member of that type.
  void Read(std::size_t column, const PlotFieldInfo& /*info*/, double& value) const {
    value = (*this)[column].value_or(kNoValue);
  }
  void Read(std::size_t column, const PlotFieldInfo& /*info*/, std::optional<double>& value) const {
    value = (*this)[column];
  }
  template <std::integral Code>
  void Read(std::size_t column, const PlotFieldInfo& info, std::optional<Code>& code) const {
    constexpr double kMostExact = (1ULL << 53) - 1;
    code = Count(column, info, std::min(info.bounds.high, kMostExact));
  }
  void Read(std::size_t column, const PlotFieldInfo& info, bool& flag) const {
    flag = Count(column, info, 1) == 1;
  }
  void Read(std::size_t column, const PlotFieldInfo& info, PlotSource& source) const {
    source = static_cast<PlotSource>(
        Count(column, info, static_cast<int>(PlotSource::kSystemTrack)).value_or(0));
  }

  // The kind of position that the row has, with no values yet.
  decltype(Plot::position) Position() const {
    using enum PlotField;
    const auto has = [&](PlotField a, PlotField b) {
      return (*this)[ColumnOf(a)] && (*this)[ColumnOf(b)];
    };
    if (has(kRange, kAzimuth)) return PolarPosition{};
    if (has(kX, kY)) return CartesianPosition{};
    if (has(kLatitude, kLongitude)) return GeodeticPosition{};
    throw RowError(row_,
                   "a plot needs numbers for range_m and azimuth_deg, or x_m and y_m, or "
                   "latitude_deg and longitude_deg");
  }

 private:
  std::optional<std::uint64_t> Count(std::size_t column, const PlotFieldInfo& info,
                                     std::uint64_t most) const {
    const std::optional<double> value = (*this)[column];
    if (value && (*value < 0 || *value > most || *value != std::floor(*value))) {
      throw RowError(row_, fmt::format("{} is {}, but must be a whole number from 0 to {}",
                                       info.member, *value, most));
    }
    return value;
  }

  const Columns& columns_;
  std::size_t row_;
};

class ArrayInputs final : public Inputs {
 public:
  explicit ArrayInputs(std::size_t rows) : rows_(rows) {}

  // It copies them, since the caller may change its arrays while the GIL is released, or later.
  void SetColumn(const std::string& column, const Numbers& values, std::vector<std::string> texts) {
    const auto known = std::ranges::find(PlotColumns(), column, &PlotColumn::name);
    if (known == PlotColumns().end()) throw std::out_of_range(column);
    const std::size_t index = known->index;
    if (values.size() != 1 && values.size() != rows_) throw std::length_error(column);
    ReserveLarge(columns_.at(index), values.size());
    columns_.at(index).assign(values.data(), values.data() + values.size());
    texts_.at(index) = std::move(texts);
  }

  // `message` is a serialised v1::PlotBatch that holds one event.
  void SetEvent(std::size_t row, const nb::bytes& message) {
    v1::PlotBatch batch;
    if (!batch.ParseFromArray(message.data(), message.size())) throw RowError(row, "is unreadable");
    events_[row] = FromProto(batch).at(0);
  }

  // Sorts the rows by time if the command would. Returns how they were ordered, or empty.
  std::string SortIfNeeded() {
    OrderJudge judge;
    Input scratch;
    for (std::size_t row = 0; row < rows_; ++row) {
      try {
        if (!judge.Add(std::get<Plot>(At(row, scratch)))) break;
      } catch (const RowError&) {
        // It is reported when its turn comes.
      }
    }
    const std::string_view verdict = judge.Verdict();
    if (verdict.empty()) return "";
    order_.resize(rows_);
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::stable_sort(order_, {}, [this](std::size_t row) {
      return ArrayRow(columns_, row)[ColumnOf(PlotField::kTime)].value_or(HUGE_VAL);
    });
    return std::string(verdict);
  }

  std::size_t size() const override { return rows_; }
  std::uint64_t RowOf(std::size_t index) const override {
    return order_.empty() ? index : order_[index];
  }

  [[gnu::flatten]] const Input& At(std::size_t index, Input& scratch) const override {
    index = RowOf(index);
    if (const auto event = events_.find(index); event != events_.end()) return event->second;
    const ArrayRow row(columns_, index);
    Plot& plot = std::get<Plot>(scratch);
    plot.position = row.Position();
    ForEachPlotCell(plot, [&]<typename Value>(std::size_t column, const auto& info, Value& value) {
      if constexpr (!std::is_same_v<Value, std::string>) {
        row.Read(column, info, value);
      } else if (const auto text = row[column]) {
        value = texts_[column].at(*text);
      }
    });
    if (!order_.empty() && !plot.number) plot.number = index;
    return scratch;
  }

 private:
  std::size_t rows_;
  ArrayRow::Columns columns_;
  std::array<std::vector<std::string>, kPlotColumnCount> texts_;  // What a text column indexes.
  std::map<std::size_t, Input> events_;
  std::vector<std::size_t> order_;  // The rows in order of time, if they had to be sorted.
};

// The distinct values of a list, and each item's index among them. Every NaN is None.
nb::tuple Factorise(const nb::list& items) {
  std::vector<double> indices;
  indices.reserve(items.size());
  nb::dict index_of;
  nb::list distinct;
  for (nb::handle item : items) {
    if (PyFloat_Check(item.ptr()) && std::isnan(PyFloat_AsDouble(item.ptr()))) item = Py_None;
    PyObject* known = PyDict_GetItemWithError(index_of.ptr(), item.ptr());
    if (known == nullptr && PyErr_Occurred() != nullptr) throw nb::python_error();
    indices.push_back(known != nullptr ? PyLong_AsSize_t(known) : distinct.size());
    if (known != nullptr) continue;
    index_of[item] = distinct.size();
    distinct.append(item);
  }
  return nb::make_tuple(ToArray(std::move(indices)), distinct);
}

}  // namespace

void BindArrayInputs(nb::module_& module) {
  nb::dict is_text;
  for (const PlotColumn& column : PlotColumns()) is_text[column.name.c_str()] = column.is_text;
  module.attr("PLOT_COLUMNS") = is_text;
  module.def("factorise", Factorise);
  nb::class_<ArrayInputs, Inputs>(module, "ArrayInputs")
      .def(nb::init<std::size_t>())
      .def("set_column", &ArrayInputs::SetColumn)
      .def("sort_if_needed", &ArrayInputs::SortIfNeeded)
      .def("set_event", &ArrayInputs::SetEvent);
}

}  // namespace radartrack::engine
