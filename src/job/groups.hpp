// Parameters with a value for each group of rows, as V[g].
#pragma once

#include "formula/read/formula.hpp"

namespace nadir {

/// The names in brackets after another name, which the model uses in no other way. So the S of
/// V[S]/(K+[S]) is none: it is a chemist's concentration.
Names group_indices(std::string_view model);

/// V for V[north], and any other name as it is.
std::string stem_of(const std::string& name);

/// Writes each V[g] as a sum over the groups of a parameter of its own, times 1 or 0.
class GroupedModel {
 public:
  GroupedModel(std::string_view model, const DataTable& data);

  [[nodiscard]] const std::string& text() const { return text_; }
  /// The names in `text` with each group's parameter called by its stem, once.
  [[nodiscard]] Names stems(const Names& names) const;

  struct Parameter {
    std::string in_text, shown;
    std::string index = {};  ///< Its column; empty if it is shared.
    std::size_t group = 0;
  };
  /// One for each group, or the name itself.
  [[nodiscard]] std::vector<Parameter> members(const std::string& stem) const;

 private:
  std::string text_;
  std::vector<Parameter> members_;
};

}  // namespace nadir
