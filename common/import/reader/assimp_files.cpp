// Runs Assimp on a file. It reads nothing itself: we find, measure and decode each file that it asks for.
#include "base/files.hpp"
#include "base/text.hpp"
#include "import/limits.hpp"
#include "import/reader/assimp_scene.hpp"
#include "import/reader/formats.hpp"

#include <assimp/IOSystem.hpp>
#include <assimp/Importer.hpp>
#include <assimp/MemoryIOWrapper.h>
#include <assimp/config.h>
#include <fmt/format.h>

namespace vkstages::importing {
namespace {

struct AssimpFormatInfo {
    std::string_view title;
    std::string_view fileName; // Assimp chooses its importer by the ending
    Dialect dialect;
    bool isText;
};

constexpr AssimpFormatInfo infoOf(AssimpFormat format) {
    switch (format) {
    case AssimpFormat::BinaryFbx: return {"binary FBX", "model.fbx", Dialect::Fbx, false};
    case AssimpFormat::TextFbx: return {"ASCII FBX", "model.fbx", Dialect::Fbx, true};
    case AssimpFormat::Gltf: return {"glTF", "model.gltf", Dialect::Gltf, true};
    case AssimpFormat::Glb: break;
    }
    return {"GLB", "model.glb", Dialect::Gltf, false};
}

class ServedFiles : public Assimp::IOSystem {
public:
    ServedFiles(Job& job, FileFinder& finder, const AssimpFormatInfo& format) : job_(job), finder_(finder) {
        std::vector<std::byte> bytes = read(job.request.model);
        if (format.isText) {
            const std::string text = decodeText(bytes);
            const auto decoded = std::as_bytes(std::span(text));
            bytes.assign(decoded.begin(), decoded.end());
        }
        files_.emplace(format.fileName, std::move(bytes));
    }

    std::string missing; // says which file was not found, and where it was looked for

    bool Exists(const char* name) const override { return files_.contains(name); }
    char getOsSeparator() const override { return '/'; }
    void Close(Assimp::IOStream* stream) override { delete stream; }

    Assimp::IOStream* Open(const char* name, const char*) override {
        if (!files_.contains(name)) {
            const Search search = finder_.find(name, {}, Sought::Other);
            if (!search.found && missing.empty())
                missing =
                    fmt::format("it needs {}, which was not found in {}.", name, describePlaces(search));
            if (!search.found) return nullptr;
            files_.emplace(name, read(*search.found));
        }
        const std::vector<std::byte>& bytes = files_.at(name);
        return new Assimp::MemoryIOStream(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size());
    }

private:
    // Compressed arrays grow many times over, and Assimp says nothing while it works.
    std::vector<std::byte> read(const std::filesystem::path& file) {
        const std::uint64_t size = std::filesystem::file_size(file);
        job_.allow(200 * size, static_cast<double>(size) * 3e-6);
        return readFile(file, limits::fileBytes);
    }

    Job& job_;
    FileFinder& finder_;
    std::map<std::string, std::vector<std::byte>> files_;
};

std::string explainFailure(std::string_view title, std::string_view error) {
    const auto says = [&](std::string_view words) { return error.find(words) != error.npos; };
    if (says("bad_alloc"))
        return "reading it takes far more memory than its size explains. It is probably damaged.";
    if (says("old format version"))
        return "its FBX version is older than 2011, which is not supported. Export it again.";
    // Assimp's glTF importer disowns a file that it cannot parse, and gives no reason.
    if (says("No suitable reader")) error = "its structure is not valid";
    return fmt::format(
        "this {} file is damaged, cut short, or uses something that is not supported ({:.200}). "
        "Export it again.",
        title, trim(error));
}

} // namespace

Scene readWithAssimp(Job& job, FileFinder& finder, AssimpFormat format) {
    const AssimpFormatInfo info = infoOf(format);
    Assimp::Importer importer;
    auto* files = new ServedFiles(job, finder, info);
    importer.SetIOHandler(files); // which takes it over
    for (const char* unused : {AI_CONFIG_IMPORT_FBX_READ_ANIMATIONS, AI_CONFIG_IMPORT_FBX_READ_CAMERAS,
                               AI_CONFIG_IMPORT_FBX_READ_LIGHTS})
        importer.SetPropertyBool(unused, false);
    job.advance(0.1);

    const aiScene* source = importer.ReadFile(std::string(info.fileName), 0);
    if (source == nullptr)
        job.refuse(files->missing.empty() ? explainFailure(info.title, importer.GetErrorString())
                                          : files->missing);
    job.advance(0.8);
    Scene scene = flattenScene(job, *source, info.dialect);
    scene.format = info.title;
    return scene;
}

} // namespace vkstages::importing
