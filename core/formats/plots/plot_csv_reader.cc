#include <utility>

#include "radartrack/core/formats/openers.h"
#include "radartrack/core/formats/plots/plot_row_reader.h"
#include "radartrack/core/formats/text/csv_reader.h"

namespace radartrack {
namespace {

bool IsAnyUnit(std::string_view cell) {
  return FindUnit(Quantity::kTime, cell) || FindUnit(Quantity::kLength, cell) ||
         FindUnit(Quantity::kAngle, cell) || FindUnit(Quantity::kSpeed, cell);
}

// The column names, joined with the units if these stand in a row of their own below them.
std::vector<std::string> TakeNamesWithUnits(CsvReader& table) {
  std::vector<std::string> names = table.columns();
  const auto below = table.Peek(0);
  if (!below) return names;
  int units = 0;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::string& cell = (*below)[i];
    if (NumberReader::IsNumber(cell)) return table.columns();
    if (!IsAnyUnit(cell)) continue;
    ++units;
    if (const auto meaning = RecogniseColumn(names[i]); !meaning || meaning->unit == nullptr) {
      names[i] += " " + cell;
    }
  }
  if (units < 2) return table.columns();
  table.SkipLine();
  return names;
}

class PlotCsvLog final : public Log {
 public:
  PlotCsvLog(std::unique_ptr<ByteSource> source, const LogOptions& options, ReadReport& report)
      : table_(std::move(source), options.text, report,
               [&](auto cells) { return IsPlotHeader(cells, options.table.columns); }),
        rows_(options.date, table_.numbers(), report, options.table),
        rows_read_(report.Read(options.table.name_of_rows.empty() ? "CSV rows"
                                                                  : options.table.name_of_rows)) {
    const std::vector<std::string> names = TakeNamesWithUnits(table_);
    std::vector<ColumnChoice> choices = options.table.columns;
    for (ColumnChoice& choice : choices) {
      const auto column = choice.column.empty() ? std::nullopt : table_.Find(choice.column);
      if (column && names[*column] != table_.columns()[*column]) choice.column = names[*column];
    }
    PlotLayout layout = FindPlotLayout(
        {names, [this](std::size_t ahead) { return table_.Peek(ahead); }, table_.numbers()},
        choices, options.table);
    layout.names_guarded = true;
    for (const std::string& note : layout.notes) report.Warn(note);
    rows_.SetLayout(std::move(layout));
  }

  bool Next(Input& input) override {
    return rows_.Next(input, [&] { return ReadRow(input); });
  }

  std::string Description() const override { return "CSV"; }

  PlotFields Fields() const override {
    PlotFields fields;
    for (const PlotFieldInfo& info : kPlotFields) {
      if (rows_.layout()[info.field]) fields.Add(info.field);
    }
    if (rows_.layout().quirks.lacks_address) fields.Add(PlotField::kNonIcaoAddress);
    if (fields.Has(PlotField::kSac)) fields.Add(PlotField::kSensor);
    if (fields.Has(PlotField::kOwnX) || fields.Has(PlotField::kOwnLatitude)) {
      fields.Merge({PlotField::kHeading, PlotField::kOwnVx, PlotField::kOwnVy});
      if (fields.Has(PlotField::kX)) fields.Add(PlotField::kFromSensor);
    }
    return fields;
  }

 private:
  bool ReadRow(Input& input) {
    while (table_.Next()) {
      try {
        Plot* const plot = rows_.Read(table_.cells(), table_.line(), input);
        ++rows_read_;
        if (plot == nullptr) continue;
        plot->number = table_.row();
        return true;
      } catch (const BadRow& bad) {
        table_.Reject(bad.what());
      }
    }
    return false;
  }

  CsvReader table_;
  PlotRowReader rows_;
  std::uint64_t& rows_read_;
};

}  // namespace

std::unique_ptr<Log> OpenPlotCsv(std::unique_ptr<ByteSource> source, const LogOptions& options,
                                 ReadReport& report) {
  return std::make_unique<PlotCsvLog>(std::move(source), options, report);
}

}  // namespace radartrack
