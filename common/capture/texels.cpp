#include "capture/texels.hpp"

#include "base/srgb.hpp"
#include "base/text.hpp"
#include "capture/raw_memory.hpp"
#include "capture/typed.hpp"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>

namespace vkstages::capture {
namespace {

constexpr std::string_view channelOrder = "RGBADS";

std::optional<Numeric> numericNamed(std::string_view name) {
    constexpr std::pair<std::string_view, Numeric> names[]{
        {"UNORM", Numeric::Unorm},  {"SNORM", Numeric::Snorm},   {"SRGB", Numeric::Srgb},
        {"UINT", Numeric::Uint},    {"SINT", Numeric::Sint},     {"USCALED", Numeric::Uint},
        {"SSCALED", Numeric::Sint}, {"UFLOAT", Numeric::Ufloat}, {"SFLOAT", Numeric::Sfloat}};
    for (const auto& [known, numeric] : names)
        if (known == name) return numeric;
    return std::nullopt;
}

// "B10G11R11" as channels, with padding (X) and a shared exponent (E), one after the other.
void addChannels(std::string_view spelling, std::vector<Channel>& channels) {
    const char* end = spelling.data() + spelling.size();
    for (const char* at = spelling.data(); at < end;) {
        Channel channel{.name = *at,
                        .offset = channels.empty() ? 0 : channels.back().offset + channels.back().bits};
        at = std::from_chars(at + 1, end, channel.bits).ptr;
        channels.push_back(channel);
    }
}

std::uint64_t bitsAt(const std::byte* texel, std::uint32_t offset, std::uint32_t bits) {
    std::uint64_t word = 0;
    std::memcpy(&word, texel + offset / 8, (offset % 8 + bits + 7) / 8);
    return word >> offset % 8 & ~std::uint64_t{0} >> (64 - bits);
}

// The floats of 10, 11 and 16 bits all have five bits of exponent.
double smallFloat(std::uint64_t stored, int mantissaBits) {
    const auto mantissa = static_cast<double>(stored & ((1U << mantissaBits) - 1));
    const auto exponent = static_cast<int>(stored >> mantissaBits & 31);
    if (exponent == 31) return mantissa == 0 ? HUGE_VAL : std::nan("");
    if (exponent == 0) return std::ldexp(mantissa, -14 - mantissaBits);
    return std::ldexp(1 + std::ldexp(mantissa, -mantissaBits), exponent - 15);
}

double numberOf(const Channel& channel, std::uint64_t stored) {
    static const std::array<double, 256> linear = [] {
        std::array<double, 256> table{};
        for (std::size_t code = 0; code < table.size(); ++code)
            table[code] = linearOfSrgb(static_cast<double>(code) / 255);
        return table;
    }();
    const std::uint32_t unused = 64 - channel.bits;
    const std::uint64_t most = ~std::uint64_t{0} >> unused;
    const auto withSign = static_cast<double>(static_cast<std::int64_t>(stored << unused) >> unused);
    switch (channel.numeric) {
    case Numeric::Unorm: return static_cast<double>(stored) / static_cast<double>(most);
    case Numeric::Snorm: return std::max(withSign / static_cast<double>(most >> 1), -1.0);
    case Numeric::Srgb: return linear[stored];
    case Numeric::Uint: return static_cast<double>(stored);
    case Numeric::Sint: return withSign;
    case Numeric::Ufloat: return smallFloat(stored, static_cast<int>(channel.bits) - 5);
    case Numeric::Sfloat: break;
    }
    if (channel.bits == 16) return (withSign < 0 ? -1 : 1) * smallFloat(stored, 10);
    return channel.bits == 32 ? std::bit_cast<float>(static_cast<std::uint32_t>(stored))
                              : std::bit_cast<double>(stored);
}

} // namespace

VkExtent3D extentOfMip(const Value& info, std::uint32_t mip) {
    const auto halved = [&](std::uint32_t side) { return std::max(side >> std::min(mip, 31U), 1U); };
    const VkExtent3D whole = plain(Typed<VkImageCreateInfo>(info).extent());
    return {halved(whole.width), halved(whole.height), halved(whole.depth)};
}

std::uint32_t layerCountOfMip(const Value& info, std::uint32_t mip) {
    return Typed<VkImageCreateInfo>(info).arrayLayers() * extentOfMip(info, mip).depth;
}

// From the format's name, which the specification makes exact. The registry's table of components leaves
// padding out, and some of its versions have B10G11R11, B5G5R5A1 and R64G64 wrong.
std::optional<TexelFormat> texelFormatOf(VkFormat format) {
    const schema::Format* described = schema::findFormat(format);
    if (described == nullptr || described->blocks) return std::nullopt;
    const std::string name = nameOf("VkFormat", format);
    const std::vector<std::string_view> words = split(name, '_');

    TexelFormat result{.size = described->blockSize};
    std::optional<Numeric> numeric;
    for (std::size_t word = 2; word < words.size() && !numeric; ++word) {
        numeric = numericNamed(words[word]);
        if (!numeric) addChannels(words[word], result.channels);
    }
    if (!numeric || result.channels.back().offset + result.channels.back().bits != 8 * result.size)
        return std::nullopt;

    for (Channel& channel : result.channels) {
        channel.numeric = channel.name == 'A' && numeric == Numeric::Srgb ? Numeric::Unorm : *numeric;
        result.sharedExponent |= channel.name == 'E';
        // In a packed word, the first that is named has the highest bits.
        if (const std::uint32_t word = described->packedBits; word != 0)
            channel.offset = channel.offset / word * word + word - channel.offset % word - channel.bits;
    }
    const auto place = [](const Channel& channel) { return channelOrder.find(channel.name); };
    std::erase_if(result.channels,
                  [&](const Channel& channel) { return place(channel) == channelOrder.npos; });
    std::ranges::sort(result.channels, {}, place);
    return result;
}

VkFormat formatOfAspect(VkFormat format, VkImageAspectFlags aspect) {
    if (aspect == VK_IMAGE_ASPECT_STENCIL_BIT) return VK_FORMAT_S8_UINT;
    switch (format) {
    case VK_FORMAT_D16_UNORM_S8_UINT: return VK_FORMAT_D16_UNORM;
    case VK_FORMAT_D24_UNORM_S8_UINT: return VK_FORMAT_X8_D24_UNORM_PACK32;
    case VK_FORMAT_D32_SFLOAT_S8_UINT: return VK_FORMAT_D32_SFLOAT;
    default: return format;
    }
}

Texel texelAt(const Texels& texels, const TexelFormat& format, std::uint32_t x, std::uint32_t y,
              std::uint32_t sample) {
    const std::byte* at =
        texels.bytes.data() + ((std::size_t{y} * texels.width + x) * texels.samples + sample) * format.size;
    Texel texel;
    std::size_t index = 0;
    for (const Channel& channel : format.channels) {
        const std::uint64_t stored = texel.stored[index] = bitsAt(at, channel.offset, channel.bits);
        texel.values[index++] = format.sharedExponent ? std::ldexp(static_cast<double>(stored),
                                                                   static_cast<int>(bitsAt(at, 27, 5)) - 24)
                                                      : numberOf(channel, stored);
    }
    return texel;
}

std::vector<std::array<float, 2>> standardSamplePositions(std::uint32_t samples) {
    // In sixteenths of a pixel, x then y. Those for n samples start at place n - 1.
    constexpr std::uint8_t sixteenths[][2]{{8, 8},   {12, 12}, {4, 4},  {6, 2},  {14, 6}, {2, 10}, {10, 14},
                                           {9, 5},   {7, 11},  {13, 9}, {5, 3},  {3, 13}, {1, 7},  {11, 15},
                                           {15, 1},  {9, 9},   {7, 5},  {5, 10}, {12, 7}, {3, 6},  {10, 13},
                                           {13, 11}, {11, 3},  {6, 14}, {8, 1},  {4, 2},  {2, 12}, {0, 8},
                                           {15, 4},  {14, 15}, {1, 0}};
    std::vector<std::array<float, 2>> positions;
    if (!std::has_single_bit(samples) || samples > 16) return positions;
    for (const auto& [x, y] : std::span(sixteenths).subspan(samples - 1, samples))
        positions.push_back({static_cast<float>(x) / 16, static_cast<float>(y) / 16});
    return positions;
}

} // namespace vkstages::capture
