#pragma once

#include <memory>

#include "evoterra/framework/detail/model.hpp"
#include "evoterra/framework/settings.hpp"

namespace evoterra::detail {

/// Declares the keys `problem`, `algorithm`, `islands` and `stop` of an experiment, and returns
/// the model that they describe, which is safe to share between threads. When the settings are
/// only being listed, it returns nothing.
std::shared_ptr<const Model> declare_case(Settings& experiment);

}  // namespace evoterra::detail
