# Not by its CMake package, which on Debian also demands the HTML renderer.
find_path(MD4C_INCLUDE_DIR md4c.h)
find_library(MD4C_LIBRARY md4c)
if(NOT MD4C_INCLUDE_DIR OR NOT MD4C_LIBRARY)
    vkstages_fetch_source(md4c libmd4c-dev mity/md4c release-0.5.2 md4c)
    add_library(vkstages_md4c STATIC ${md4c}/src/md4c.c)
    set(MD4C_INCLUDE_DIR ${md4c}/src)
    set(MD4C_LIBRARY vkstages_md4c)
endif()

find_path(DTL_INCLUDE_DIR dtl/dtl.hpp)
if(NOT DTL_INCLUDE_DIR)
    vkstages_fetch_source(dtl libdtl-dev cubicdaiya/dtl v1.21 DTL_INCLUDE_DIR)
endif()
# dtl 1.20 assigns to a member in a const method, which Clang 19 refuses, so a mended copy is used.
set(dtl ${PROJECT_BINARY_DIR}/generated/dtl)
file(COPY ${DTL_INCLUDE_DIR}/dtl DESTINATION ${dtl} PATTERN Diff.hpp EXCLUDE)
file(READ ${DTL_INCLUDE_DIR}/dtl/Diff.hpp header)
string(REPLACE "enableTrivial () const" "enableTrivial ()" header "${header}")
file(CONFIGURE OUTPUT ${dtl}/dtl/Diff.hpp CONTENT "@header@" @ONLY)

vkstages_library(lesson PUBLIC vkstages::base PRIVATE ${MD4C_LIBRARY})
target_include_directories(vkstages_lesson SYSTEM PRIVATE ${MD4C_INCLUDE_DIR} ${dtl})

# What a lesson may quote besides its stage's own files.
file(GLOB quotable CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/common/stage/*.[ch]pp)
list(APPEND quotable ${PROJECT_SOURCE_DIR}/common/host/gpu/frame_loop.cpp)
set(copies ${quotable})
list(TRANSFORM copies REPLACE "^.*/" ${VKSTAGES_DATA_DIR}/source/)
file(MAKE_DIRECTORY ${VKSTAGES_DATA_DIR}/source)
add_custom_command(OUTPUT ${copies}
    COMMAND ${CMAKE_COMMAND} -E copy ${quotable} ${VKSTAGES_DATA_DIR}/source DEPENDS ${quotable} VERBATIM)
add_custom_target(vkstages_quotable_sources DEPENDS ${copies})
add_dependencies(vkstages_lesson vkstages_quotable_sources)
