#pragma once

#include <algorithm>
#include <array>
#include <boost/mp11/algorithm.hpp>
#include <map>
#include <memory>
#include <optional>
#include <variant>
#include "radartrack/core/tracking/internal/checkpoint/column.h"
#include "radartrack/core/tracking/internal/support/schema.h"

namespace radartrack {

// Reads records from a tree of columns, which must outlive it. A field that has no column keeps its
// default, and a column that no Schema asks for is passed over.
class ColumnReader {
 public:
  static constexpr bool kReads = true;

  explicit ColumnReader(const Column& column) : name_(column.name), bytes_(column.bytes) {
    for (const Column& child : column.children) children_.emplace_back(child);
  }

  template <typename Record>
  void Read(Record& record) {
    next_ = 0;
    Schema<Record>::Fields(*this, record);
  }

  void operator()(std::string_view name, auto& value) {
    // Every record asks for the same fields, so only the first looks them up.
    if (next_ == fields_.size()) fields_.push_back(Find(name));
    if (ColumnReader* field = fields_[next_++]) field->Get(value);
  }

 private:
  ColumnReader* Find(std::string_view name) {
    const auto child = std::ranges::find(children_, name, &ColumnReader::name_);
    return child == children_.end() ? nullptr : &*child;
  }

  ColumnReader& Items() {
    if (children_.empty()) throw std::runtime_error("it lacks the items of " + std::string(name_));
    return children_.front();
  }

  template <typename Record>
  void Get(Record& record) {
    Read(record);
  }
  template <StoredAsNumber Number>
  void Get(Number& number) {
    number = bytes_.Next<Number>();
  }
  void Get(bool& flag) { flag = bytes_.Next<std::uint8_t>() != 0; }
  void Get(std::string& text) { text = bytes_.Take(bytes_.Next<std::uint32_t>()); }

  template <typename Item>
  void Get(std::vector<Item>& list) {
    list.resize(bytes_.Next<std::uint32_t>());
    for (Item& item : list) Items().Get(item);
  }

  template <typename Key, typename Item>
  void Get(std::map<Key, Item>& map) {
    std::vector<std::pair<Key, Item>> entries;
    Get(entries);
    map = {entries.begin(), entries.end()};
  }

  template <typename Item, std::size_t kSize>
  void Get(std::array<Item, kSize>& list) {
    const auto size = bytes_.Next<std::uint32_t>();
    if (size > kSize) throw std::runtime_error(std::string(name_) + " is too long");
    for (std::size_t i = 0; i < size; ++i) Items().Get(list[i]);
  }

  template <typename Item>
  void Get(std::optional<Item>& item) {
    item.reset();
    if (bytes_.Next<std::uint8_t>() != 0) Items().Get(item.emplace());
  }

  template <typename Item>
  void Get(std::unique_ptr<Item>& item) {
    item = bytes_.Next<std::uint8_t>() != 0 ? std::make_unique<Item>() : nullptr;
    if (item) Items().Get(*item);
  }

  template <typename... Kinds>
  void Get(std::variant<Kinds...>& value) {
    const std::size_t index = bytes_.Next<std::uint8_t>();
    if (index >= sizeof...(Kinds)) throw std::runtime_error(std::string(name_) + " is of no kind");
    boost::mp11::mp_with_index<sizeof...(Kinds)>(index, [&](auto kind) {
      auto& held = value.template emplace<kind>();
      if (ColumnReader* fields = Find(std::to_string(index))) fields->Get(held);
    });
  }

  std::string_view name_;
  ByteCursor bytes_;
  std::vector<ColumnReader> children_;
  std::vector<ColumnReader*> fields_;  // In the order that the Schema asks. Null, if missing.
  std::size_t next_ = 0;
};

}  // namespace radartrack
