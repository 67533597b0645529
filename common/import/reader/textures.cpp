#include "import/reader/textures.hpp"

#include "base/error.hpp"
#include "base/files.hpp"
#include "import/image.hpp"
#include "import/limits.hpp"
#include "import/reader/pixels.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::importing {
namespace {

using Image = std::shared_ptr<const Pixels>;

Image shared(Pixels pixels) {
    return std::make_shared<const Pixels>(std::move(pixels));
}

// Reads each image once, however many materials name it and however they spell it.
class TextureLoader {
public:
    TextureLoader(Job& job, FileFinder& finder) : job_(job), finder_(finder) {}

    // Throws InputError.
    Image loadFile(const std::filesystem::path& file, Encoding encoding) {
        std::error_code error;
        const std::uint64_t size = std::filesystem::file_size(file, error);
        if (!error && size <= limits::imageFileBytes) job_.allow(size, static_cast<double>(size) * 1e-7);
        return decode(readFile(file, limits::imageFileBytes), utf8Of(file), encoding);
    }

    // Null, with a warning, where it cannot be had.
    Image load(const TextureSource& source, Encoding encoding) {
        const Search search =
            source.embedded ? Search() : finder_.find(source.name, source.folder, Sought::Image);
        std::error_code ignored;
        const auto file = search.found ? std::filesystem::weakly_canonical(*search.found, ignored) : "";
        const auto [entry, isNew] = images_.try_emplace({file, search.found ? "" : source.name, encoding});
        if (!isNew) return entry->second;

        const std::string_view instead = encoding == Encoding::Srgb ? "A pink chequerboard stands in for it."
                                                                    : "The surface is left flat.";
        try {
            if (source.embedded)
                return entry->second =
                           decode(*source.embedded, "The embedded texture " + source.name, encoding);
            if (search.found) {
                if (!search.asNamed) job_.note(fmt::format("Found {} as {}.", source.name, utf8Of(file)));
                return entry->second = loadFile(file, encoding);
            }
            job_.warn(fmt::format("The texture {} was not found in {}. {}", source.name,
                                  describePlaces(search), instead));
        } catch (const InputError& error) {
            job_.warn(fmt::format("{} {}", error.what(), instead));
        }
        std::vector<std::string>& missing = job_.report.missingTextures;
        if (std::ranges::find(missing, source.name) == missing.end()) missing.push_back(source.name);
        return nullptr;
    }

private:
    Image decode(std::span<const std::byte> encoded, const std::string& name, Encoding encoding) {
        const std::uint64_t count = countPixels(encoded, name);
        if (pixels_ + count > limits::modelPixels)
            throw InputError(fmt::format("{}: with it, the model's textures are over the limit of {} pixels.",
                                         name, limits::modelPixels));
        pixels_ += count;
        job_.allow(24 * count, static_cast<double>(count) * 5e-7);
        Pixels image = decodeImage(encoded, name);

        if (const std::uint32_t side = std::max(job_.request.maxImageSide, 1U);
            std::max(image.width, image.height) > side) {
            Pixels smaller = scaledDown(image, side, encoding);
            job_.note(fmt::format("{} was scaled down from {}×{} to {}×{}, the most that the device allows.",
                                  name, image.width, image.height, smaller.width, smaller.height));
            image = std::move(smaller);
        }
        if (encoding == Encoding::Srgb) return shared(std::move(image));
        if (isGrey(image)) {
            job_.note(fmt::format("{} is a height map, so a normal map was made from it.", name));
            return shared(normalMapOfHeights(image));
        }
        if (looksLikeNormalMap(image)) return shared(std::move(image));
        job_.note(
            fmt::format("{} is neither a height map nor a tangent-space normal map, and is left out.", name));
        return nullptr;
    }

    Job& job_;
    FileFinder& finder_;
    std::map<std::tuple<std::filesystem::path, std::string, Encoding>, Image> images_;
    std::uint64_t pixels_ = 0;
};

// Without this, the whole surface would take the colour of one pixel.
void projectFromFront(Job& job, Scene& scene, const Surface& surface) {
    job.note("A textured part has no texture coordinates, so its texture is projected from the front.");
    for (const std::uint32_t index : surface.indices) {
        ModelVertex& vertex = scene.vertices[index];
        vertex.uv = {0.5F + vertex.position[0] / 2, 0.5F - vertex.position[1] / 2};
    }
}

} // namespace

std::vector<Material> loadMaterials(Job& job, FileFinder& finder, Scene& scene) {
    const Image white = shared(onePixel(255, 255, 255));
    const Image flat = shared(onePixel(128, 128, 255));
    const Image placeholder = shared(placeholderTexture());
    TextureLoader loader(job, finder);
    const Image chosen =
        job.request.texture ? loader.loadFile(*job.request.texture, Encoding::Srgb) : nullptr;

    std::vector<Material> materials;
    for (Surface& surface : scene.surfaces) {
        job.advance(static_cast<double>(materials.size()) / static_cast<double>(scene.surfaces.size()));
        Material material{surface.name, chosen ? chosen : white, flat};
        if (!chosen && !surface.albedo.name.empty()) {
            const Image own = loader.load(surface.albedo, Encoding::Srgb);
            material.albedo = own ? own : placeholder;
        }
        if (chosen || material.albedo == placeholder) surface.colour = glm::vec3(1);
        if (!surface.relief.name.empty() && surface.hasUvs)
            if (const Image own = loader.load(surface.relief, Encoding::Linear)) material.normalMap = own;
        if (material.albedo != white && !surface.hasUvs) projectFromFront(job, scene, surface);
        materials.push_back(std::move(material));
    }
    return materials;
}

} // namespace vkstages::importing
