#include "ui/timeline/timeline_columns.hpp"

#include "capture/call_table.hpp"
#include "ui/widgets/widgets.hpp"

#include <algorithm>
#include <numeric>

namespace vkstages::ui {
namespace {

// Labels are given up in this order.
int importanceOf(const capture::Command& command) {
    if (command.call == capture::CallId::vkResetFences) return 0;
    using enum capture::Category;
    switch (categoryOf(command)) {
    case DynamicState: return 0;
    case BindBuffer:
    case WaitIdle: return 1;
    case Bind:
    case Push:
    case OtherBind:
    case Wait: return 2;
    default: return 3;
    }
}

} // namespace

std::size_t TimelineColumns::commandAt(float x) const {
    const auto next = static_cast<std::size_t>(std::ranges::upper_bound(edges, x) - edges.begin());
    return std::clamp<std::size_t>(next, 1, labels.size()) - 1;
}

TimelineColumns layOutTimeline(std::span<const capture::Command> commands, float width) {
    TimelineColumns columns;
    std::vector<float> widths;
    for (const capture::Command& command : commands) {
        columns.labels.push_back(capture::shortNameOf(command));
        // A present has room for the name of the layout under it.
        const float least =
            categoryOf(command) == capture::Category::Present ? widthOf("PRESENT_SRC", Font::Mono) : 0;
        widths.push_back(ImMax(least, widthOf(columns.labels.back()) + px(9)));
    }
    const auto total = [&] { return std::accumulate(widths.begin(), widths.end(), 0.0F); };
    for (int importance = 0; importance < 3 && total() > width; ++importance)
        for (std::size_t index = 0; index < commands.size(); ++index)
            if (importanceOf(commands[index]) == importance) {
                columns.labels[index].clear();
                widths[index] = px(11);
            }

    // Spare room goes to what the GPU executes, since that is where layouts change.
    const auto executed = std::ranges::count_if(commands, &capture::Command::isRecorded);
    const float spare =
        ImMax(0.0F, width - total()) / static_cast<float>(executed > 0 ? executed : std::ssize(commands));
    columns.edges.push_back(0);
    for (std::size_t index = 0; index < commands.size(); ++index)
        columns.edges.push_back(columns.edges.back() + widths[index] +
                                (executed == 0 || commands[index].isRecorded() ? spare : 0));
    return columns;
}

} // namespace vkstages::ui
