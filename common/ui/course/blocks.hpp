#pragma once

#include "ui/course/course.hpp"

namespace vkstages::ui {

void drawBlocks(const Ui& ui, const Chapter& chapter, const lesson::Page& page,
                const std::vector<lesson::Block>& blocks);

void drawCodeBlock(const Ui& ui, const lesson::Page& page, const lesson::Block& block);
void drawImageBlock(const Ui& ui, const Chapter& chapter, const lesson::Block& block);

} // namespace vkstages::ui
