find_package(GSL REQUIRED)
find_package(nlohmann_json REQUIRED)

add_executable(kepler_gsl kepler_gsl.cpp)
nadir_configure(kepler_gsl)
target_link_libraries(kepler_gsl PRIVATE GSL::gsl)

add_executable(minima_boost minima_boost.cpp)
nadir_configure(minima_boost)
target_include_directories(minima_boost SYSTEM PRIVATE ${BOOST_MATH_INCLUDE_DIR})

add_executable(compiled_peers compiled_peers.cpp)
nadir_configure(compiled_peers)
target_link_libraries(compiled_peers PRIVATE nadir GSL::gsl nlohmann_json::nlohmann_json)
