#pragma once

#include <bit>
#include <boost/endian/conversion.hpp>
#include <boost/integer.hpp>
#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace radartrack {

template <typename Type>
concept StoredAsNumber = std::is_arithmetic_v<Type> || std::is_enum_v<Type>;

template <StoredAsNumber Number>
using BitsOf = typename boost::uint_t<8 * sizeof(Number)>::exact;

// A checkpoint of format 2 is a tree of named columns. A column holds one field of all the records
// of a kind, so a name is stored once however many tracks there are.
//
//   A field of type    adds to `bytes`                      and has the children
//   number, enum       itself, little-endian
//   string             its length (32 bits), its bytes
//   record             nothing                              one for each of its fields
//   list               its length (32 bits)                 "item"
//   optional           whether it is set (8 bits)           "item"
//   variant            its alternative (8 bits)             "0", "1" and so on
struct Column {
  // Adds the child if it is not there. That invalidates references to the others.
  Column& Child(std::string_view child_name) {
    for (Column& child : children) {
      if (child.name == child_name) return child;
    }
    return children.emplace_back(Column{std::string(child_name)});
  }

  template <typename Number>
  void Append(Number number) {
    auto bits = std::bit_cast<BitsOf<Number>>(number);
    boost::endian::native_to_little_inplace(bits);
    bytes.append(reinterpret_cast<const char*>(&bits), sizeof(bits));
  }

  std::string name;
  std::string bytes;
  std::vector<Column> children;
};

// Reads bytes in order. It throws std::runtime_error at their end.
class ByteCursor {
 public:
  explicit ByteCursor(std::string_view bytes) : rest_(bytes) {}

  bool empty() const { return rest_.empty(); }

  std::string_view Take(std::size_t count) {
    if (count > rest_.size()) throw std::runtime_error("it ends too soon");
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return taken;
  }

  template <typename Number>
  Number Next() {
    BitsOf<Number> bits = 0;
    std::memcpy(&bits, Take(sizeof(bits)).data(), sizeof(bits));
    return std::bit_cast<Number>(boost::endian::little_to_native(bits));
  }

 private:
  std::string_view rest_;
};

}  // namespace radartrack
