#include "radartrack/clients/python/engine/native/track_columns.h"

#include <type_traits>
#include <utility>

#include "radartrack/core/formats/tracks/event_table.h"
#include "radartrack/core/formats/tracks/update_table.h"

namespace radartrack::engine {
namespace {

// Hands each cell to one of two functions, as a number or as text.
template <typename OnNumber, typename OnText>
struct Cells {
  void Number(const char* name, auto value, int /*decimals*/) { on_number(name, value); }
  void Count(const char* name, auto count) { on_number(name, count); }
  void Text(const char* name, std::string_view text) { on_text(name, text); }

  OnNumber on_number;
  OnText on_text;
};

void ForEachCell(const TrackUpdate& update, auto on_number, auto on_text) {
  Cells<decltype(on_number), decltype(on_text)> cells{on_number, on_text};
  ForEachUpdateColumn(update, cells);
}

void ForEachCell(const SceneEvent& event, auto on_number, auto on_text) {
  Cells<decltype(on_number), decltype(on_text)> cells{on_number, on_text};
  ForEachEventColumn(event, cells);
}

}  // namespace

template <typename Record>
RecordColumns<Record>::RecordColumns() {
  ForEachCell(
      Record{}, [&](auto...) { numbers_.emplace_back(); }, [&](auto...) { texts_.emplace_back(); });
  staged_.resize(kMostStagedRows * numbers_.size());
}

template <typename Record>
void RecordColumns<Record>::Reserve(std::size_t rows) {
  for (std::vector<double>& column : numbers_) ReserveLarge(column, rows);
  for (TextColumn& column : texts_) column.Reserve(rows);
}

template <typename Record>
[[gnu::flatten]] void RecordColumns<Record>::Add(const Record& record) {
  double* number = &staged_[staged_rows_ * numbers_.size()];
  TextColumn* column = texts_.data();
  ForEachCell(
      record, [&](const char*, auto value) { *number++ = OrNoValue(std::optional(value)); },
      [&](const char*, std::string_view text) { column++->Add(text); });
  if (++staged_rows_ == kMostStagedRows) Unstage();
}

template <typename Record>
void RecordColumns<Record>::Unstage() {
  for (std::size_t column = 0; column < numbers_.size(); ++column) {
    for (std::size_t row = 0; row < staged_rows_; ++row) {
      numbers_[column].push_back(staged_[row * numbers_.size() + column]);
    }
  }
  staged_rows_ = 0;
}

template <typename Record>
nb::dict RecordColumns<Record>::Take() {
  Unstage();
  RecordColumns taken = std::exchange(*this, {});
  nb::dict columns;
  auto numbers = taken.numbers_.begin();
  auto texts = taken.texts_.begin();
  ForEachCell(
      Record{},
      [&]<typename Value>(const char* name, Value) {
        columns[name] = std::is_integral_v<Value>
                            ? ToArray(std::vector<std::int64_t>(numbers->begin(), numbers->end()))
                            : ToArray(std::move(*numbers));
        ++numbers;
      },
      [&](const char* name, std::string_view) { columns[name] = std::move(*texts++).Take(); });
  return columns;
}

template class RecordColumns<TrackUpdate>;
template class RecordColumns<SceneEvent>;

}  // namespace radartrack::engine
