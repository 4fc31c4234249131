cmake_minimum_required(VERSION 3.25)
project(fieldbench VERSION 0.1.0 LANGUAGES CXX)

option(BUILD_TESTING "Build the tests and benchmarks" ON)
option(CMAKE_UNITY_BUILD "Compile each folder as one file" ON)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
# GCC 12 reports -Wrestrict inside std::string for correct code (GCC bug 105329).
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
# It takes a .cpp file that a unity build includes for a header.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)

find_package(Boost 1.81 CONFIG REQUIRED)
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(pugixml REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(muparser REQUIRED IMPORTED_TARGET muparser)
find_library(PCAP pcap REQUIRED)
pkg_check_modules(re2 REQUIRED IMPORTED_TARGET re2)
pkg_check_modules(serialport REQUIRED IMPORTED_TARGET libserialport)

# The files of a folder are compiled as one, since most of a file's time goes into the headers that
# they share. Clang's analyser looks into included files only if the unit has this name.
function(unite_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS ARGN)
    get_filename_component(folder ${source} ABSOLUTE)
    get_filename_component(folder ${folder} DIRECTORY)
    get_filename_component(folder ${folder} NAME)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP UnifiedSource_${folder})
  endforeach()
endfunction()

# fieldbench_library(NAME SOURCES file... USES public-target... HIDES private-target...)
function(fieldbench_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;USES;HIDES")
  add_library(fieldbench_${name} STATIC ${arg_SOURCES})
  target_include_directories(fieldbench_${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(fieldbench_${name} PUBLIC ${arg_USES} PRIVATE ${arg_HIDES})
  unite_by_folder(fieldbench_${name} ${arg_SOURCES})
endfunction()

add_subdirectory(models)
add_subdirectory(simulators)
add_subdirectory(conformance)
add_subdirectory(harness)
add_subdirectory(harness/install)

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
