#include "radartrack/clients/python/engine/native/bindings.h"
#include "radartrack/clients/python/engine/native/inputs.h"
#include "radartrack/server/storage/recording/database.h"

namespace radartrack::engine {
namespace {

void Raise(const char* type, const std::exception& error, std::optional<std::uint64_t> row = {}) {
  const nb::object error_type = nb::module_::import_("radartrack_engine._errors").attr(type);
  const nb::object raised = error_type(ToText(error.what()));
  if (row) raised.attr("row") = *row;
  PyErr_SetObject(error_type.ptr(), raised.ptr());
}

void Translate(const std::exception_ptr& thrown, void*) {
  try {
    std::rethrow_exception(thrown);
  } catch (const RowError& error) {
    Raise("PlotError", error, error.row());
  } catch (const FormatError& error) {
    Raise("FormatError", error);
  } catch (const recording::StorageError& error) {
    Raise("FormatError", error);
  }
}

}  // namespace
}  // namespace radartrack::engine

NB_MODULE(_native, module) {  // NOLINT(performance-unnecessary-value-param): nanobind's signature.
  using namespace radartrack::engine;
  nb::register_exception_translator(Translate);
  nb::class_<Inputs>(module, "Inputs").def("__len__", &Inputs::size);
  BindArrayInputs(module);
  BindStoredInputs(module);
  BindTracking(module);
  BindEvaluation(module);
  BindFilters(module);
}
