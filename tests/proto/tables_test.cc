// Holds the protobuf messages to the tables of plots and of track updates.

#include <gmock/gmock.h>

#include <set>

#include "radartrack/core/formats/tracks/update_table.h"
#include "radartrack/core/tracking/tables/plot_table.h"
#include "radartrack/proto/conversion.h"
#include "radartrack/tests/proto/full_update.h"

namespace radartrack {
namespace {

void AddFieldNames(const google::protobuf::Descriptor& message, std::set<std::string>& names) {
  for (int i = 0; i < message.field_count(); ++i) {
    const auto& field = *message.field(i);
    if (field.real_containing_oneof() != nullptr) {
      AddFieldNames(*field.message_type(), names);
    } else {
      names.insert(field.name());
    }
  }
}

template <typename Value>
void SetToOther(Value& value) {
  if constexpr (std::is_same_v<Value, std::string>) {
    value = "text";
  } else if constexpr (std::is_same_v<Value, TargetFlags>) {
    value.spi = true;
  } else if constexpr (requires { value.emplace(); }) {
    SetToOther(value.emplace());
  } else {
    value = static_cast<Value>(1);
  }
}

TEST(Tables, EachFieldOfAPlotIsInItsMessageAndCrossesTheWire) {
  std::set<std::string> in_table;
  for (const Plot& blank :
       {Plot{}, Plot{.position = CartesianPosition{}}, Plot{.position = GeodeticPosition{}}}) {
    ForEachPlotValue(blank, [&](const PlotFieldInfo& chosen, const auto&) {
      in_table.emplace(chosen.member);
      Plot plot = blank;
      ForEachPlotValue(plot, [&](const PlotFieldInfo& info, auto& value) {
        if (info.field == chosen.field) SetToOther(value);
      });
      ASSERT_NE(plot, blank);
      v1::IngestRequest request;
      ToProto(std::vector<Input>{plot}, *request.mutable_batch());
      EXPECT_THAT(FromProto(request.batch()), testing::ElementsAre(plot)) << chosen.member;
      EXPECT_THAT(ParseIngestRequest(request.SerializeAsString(), request),
                  testing::ElementsAre(plot))
          << chosen.member;
    });
  }
  std::set<std::string> in_message;
  AddFieldNames(*v1::Plot::descriptor(), in_message);
  EXPECT_EQ(in_message, in_table);
}

// Every column that JSON has, as one text.
struct AllColumns {
  void Number(std::string_view name, std::optional<double> value, int /*decimals*/) {
    Text(name, std::to_string(value.value_or(-1)));
  }
  void Count(std::string_view name, std::optional<std::uint64_t> count) { Number(name, count, 0); }
  void Boolean(std::string_view name, bool value) { Text(name, value ? "true" : "false"); }
  void Covariance(std::string_view name, const StateCovariance& covariance) {
    Number(name, covariance.upper_triangle[0], 0);
  }
  void Health(std::string_view name, const TrackHealth& health) { Count(name, health.hits); }
  void Text(std::string_view name, std::string_view value) { text.append(name).append(value); }

  std::string text;
};

std::string ColumnsOf(const v1::TrackUpdate& message) {
  AllColumns columns;
  ForEachUpdateColumn(FromProto(message), columns);
  return columns.text;
}

TEST(Tables, EachFieldOfAnUpdateReachesAColumn) {
  std::string bytes;
  AppendAsResponse(test::FullUpdate(), 1, bytes);
  v1::SubscribeResponse response;
  ASSERT_TRUE(response.ParseFromString(bytes));
  const v1::TrackUpdate& full = response.updates(0);
  std::vector<std::string> unwritten;
  for (int i = 0; i < v1::TrackUpdate::descriptor()->field_count(); ++i) {
    const auto* field = v1::TrackUpdate::descriptor()->field(i);
    v1::TrackUpdate without = full;
    v1::TrackUpdate::GetReflection()->ClearField(&without, field);
    if (ColumnsOf(without) == ColumnsOf(full)) unwritten.push_back(field->name());
  }
  // These two serve a subscription, and say nothing of the target.
  EXPECT_THAT(unwritten, testing::ElementsAre("sequence", "ever_confirmed"));
}

}  // namespace
}  // namespace radartrack
