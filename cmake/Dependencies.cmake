# Each library comes from the system where it is installed, and otherwise from a pinned release.
# This file has those that several folders use; a library with one user is found in that user's folder.

include(${CMAKE_CURRENT_LIST_DIR}/Download.cmake)
find_package(Vulkan 1.3 REQUIRED)
find_package(Threads REQUIRED)
find_package(PkgConfig QUIET)

vkstages_dependency(fmt libfmt-dev fmtlib/fmt 12.2.0)
vkstages_dependency(glm libglm-dev g-truc/glm 1.0.1)
