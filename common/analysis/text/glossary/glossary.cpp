#include "analysis/text/glossary/glossary.hpp"

#include "analysis/text/glossary/entries.hpp"
#include "capture/schema.hpp"

#include <fmt/format.h>
#include <map>

namespace vkstages::analysis {
namespace {

// A format's sentence is put together from the registry's description of it.
std::string formatSentence(const capture::schema::Format& format) {
    constexpr std::pair<std::string_view, std::string_view> numerics[] = {
        {"UNORM", "read as 0 to 1, with no conversion"},
        {"SNORM", "read as -1 to 1"},
        {"SRGB", "with colour stored in sRGB and converted to and from linear values on the way"},
        {"SFLOAT", "in floating point"},
        {"UFLOAT", "in floating point with no sign"},
        {"UINT", "as unsigned integers"},
        {"SINT", "as signed integers"},
        {"USCALED", "as unsigned integers that are read as floats"},
        {"SSCALED", "as signed integers that are read as floats"},
    };
    constexpr std::pair<char, std::string_view> channels[] = {
        {'R', "red"}, {'G', "green"}, {'B', "blue"}, {'A', "alpha"}, {'D', "depth"}, {'S', "stencil"}};
    if (format.blocks)
        return fmt::format("A compressed or planar format, in blocks of {} bytes.", format.blockSize);
    std::string text;
    for (const auto& component : format.components)
        for (const auto& [letter, channel] : channels)
            if (letter == component.name)
                text += text.empty() ? fmt::format("{} bits of {}", component.bits, channel)
                                     : fmt::format(", {} of {}", component.bits, channel);
    for (const auto& [numeric, words] : numerics)
        if (numeric == format.components[0].numeric)
            text += fmt::format("{}{}", format.components[1].name == 'S' ? "; depth is kept " : ", ",
                                format.components[1].name == 'S' && numeric == "UNORM" ? "as 0 to 1" : words);
    return text + ".";
}

using Sentences = std::map<std::string, std::string, std::less<>>;

Sentences allSentences() {
    Sentences sentences;
    for (const capture::schema::Constant& constant : capture::schema::type("VkFormat").constants)
        if (const auto* format = capture::schema::findFormat(static_cast<VkFormat>(constant.value)))
            sentences.emplace(constant.name, formatSentence(*format));
    for (const std::span<const GlossaryEntry> entries :
         {callEntries(), memberEntries(), syncEntries(), stateEntries()})
        for (const GlossaryEntry& entry : entries)
            sentences.insert_or_assign(std::string(entry.name), std::string(entry.sentence));
    return sentences;
}

} // namespace

std::string_view explain(std::string_view name) {
    static const Sentences sentences = allSentences();
    if (const auto found = sentences.find(name); found != sentences.end()) return found->second;
    // The later forms mean the same: vkQueueSubmit2, VK_ACCESS_2_TRANSFER_READ_BIT.
    std::string older(name);
    if (name.starts_with("vk") && name.ends_with('2')) older.pop_back();
    if (name.starts_with("VK_ACCESS_2_") || name.starts_with("VK_PIPELINE_STAGE_2_"))
        older.erase(older.find("_2_"), 2);
    const auto found = sentences.find(older);
    return found == sentences.end() ? std::string_view() : found->second;
}

} // namespace vkstages::analysis
