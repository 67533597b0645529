# It configures a small project of its own, with the repository's CMake code and a made-up download site.
find_package(Python3 REQUIRED COMPONENTS Interpreter)
add_test(NAME cmake.Downloads COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/download_test.py)
set_tests_properties(cmake.Downloads PROPERTIES ENVIRONMENT CMAKE=${CMAKE_COMMAND})
