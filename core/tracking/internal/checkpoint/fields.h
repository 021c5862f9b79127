#pragma once

#include <boost/preprocessor/seq/for_each.hpp>
#include <boost/preprocessor/stringize.hpp>
#include <boost/preprocessor/variadic/to_seq.hpp>
#include <string_view>

#include "radartrack/core/tracking/internal/support/schema.h"

namespace radartrack {

// The name of the column for a member, such as "frame" for `network_.frame` or for `frame_`.
consteval std::string_view ColumnName(std::string_view member) {
  member.remove_prefix(member.rfind('.') + 1);
  return member.substr(0, member.find_last_not_of('_') + 1);
}

}  // namespace radartrack

#define RADARTRACK_FIELD(unused, record, member) \
  field(ColumnName(BOOST_PP_STRINGIZE(member)), (record).member);

// Within a Schema, stores each of the record's members under its own name.
#define RADARTRACK_FIELDS(record, ...) \
  BOOST_PP_SEQ_FOR_EACH(RADARTRACK_FIELD, record, BOOST_PP_VARIADIC_TO_SEQ(__VA_ARGS__))

// The whole Schema of a type that needs no more than that.
#define RADARTRACK_SCHEMA(Type, ...)                                                         \
  template <>                                                                                \
  struct Schema<Type> {                                                                      \
    static void Fields(auto& field, auto& record) { RADARTRACK_FIELDS(record, __VA_ARGS__) } \
  }
