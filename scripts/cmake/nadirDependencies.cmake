# What the library links to, both when it is built and when it is found.
find_package(muparser 2.3.3 REQUIRED)


if(NOT TARGET nadir::mpfi)
  find_path(MPFI_INCLUDE_DIR mpfi.h REQUIRED)
  foreach(name mpfi mpfr gmp)
    string(TOUPPER ${name}_LIBRARY variable)
    if(NADIR_STATIC_MPFR)
      find_library(${variable} lib${name}.a)
    endif()
    find_library(${variable} ${name} REQUIRED)
  endforeach()
  add_library(nadir::mpfi INTERFACE IMPORTED GLOBAL)
  target_include_directories(nadir::mpfi INTERFACE ${MPFI_INCLUDE_DIR})
  target_link_libraries(nadir::mpfi INTERFACE ${MPFI_LIBRARY} ${MPFR_LIBRARY} ${GMP_LIBRARY})
endif()
