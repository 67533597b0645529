// Writes the default model into the working directory.
#include "ewer.hpp"

#include "base/files.hpp"
#include "import/image.hpp"

#include <cstdio>
#include <fmt/format.h>

namespace vkstages::ewer {
namespace {

std::string objText(const Shape& shape) {
    std::string text = "# A glazed and gilded ewer, made by vkstages. Y is up.\nmtllib ewer.mtl\no ewer\n";
    for (const Vertex& vertex : shape.vertices)
        text +=
            fmt::format("v {:.5f} {:.5f} {:.5f}\n", vertex.position.x, vertex.position.y, vertex.position.z);
    for (const Vertex& vertex : shape.vertices)
        text += fmt::format("vt {:.5f} {:.5f}\n", vertex.uv.x, vertex.uv.y);
    for (const Vertex& vertex : shape.vertices)
        text += fmt::format("vn {:.4f} {:.4f} {:.4f}\n", vertex.normal.x, vertex.normal.y, vertex.normal.z);
    text += "usemtl glaze\n";
    for (const auto& [a, b, c] : shape.triangles)
        text += fmt::format("f {0}/{0}/{0} {1}/{1}/{1} {2}/{2}/{2}\n", a + 1, b + 1, c + 1);
    return text;
}

constexpr std::string_view mtlText = R"(newmtl glaze
Kd 1 1 1
Ks 0.5 0.5 0.5
Ns 96
map_Kd ewer_colour.png
norm ewer_normal.png
)";

void writeModel() {
    const Textures textures = paintTextures();
    importing::writePng("ewer_colour.png", textures.colour);
    importing::writePng("ewer_normal.png", textures.normal);
    writeTextFile("ewer.mtl", mtlText);
    writeTextFile("ewer.obj", objText(buildShape()));
}

} // namespace
} // namespace vkstages::ewer

int main() {
    try {
        vkstages::ewer::writeModel();
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
