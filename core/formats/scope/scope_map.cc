#include "radartrack/core/formats/scope/scope_map.h"

#include <fmt/format.h>

#include <cmath>
#include <iterator>
#include <nlohmann/json.hpp>
#include <span>
#include <utility>

#include "radartrack/core/formats/bytes/byte_source.h"
#include "radartrack/core/formats/input_reader.h"
#include "radartrack/core/formats/text/encoding.h"
#include "radartrack/core/formats/text/json_object.h"
#include "radartrack/core/formats/text/wording.h"

namespace radartrack {
namespace {

constexpr int kMaxMapNesting = 8;
constexpr double kMaxMapCoordinate = 1e8;  // As for a plot.

// Writes each geometry as [kind, name, [x, y, x, y, ...], ...], with one list for each part.
class MapShapes {
 public:
  using Json = nlohmann::json;

  void AddObject(const Json& object, std::string name, int depth) {
    if (depth > kMaxMapNesting) Refuse("its collections are nested too deeply");
    const std::string type = Member(object, "type", Json::value_t::string);
    if (type == "FeatureCollection") {
      for (const Json& feature : Member(object, "features", Json::value_t::array)) {
        ++feature_;
        AddObject(feature, "", depth + 1);
      }
    } else if (type == "Feature") {
      // A feature may have no place.
      if (object.contains("geometry") && object["geometry"].is_null()) return;
      AddObject(Member(object, "geometry", Json::value_t::object), NameOf(object), depth + 1);
    } else if (type == "GeometryCollection") {
      for (const Json& part : Member(object, "geometries", Json::value_t::array)) {
        AddObject(part, std::exchange(name, {}), depth + 1);
      }
    } else {
      AddGeometry(type, object, name);
    }
  }

  ScopeMap Finish() && {
    if (json_.empty()) throw FormatError("it has no point, line or polygon to draw");
    json_.back() = ']';
    return {"[" + json_, extent_};
  }

 private:
  [[noreturn]] void Refuse(std::string_view cause) const {
    throw FormatError(feature_ > 0 ? fmt::format("feature {}: {}", feature_, cause)
                                   : std::string(cause));
  }

  const Json& Member(const Json& object, const char* key, Json::value_t type) const {
    const auto found = object.find(key);
    if (found == object.end() || found->type() != type) {
      Refuse(fmt::format("GeoJSON needs the {} \"{}\" here", Json(type).type_name(), key));
    }
    return *found;
  }

  static std::string NameOf(const Json& feature) {
    const auto properties = feature.find("properties");
    if (properties == feature.end()) return {};
    for (const char* key : {"name", "Name", "NAME", "title", "label", "ref"}) {
      const auto name = properties->find(key);
      if (name == properties->end()) continue;
      if (name->is_string()) return *name;
      if (name->is_number()) return name->dump();
    }
    return {};
  }

  void AddGeometry(std::string_view type, const Json& geometry, const std::string& name) {
    const bool multiple = type.starts_with("Multi");
    const std::string_view kind = type.substr(multiple ? 5 : 0);
    if (kind != "Point" && kind != "LineString" && kind != "Polygon") {
      Refuse(fmt::format("{} is not a type of GeoJSON", Quoted(type)));
    }
    const Json& coordinates = Member(geometry, "coordinates", Json::value_t::array);
    std::string parts;
    if (kind == "Point" && !coordinates.empty()) {
      multiple ? AddPart(coordinates, parts) : AddPart(std::span(&coordinates, 1), parts);
    } else {
      AddParts(coordinates, (kind == "Polygon" ? 1 : 0) + (multiple ? 1 : 0), parts);
    }
    if (parts.empty()) return;
    json_ += fmt::format("[\"{}\",", kind);
    AppendJsonString(name, json_);
    json_ += parts + "],";
  }

  // `depth` is how many lists lie around each list of positions.
  void AddParts(const Json& list, int depth, std::string& parts) {
    if (!list.is_array()) Refuse("its coordinates are not nested as its type requires");
    if (depth == 0) return AddPart(list, parts);
    for (const Json& inner : list) AddParts(inner, depth - 1, parts);
  }

