#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace radartrack {

// How to read a date such as 01/02/2024. If unstated, only dates that have one reading are taken.
enum class DateOrder : std::uint8_t { kUnstated, kDayFirst, kMonthFirst };

// 2024-02-01, 2024/02/01, 20240201, 01.02.2024 or 01/02/2024.
std::optional<std::chrono::sys_days> ParseDate(std::string_view text,
                                               DateOrder order = DateOrder::kUnstated);

// Seconds from midnight UTC of 08:15:02, 08:15:02.25, 08:15:02:250, 8:15:02 PM or 08:15:02+01:00.
std::optional<double> ParseTimeOfDay(std::string_view text);

// The Unix time of a date and a time of day, joined by a T or a space. With no zone it is UTC.
std::optional<double> ParseDateTime(std::string_view text, DateOrder order = DateOrder::kUnstated);

double UnixTime(std::chrono::sys_days date);

// Whether a time is so large that it counts from 1970, not from a midnight or a log's start.
bool IsUnixTime(double time_s);

// `time_of_day_s` moved by whole days to lie nearest to `near_s`.
double OnNearestDay(double time_of_day_s, double near_s);

// A Unix time to the millisecond, as in "2024-02-01T08:15:02.250Z".
std::string IsoTime(double time_s);

// For people: "2024-02-01 08:15:02 UTC" for a Unix time, else as a clock shows it, "08:15:02".
std::string DescribeTime(double time_s);

}  // namespace radartrack
