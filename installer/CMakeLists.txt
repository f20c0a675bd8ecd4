# What `cmake --install` puts under any prefix, and the Debian package of the same. The programs find their parts
# relative to themselves, so the tree can be moved.

set(applicationId org.meterbook.Meterbook)
set(generated ${CMAKE_CURRENT_BINARY_DIR})
string(TIMESTAMP buildDate "%a, %d %b %Y %H:%M:%S +0000" UTC)

set(METERBOOK_PACKAGER "Meterbook packagers <packagers@example.org>" CACHE STRING "Who answers for the Debian package")
configure_file(changelog.in changelog @ONLY)
configure_file(meterbook-desktop.1 meterbook-desktop.1 COPYONLY)

add_custom_command(OUTPUT meterbook.1.gz meterbook-desktop.1.gz changelog.gz
    COMMAND meterbook --manual-page > meterbook.1
    COMMAND gzip -9nkf meterbook.1 meterbook-desktop.1 changelog
    DEPENDS meterbook ${generated}/meterbook-desktop.1 ${generated}/changelog)
add_custom_target(manuals ALL DEPENDS meterbook.1.gz)

install(TARGETS meterbook meterbook-desktop DESTINATION bin)
install(TARGETS meterbook-pdf DESTINATION lib/meterbook)
install(PROGRAMS ../tools/team-server.sh DESTINATION share/meterbook)
install(FILES ${applicationId}.desktop DESTINATION share/applications)
install(FILES ${applicationId}.metainfo.xml DESTINATION share/metainfo)
install(FILES ../resources/icons/logo.svg DESTINATION share/icons/hicolor/scalable/apps RENAME ${applicationId}.svg)
install(FILES ${generated}/meterbook.1.gz ${generated}/meterbook-desktop.1.gz DESTINATION share/man/man1)
install(FILES completions/meterbook.bash DESTINATION share/bash-completion/completions RENAME meterbook)
install(FILES completions/meterbook.zsh DESTINATION share/zsh/vendor-completions RENAME _meterbook)
install(FILES completions/meterbook.fish DESTINATION share/fish/vendor_completions.d)
install(FILES meterbook-meter.service meterbook-push.service meterbook-alerts.service meterbook-alerts.timer
    DESTINATION lib/systemd/user)
install(FILES ../README.md ../CHANGELOG.md ../CONTRIBUTING.md ../THIRD_PARTY_NOTICES.md copyright ${generated}/changelog.gz
    DESTINATION share/doc/meterbook)
install(DIRECTORY ../docs DESTINATION share/doc/meterbook)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME meterbook)
set(CPACK_PACKAGE_CONTACT ${METERBOOK_PACKAGER})
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "exact costs of LLM usage, from logs and billing APIs")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Meterbook reads logs of API responses, coding agents' logs and providers'
billing data into one SQLite file. A window and a command line then report
spend, estimate prompts, watch budgets, and issue and reconcile invoices.")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_COMPRESSION_TYPE xz)
set(CPACK_DEBIAN_PACKAGE_SECTION utils)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What is loaded or read as the programs run, which no scan of their libraries finds.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "qt6-qpa-plugins, fonts-inter, tzdata, ca-certificates")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "postgresql, qt6-wayland, gnome-keyring | kwalletmanager")
include(CPack)
