cmake_minimum_required(VERSION 3.18)
project(eigenroots CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# cmake-js sets CMAKE_CXX_FLAGS, and CMake then ignores the environment's flags.
if(DEFINED ENV{CXXFLAGS})
  string(APPEND CMAKE_CXX_FLAGS " $ENV{CXXFLAGS}")
endif()

# Look again if the library was removed since the last build.
if(OPENBLAS_LIBRARY AND NOT EXISTS "${OPENBLAS_LIBRARY}")
  unset(OPENBLAS_LIBRARY CACHE)
endif()
# Fedora names its threaded build openblasp, and Homebrew keeps OpenBLAS off the default path.
find_library(OPENBLAS_LIBRARY NAMES openblasp openblas
             PATHS /opt/homebrew/opt/openblas/lib /usr/local/opt/openblas/lib
                   /home/linuxbrew/.linuxbrew/opt/openblas/lib)
if(NOT OPENBLAS_LIBRARY)
  # scripts/lib/addon.js looks for these words.
  message(FATAL_ERROR "OpenBLAS was not found. If it is installed, set CMAKE_PREFIX_PATH.")
endif()
find_package(Threads REQUIRED)

# native/binding.gyp reads the same list.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS native/sources.txt)
file(STRINGS native/sources.txt SOURCES)
list(TRANSFORM SOURCES PREPEND native/)

add_library(eigenroots SHARED ${SOURCES} ${CMAKE_JS_SRC})
set_target_properties(eigenroots PROPERTIES PREFIX "" SUFFIX ".node" CXX_VISIBILITY_PRESET hidden)

# Reading the headers is most of the work on a file, so each folder is compiled as one unit. Only in
# a unit named UnifiedSource does Clang's analyser look into the files that it includes.
set_target_properties(eigenroots PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
foreach(SOURCE ${SOURCES})
  # These compile the same headers once per instruction set.
  if(NOT SOURCE MATCHES "(baseline|avx2|avx512)\\.cc$")
    string(REGEX REPLACE "native/([^/]+)/.*" "UnifiedSource_\\1" UNIT ${SOURCE})
    set_source_files_properties(${SOURCE} PROPERTIES UNITY_GROUP ${UNIT})
  endif()
endforeach()
# GCC takes the included files for headers.
target_compile_options(eigenroots PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)

target_include_directories(eigenroots SYSTEM PRIVATE ${CMAKE_JS_INC})
target_compile_definitions(eigenroots PRIVATE NAPI_VERSION=8 NAPI_CPP_EXCEPTIONS
                                              NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS)
target_compile_options(eigenroots PRIVATE -Wall -Wextra -fno-math-errno)
target_link_libraries(eigenroots PRIVATE ${CMAKE_JS_LIB} ${OPENBLAS_LIBRARY} Threads::Threads)
if(NOT APPLE AND NOT WIN32)
  # Unloading OpenBLAS when a Worker ends would pull the code from under its threads.
  target_link_options(eigenroots PRIVATE -Wl,-z,nodelete)
endif()
