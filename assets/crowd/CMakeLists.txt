# The benchmark's stage of many draws. It is kept apart from those of the course.
vkstages_add_stage(SHADERS shaders DESTINATION ${VKSTAGES_LIBRARY_DIR}/bench)
add_dependencies(vkstages_stages stage_crowd)
install(DIRECTORY ${VKSTAGES_LIBRARY_DIR}/bench DESTINATION lib/vkstages PATTERN origin.txt EXCLUDE)
