vkstages_tests(promises)
add_dependencies(test_promises vkstages test_homework stage_flat)
target_compile_definitions(test_promises PRIVATE CMAKE_PROGRAM="${CMAKE_COMMAND}" CXX_PROGRAM="${CMAKE_CXX_COMPILER}")
