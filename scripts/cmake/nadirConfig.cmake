include(${CMAKE_CURRENT_LIST_DIR}/nadirDependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/nadirTargets.cmake)
