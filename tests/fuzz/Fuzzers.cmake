# libFuzzer programs, which scripts/fuzz.sh builds and runs. Each compiles only the sources that its parser needs.

option(LCDQA_FUZZ "Add the libFuzzer programs; needs clang" OFF)
if(NOT LCDQA_FUZZ)
    # Never built; it is here for the linter to find.
    add_library(lcdqa_fuzz_entry OBJECT EXCLUDE_FROM_ALL fuzz/libfuzzer/entry.cpp)
    target_compile_definitions(lcdqa_fuzz_entry PRIVATE FUZZ_TARGET=text)
    target_link_libraries(lcdqa_fuzz_entry PRIVATE lcdqa_common)
    return()
endif()

# The sources that the patterns after `name` match, with coverage. A program keeps only what its parser reaches.
function(lcdqa_fuzzed_library name)
    list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/)
    file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
    add_library(${name} STATIC EXCLUDE_FROM_ALL ${sources})
    target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR})
    target_compile_options(${name} PUBLIC -O1 -fsanitize=fuzzer-no-link -ffunction-sections -fdata-sections)
    target_compile_definitions(${name} PUBLIC _GLIBCXX_ASSERTIONS)
    target_link_libraries(${name} PUBLIC
        fmt::fmt PkgConfig::toml PkgConfig::isal PkgConfig::jpeg PkgConfig::sodium opencv_core opencv_imgproc
        nlohmann_json::nlohmann_json)
endfunction()

lcdqa_fuzzed_library(fuzzed_common common/*.cpp common/image/*.cpp common/text/*.cpp)
target_compile_definitions(fuzzed_common PRIVATE LCDQA_VERSION="${PROJECT_VERSION}")
lcdqa_fuzzed_library(fuzzed_modules modules/*.cpp modules/file/*.cpp)

# lcdqa_fuzzer(NAME [WITH_MODULES] PATTERN...) makes fuzz_NAME.
function(lcdqa_fuzzer name)
    cmake_parse_arguments(fuzzer WITH_MODULES "" "" ${ARGN})
    lcdqa_fuzzed_library(fuzzed_${name}_parser tests/fuzz/${name}_target.cpp ${fuzzer_UNPARSED_ARGUMENTS})
    add_executable(fuzz_${name} EXCLUDE_FROM_ALL fuzz/libfuzzer/entry.cpp)
    target_compile_definitions(fuzz_${name} PRIVATE FUZZ_TARGET=${name})
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer LINKER:--gc-sections)
    target_link_libraries(fuzz_${name} PRIVATE
        fuzzed_${name}_parser $<$<BOOL:${fuzzer_WITH_MODULES}>:fuzzed_modules> fuzzed_common)
    add_dependencies(fuzz_${name} lcdqa_data)
endfunction()

lcdqa_fuzzer(capture WITH_MODULES inspection/vision/capture/index.cpp)
lcdqa_fuzzer(faults WITH_MODULES fixtures/virtual/fault*.cpp fixtures/virtual/optics/*.cpp)
lcdqa_fuzzer(png)
lcdqa_fuzzer(reference WITH_MODULES inspection/vision/golden/reference_file.cpp)
lcdqa_fuzzer(scanner hal/instruments/barcode.cpp)
lcdqa_fuzzer(scpi hal/instruments/scpi_reply.cpp)
lcdqa_fuzzer(table)
lcdqa_fuzzer(text)
