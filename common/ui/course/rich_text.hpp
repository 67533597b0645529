#pragma once

#include "lesson/lesson.hpp"
#include "ui/widgets/fonts.hpp"

namespace vkstages::ui {

struct LinkLook {
    ImU32 colour = 0;
    ImU32 fill = 0; // behind it, where not 0
};

// Wrapped text in several styles, as one item. Returns the link that the pointer is on.
std::optional<std::size_t> richText(const std::vector<lesson::Span>& spans, Font font,
                                    const std::function<LinkLook(std::size_t link)>& lookOf);

} // namespace vkstages::ui