  void AddPart(const auto& positions, std::string& parts) {
    if (positions.empty()) return;
    parts += ",[";
    for (const Json& position : positions) {
      if (!position.is_array() || position.size() < 2) Refuse("a position must be [x, y]");
      const Vector2 point{Coordinate(position[0]), Coordinate(position[1])};
      extent_.Add(point);
      fmt::format_to(std::back_inserter(parts), "{},{},", point.x, point.y);
    }
    parts.back() = ']';
  }

  // To a centimetre, if it is in degrees.
  double Coordinate(const Json& value) const {
    if (!value.is_number()) {
      Refuse(fmt::format("a coordinate must be a number, and this {} is not", value.type_name()));
    }
    const double number = value;
    if (std::abs(number) > kMaxMapCoordinate) {
      Refuse(fmt::format("the coordinate {} is beyond {}", number, kMaxMapCoordinate));
    }
    return std::round(number * 1e7) / 1e7;
  }

  std::string json_;
  Extent extent_;
  std::size_t feature_ = 0;  // From 1.
};

}  // namespace

ScopeMap ParseScopeMap(std::string_view geojson) {
  if (geojson.size() > kMaxMapBytes) {
    throw FormatError(
        fmt::format("a map may have at most {} MiB. Cut it to the area of the "
                    "scene, or simplify its lines",
                    kMaxMapBytes >> 20));
  }
  MapShapes shapes;
  try {
    shapes.AddObject(nlohmann::json::parse(geojson), "", 0);
  } catch (const nlohmann::json::exception& error) {
    // The library's message has a tag before it, and may have any amount of the input after it.
    std::string_view cause = error.what();
    cause = cause.substr(0, cause.find("; last read")).substr(cause.find(' ') + 1, 200);
    throw FormatError(fmt::format("it is not GeoJSON in UTF-8: {}", cause));
  }
  return std::move(shapes).Finish();
}

ScopeMap ReadScopeMap(const std::string& path) {
  try {
    const auto text = DecodeText(std::make_unique<FileSource>(path), "");
    return ParseScopeMap(text->Peek(kMaxMapBytes + 1));
  } catch (const FormatError& error) {
    throw FormatError(fmt::format("{}: {}", path, error.what()));
  }
}

std::string DescribeMisfit(const ScopeMap& map, const Extent& traffic_m,
                           const Extent& traffic_deg) {
  // A map that is this much smaller than the traffic is a speck on the screen.
  constexpr double kSpeck = 0.01;
  const Extent& own = map.extent;
  if (own.empty() || traffic_m.empty()) return {};
  const bool could_be_degrees =
      std::max(-own.low.x, own.high.x) <= 360 && std::max(-own.low.y, own.high.y) <= 90.001;
  const bool in_degrees = could_be_degrees && !traffic_deg.empty();
  const Extent& traffic = in_degrees ? traffic_deg : traffic_m;
  const double reach = std::max(traffic.span(), own.span());
  const auto is_near = [&](double east) {
    return own.low.x + east <= traffic.high.x + reach &&
           own.high.x + east >= traffic.low.x - reach && own.low.y <= traffic.high.y + reach &&
           own.high.y >= traffic.low.y - reach;
  };
  const bool near = is_near(0) || (in_degrees && (is_near(360) || is_near(-360)));
  if (could_be_degrees && !in_degrees &&
      (!near || (own.span() > 0 && own.span() < kSpeck * traffic.span()))) {
    return "the map was read in metres, since the tracks are not placed on the Earth. If it is in "
           "degrees, give the sensor its latitude_deg and longitude_deg";
  }
  if (near) return {};
  return fmt::format(
      "the map lies around {:.6g}, {:.6g} and the tracks around {:.6g}, {:.6g}, in {}",
      (own.low.x + own.high.x) / 2, (own.low.y + own.high.y) / 2,
      (traffic.low.x + traffic.high.x) / 2, (traffic.low.y + traffic.high.y) / 2,
      in_degrees ? "longitude and latitude" : "metres east and north");
}

}  // namespace radartrack
