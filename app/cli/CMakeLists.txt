lcdqa_sources(sources)
add_executable(lcdqa ${sources})
target_link_libraries(lcdqa PRIVATE lcdqa_station CLI11::CLI11)
add_dependencies(lcdqa lcdqa_data lcdqa_plugins)
install(TARGETS lcdqa)

# The program writes its own man pages and completion, so that they cannot differ from --help. This is part of its
# own target, so that a tree in which only the programs were built can be installed.
set(packaging ${PROJECT_SOURCE_DIR}/packaging)
set_property(TARGET lcdqa APPEND PROPERTY LINK_DEPENDS ${packaging}/write_manual.sh ${packaging}/lcdqa-station.1)
add_custom_command(TARGET lcdqa POST_BUILD VERBATIM
    COMMAND sh ${packaging}/write_manual.sh $<TARGET_FILE:lcdqa> ${PROJECT_BINARY_DIR}/manual)
