# What the library links to, both when it is built and when it is found.
find_package(muparser 2.3.3 REQUIRED)
find_package(fmt REQUIRED)

if(NOT TARGET nadir::mpfi)
  find_path(MPFI_INCLUDE_DIR mpfi.h REQUIRED)
  find_library(MPFI_LIBRARY mpfi REQUIRED)
  find_library(MPFR_LIBRARY mpfr REQUIRED)
  find_library(GMP_LIBRARY gmp REQUIRED)
  add_library(nadir::mpfi INTERFACE IMPORTED GLOBAL)
  target_include_directories(nadir::mpfi INTERFACE ${MPFI_INCLUDE_DIR})
  target_link_libraries(nadir::mpfi INTERFACE ${MPFI_LIBRARY} ${MPFR_LIBRARY} ${GMP_LIBRARY})
endif()
