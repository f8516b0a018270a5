#pragma once

#include <stdexcept>

namespace nadir {

/// A formula or an option that cannot be used. `what()` names the cause and the likely fix.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace nadir
