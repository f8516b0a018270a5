// To Eigen's types and back. Plain types keep its templates few, and so its compile time short.
#pragma once

#include <Eigen/Core>

#include "linear/matrix.hpp"

namespace nadir {

inline Eigen::Map<const Eigen::VectorXd> as_vector(const Vector& v) {
  return {v.data(), std::ssize(v)};
}

inline Vector plain(const Eigen::VectorXd& v) { return {v.data(), v.data() + v.size()}; }

inline Eigen::MatrixXd to_eigen(const Matrix& a) {
  return Eigen::Map<const Eigen::MatrixXd>(a.entries.data(), static_cast<Eigen::Index>(a.rows),
                                           static_cast<Eigen::Index>(a.columns));
}

inline Matrix from_eigen(const Eigen::MatrixXd& a) {
  Matrix copy(static_cast<std::size_t>(a.rows()), static_cast<std::size_t>(a.cols()));
  std::copy_n(a.data(), a.size(), copy.entries.begin());
  return copy;
}

}  // namespace nadir
