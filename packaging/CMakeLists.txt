# What is installed beside the programs, plug-ins and data, and the Debian package.

# app/cli writes these whenever it links lcdqa.
set(manual ${PROJECT_BINARY_DIR}/manual)
install(DIRECTORY ${manual}/man1 TYPE MAN)
install(FILES ${manual}/lcdqa DESTINATION share/bash-completion/completions)

install(FILES lcdqa-station.desktop DESTINATION share/applications)
install(FILES lcdqa.svg DESTINATION share/icons/hicolor/scalable/apps)
install(FILES 60-lcdqa.rules DESTINATION lib/udev/rules.d)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC)
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)

set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_PACKAGE_CONTACT "The lcdqa project" CACHE STRING "The package's maintainer, as Name <address>")
set(CPACK_PACKAGE_DESCRIPTION
    "Drives each module through an FTDI fixture, measures its currents, grades it\n"
    "with a camera, and keeps the results for lot decisions and PDF reports.\n"
    "\"lcdqa demo\" shows it on a simulated bench, with no hardware.")
string(JOIN "" CPACK_PACKAGE_DESCRIPTION ${CPACK_PACKAGE_DESCRIPTION})
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What is loaded at run time, and so is not found from the programs' own libraries.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "qt6-qpa-plugins, fonts-dejavu-core, fonts-liberation2, fonts-wqy-microhei")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "udev, bash-completion")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "v4l-utils, aravis-tools-cli, postgresql-client, pulseview")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_SOURCE_DIR}/debian/postinst)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
