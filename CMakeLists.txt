cmake_minimum_required(VERSION 3.25)
project(lcdqa VERSION 0.2.0 DESCRIPTION "Production test station for monochrome LCD modules" LANGUAGES C CXX)

include(GNUInstallDirs)
include(cmake/Toolchain.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)

foreach(folder common hal modules fixtures inspection db reports app data)
    add_subdirectory(${folder})
endforeach()

option(BUILD_TESTING "Build the tests and benchmarks" ON)
if(BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
endif()

add_subdirectory(packaging)
