# libFuzzer programs, which scripts/fuzz.sh builds and runs. They link the product's own libraries, so that no list of
# sources has to follow a file that moves.

option(LCDQA_FUZZ "Add the libFuzzer programs; needs clang" OFF)
if(NOT LCDQA_FUZZ)
    # Never built; it is here for the linter to find.
    add_library(lcdqa_fuzz_entry OBJECT EXCLUDE_FROM_ALL fuzz/libfuzzer/entry.cpp)
    target_compile_definitions(lcdqa_fuzz_entry PRIVATE FUZZ_TARGET=text)
    target_link_libraries(lcdqa_fuzz_entry PRIVATE lcdqa_common)
    return()
endif()

foreach(layer common hal modules fixtures inspection)
    target_compile_options(lcdqa_${layer} PRIVATE -O1 -fsanitize=fuzzer-no-link)
    target_compile_definitions(lcdqa_${layer} PUBLIC _GLIBCXX_ASSERTIONS)
endforeach()

# Each fuzz/NAME_target.cpp is the program fuzz_NAME, with the libraries whose headers it includes.
file(GLOB fuzz_targets CONFIGURE_DEPENDS fuzz/*_target.cpp)
foreach(source ${fuzz_targets})
    string(REGEX REPLACE ".*/(.*)_target.cpp" "\\1" name ${source})
    file(STRINGS ${source} layers REGEX "^#include \"(hal|modules|fixtures|inspection)/")
    list(TRANSFORM layers REPLACE "^#include \"([a-z]+)/.*" "lcdqa_\\1")
    add_executable(fuzz_${name} EXCLUDE_FROM_ALL ${source} fuzz/libfuzzer/entry.cpp)
    target_compile_definitions(fuzz_${name} PRIVATE FUZZ_TARGET=${name})
    target_compile_options(fuzz_${name} PRIVATE -O1 -fsanitize=fuzzer-no-link)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    target_link_libraries(fuzz_${name} PRIVATE ${layers} lcdqa_common PkgConfig::isal opencv_core)
    add_dependencies(fuzz_${name} lcdqa_data)
endforeach()
