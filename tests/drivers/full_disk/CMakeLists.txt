add_library(test_full_disk MODULE full_disk.cpp)
target_link_libraries(test_full_disk PRIVATE ${CMAKE_DL_LIBS})
vkstages_compile_options(test_full_disk)
