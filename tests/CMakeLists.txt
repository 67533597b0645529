vkstages_dependency(GTest libgmock-dev google/googletest v1.14.0 INSTALL_GTEST=OFF)
include(GoogleTest)

# vkstages_tests(NAME libraries...): one test program from the sources in this folder.
function(vkstages_tests name)
    file(GLOB sources CONFIGURE_DEPENDS *.cpp)
    add_executable(test_${name} ${sources})
    target_link_libraries(test_${name} PRIVATE test_support ${ARGN})
    vkstages_compile_options(test_${name})
    if(NOT MSVC)
        # Optimising GoogleTest's macros takes far longer than running them.
        target_compile_options(test_${name} PRIVATE -O0)
    endif()
    gtest_discover_tests(test_${name} TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES)
endfunction()

vkstages_add_subdirectories(.)
