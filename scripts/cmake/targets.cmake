# The sources of some folders under src/. A new file needs no entry anywhere.
function(nadir_sources result)
  set(all)
  foreach(folder IN LISTS ARGN)
    file(GLOB files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/${folder}/*.cpp)
    string(REPLACE "/" "_" group ${folder})
    set_source_files_properties(${files} PROPERTIES UNITY_GROUP ${group})
    list(APPEND all ${files})
  endforeach()
  set(${result} ${all} PARENT_SCOPE)
endfunction()

function(nadir_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/src)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF UNITY_BUILD ${NADIR_UNITY}
                                             UNITY_BUILD_MODE GROUP)
  # Fused multiply-add would make iterates differ from one processor to another.
  target_compile_options(${target} PRIVATE -ffp-contract=off -fno-math-errno -ffunction-sections
                         $<$<NOT:$<PLATFORM_ID:Darwin>>:-fno-semantic-interposition>
                         $<$<PLATFORM_ID:Darwin>:-D_REENTRANT>
                         -Wall -Wextra -Wpedantic -Wconversion -Wshadow
                         $<$<BOOL:${NADIR_WARNINGS_AS_ERRORS}>:-Werror>)
  # GCC 12 gives both of these falsely, inside std::string and std::variant.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict -Wno-maybe-uninitialized>)
endfunction()

# A build that names its own level, as the sanitizers' does, keeps it.
function(nadir_optimise_lightly target)
  if(CMAKE_CXX_FLAGS_RELEASE MATCHES "-O3")
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
  endif()
endfunction()

# Makes one string literal of the page that --plot writes, with its style and its scripts inside.
function(nadir_embed_page target)
  set(folder ${PROJECT_SOURCE_DIR}/src/plot/page)
  foreach(name page.html style.css drawing.js stepping.js)
    get_filename_component(part ${name} NAME_WE)
    file(READ ${folder}/${name} ${part})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${folder}/${name})
  endforeach()
  string(CONFIGURE "${page}" page @ONLY)
  file(CONFIGURE OUTPUT embedded/page_template.inc CONTENT "R\"page(@page@)page\"\n" @ONLY)
  target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded)
endfunction()
