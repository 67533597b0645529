#include "wedge.hpp"

#include "loading.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <glm/geometric.hpp>
#include <glm/vec2.hpp>
#include <variant>

namespace vkstages::importing {
namespace {

struct WedgeCorner {
    glm::vec3 position, normal;
    glm::vec2 uv; // v upwards
};

// A tetrahedron with no two edges alike: three corners for each face.
std::vector<WedgeCorner> wedgeCorners(const WedgeStorage& storage) {
    const glm::vec3 points[]{{-2, -1, 1}, {3, -1.5, 0.5}, {0.5, -1, -2}, {-1, 2.5, 0.25}};
    const glm::vec2 uvs[]{{0.05, 0.1}, {0.95, 0.2}, {0.3, 0.9}};
    const glm::vec3 scale = storage.nodeScale;
    const auto stored = [&](glm::vec3 v) { return storage.zUp ? glm::vec3(v.x, -v.z, v.y) : v; };
    std::vector<WedgeCorner> corners;
    for (const auto& face : {std::array{0, 1, 3}, {1, 2, 3}, {2, 0, 3}, {0, 2, 1}}) {
        const glm::vec3 normal =
            glm::cross(points[face[1]] - points[face[0]], points[face[2]] - points[face[0]]);
        for (std::size_t at = 0; at < 3; ++at)
            corners.push_back(
                {stored(points[face[at]]) / scale, glm::normalize(stored(normal) * scale), uvs[at]});
        if (scale.x * scale.y * scale.z < 0) std::swap(corners.back(), corners[corners.size() - 2]);
    }
    return corners;
}

template <class T>
std::string raw(const T& value) {
    return {reinterpret_cast<const char*>(&value), sizeof value};
}

std::string length32(std::size_t size) {
    return raw(static_cast<std::uint32_t>(size));
}

struct FbxName {
    std::string kind, name;
};
struct FbxBytes {
    std::string bytes;
};
using FbxValue = std::variant<int, std::int64_t, double, std::string, FbxName, FbxBytes, std::vector<int>,
                              std::vector<double>>;

struct FbxNode {
    std::string name;
    std::vector<FbxValue> values;
    std::vector<FbxNode> children;
};

template <class... Visitors>
struct Overloaded : Visitors... {
    using Visitors::operator()...;
};
template <class... Visitors>
Overloaded(Visitors...) -> Overloaded<Visitors...>;

void writeTextNode(std::string& out, const FbxNode& node) {
    const Overloaded spell{
        [](const std::string& text) { return '"' + text + '"'; },
        [](const FbxName& name) { return '"' + name.kind + "::" + name.name + '"'; },
        [](const FbxBytes&) -> std::string { throw std::logic_error("only the binary form embeds images"); },
        []<class T>(const std::vector<T>& all) {
            return fmt::format("*{} {{\na: {}\n}}", all.size(), fmt::join(all, ","));
        },
        [](auto number) { return fmt::to_string(number); }};
    out += node.name + ": ";
    for (const FbxValue& value : node.values)
        out += (&value == node.values.data() ? "" : ", ") + std::visit(spell, value);
    out += node.children.empty() ? "\n" : " {\n";
    for (const FbxNode& child : node.children)
        writeTextNode(out, child);
    if (!node.children.empty()) out += "}\n";
}

void writeBinaryNode(std::string& out, const FbxNode& node) {
    const auto text = [](char type, const std::string& bytes) {
        return type + length32(bytes.size()) + bytes;
    };
    const Overloaded encode{
        [](int number) { return 'I' + raw(number); },
        [](std::int64_t number) { return 'L' + raw(number); },
        [](double number) { return 'D' + raw(number); },
        [&](const std::string& bytes) { return text('S', bytes); },
        [&](const FbxName& name) { return text('S', name.name + std::string("\0\1", 2) + name.kind); },
        [&](const FbxBytes& blob) { return text('R', blob.bytes); },
        []<class T>(const std::vector<T>& all) {
            const std::string bytes(reinterpret_cast<const char*>(all.data()), all.size() * sizeof(T));
            return (sizeof(T) == 4 ? 'i' : 'd') + length32(all.size()) + length32(0) +
                   length32(bytes.size()) + bytes;
        }};
    std::string values;
    for (const FbxValue& value : node.values)
        values += std::visit(encode, value);
    const std::size_t start = out.size();
    out += length32(0) + length32(node.values.size()) + length32(values.size()) +
           static_cast<char>(node.name.size()) + node.name + values;
    for (const FbxNode& child : node.children)
        writeBinaryNode(out, child);
    if (!node.children.empty()) out.append(13, '\0');
    out.replace(start, 4, length32(out.size()));
}

FbxNode fbxGeometry(std::int64_t id, const WedgeStorage& storage) {
    std::vector<double> positions, normals, uvs;
    std::vector<int> polygons;
    for (const auto& [position, normal, uv] : wedgeCorners(storage)) {
        positions.insert(positions.end(), {position.x, position.y, position.z});
        normals.insert(normals.end(), {normal.x, normal.y, normal.z});
        uvs.insert(uvs.end(), {uv.x, uv.y});
        const int index = static_cast<int>(polygons.size());
        polygons.push_back(index % 3 == 2 ? ~index : index);
    }
    FbxNode geometry{"Geometry",
                     {id, FbxName{"Geometry", "wedge"}, "Mesh"},
                     {{"Vertices", {positions}}, {"PolygonVertexIndex", {polygons}}}};
    FbxNode layer{"Layer", {0}};
    const auto add = [&](const char* type, const char* mapping, const char* reference, const FbxNode& data) {
        geometry.children.push_back(
            {type,
             {0},
             {{"MappingInformationType", {mapping}}, {"ReferenceInformationType", {reference}}, data}});
        layer.children.push_back({"LayerElement", {}, {{"Type", {type}}, {"TypedIndex", {0}}}});
    };
    add("LayerElementNormal", "ByPolygonVertex", "Direct", {"Normals", {normals}});
    add("LayerElementUV", "ByPolygonVertex", "Direct", {"UV", {uvs}});
    add("LayerElementMaterial", "AllSame", "IndexToDirect", {"Materials", {std::vector<int>{0}}});
    geometry.children.push_back(layer);
    return geometry;
}

std::vector<FbxNode> fbxDocument(const WedgeStorage& storage) {
    constexpr std::int64_t root = 0, geometry = 1, model = 2, material = 3, texture = 4, video = 5;
    const auto property = [](const FbxNode& only) { return FbxNode{"Properties70", {}, {only}}; };
    const glm::dvec3 scale = storage.nodeScale;
    const FbxNode image{"RelativeFilename", {storage.image.empty() ? "C:\\gone\\inside.png" : storage.image}};
    FbxNode clip{"Video", {video, FbxName{"Video", "image"}, "Clip"}, {image}};
    if (storage.image.empty()) clip.children.push_back({"Content", {FbxBytes{pngOf(fourColours)}}});
    return {
        {"FBXHeaderExtension", {}, {{"FBXVersion", {7400}}}},
        {"GlobalSettings", {}, {property({"P", {"UpAxis", "int", "Integer", "", storage.zUp ? 2 : 1}})}},
        {"Objects",
         {},
         {fbxGeometry(geometry, storage),
          {"Model",
           {model, FbxName{"Model", "wedge"}, "Mesh"},
           {property({"P", {"Lcl Scaling", "Lcl Scaling", "", "A", scale.x, scale.y, scale.z}})}},
          {"Material",
           {material, FbxName{"Material", "paint"}, ""},
           {property({"P", {"DiffuseColor", "Color", "", "A", 0.8, 0.8, 0.8}})}},
          {"Texture", {texture, FbxName{"Texture", "image"}, ""}, {image}},
          clip}},
        {"Connections",
         {},
         {{"C", {"OO", model, root}},
          {"C", {"OO", geometry, model}},
          {"C", {"OO", material, model}},
          {"C", {"OP", texture, material, "DiffuseColor"}},
          {"C", {"OO", video, texture}}}},
    };
}

} // namespace

std::string wedgeObj() {
    std::string text = "mtllib wedge.mtl\nusemtl paint\n";
    int count = 0;
    for (const auto& [p, n, uv] : wedgeCorners({})) {
        text += fmt::format("v {} {} {}\nvn {} {} {}\nvt {} {}\n", p.x, p.y, p.z, n.x, n.y, n.z, uv.x, uv.y);
        if (++count % 3 == 0) text += "f -3/-3/-3 -2/-2/-2 -1/-1/-1\n";
    }
    return text;
}

std::string wedgeTextFbx(const WedgeStorage& storage) {
    std::string out = "; FBX 7.4.0 project file\n";
    for (const FbxNode& node : fbxDocument(storage))
        writeTextNode(out, node);
    return out;
}

std::string wedgeBinaryFbx(const WedgeStorage& storage) {
    std::string out = std::string("Kaydara FBX Binary  \0\x1A\0", 23) + length32(7400);
    for (const FbxNode& node : fbxDocument(storage))
        writeBinaryNode(out, node);
    return out.append(13, '\0');
}

// 12 vertices of 32 bytes, 12 indices of 2, and the image.
std::string wedgeGltfBuffer(const WedgeStorage& storage) {
    std::string bytes;
    for (const auto& [position, normal, uv] : wedgeCorners(storage))
        bytes += raw(position) + raw(normal) + raw(glm::vec2(uv.x, 1 - uv.y));
    for (std::uint16_t index = 0; index < 12; ++index)
        bytes += raw(index);
    return bytes + pngOf(fourColours);
}

std::string wedgeGltf(const WedgeStorage& storage) {
    const std::size_t size = wedgeGltfBuffer(storage).size();
    const glm::vec3 scale = storage.nodeScale;
    return R"({"asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}],
"meshes": [{"primitives": [{"attributes": {"POSITION": 0, "NORMAL": 1, "TEXCOORD_0": 2}, "indices": 3, "material": 0}]}],
"materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}], "textures": [{"source": 0}],
"accessors": [{"bufferView": 0, "componentType": 5126, "count": 12, "type": "VEC3"},
  {"bufferView": 0, "byteOffset": 12, "componentType": 5126, "count": 12, "type": "VEC3"},
  {"bufferView": 0, "byteOffset": 24, "componentType": 5126, "count": 12, "type": "VEC2"},
  {"bufferView": 1, "componentType": 5123, "count": 12, "type": "SCALAR"}],
"bufferViews": [{"buffer": 0, "byteLength": 384, "byteStride": 32}, {"buffer": 0, "byteOffset": 384, "byteLength": 24},)" +
           fmt::format(R"( {{"buffer": 0, "byteOffset": 408, "byteLength": {}}}],
"nodes": [{{"children": [1], "scale": [{}, {}, {}]}}, {{"mesh": 0}}],
"images": [{{{}}}], "buffers": [{{{}"byteLength": {}}}]}})",
                       size - 408, scale.x, scale.y, scale.z,
                       storage.image.empty() ? R"("bufferView": 2, "mimeType": "image/png")"
                                             : fmt::format(R"("uri": "{}")", storage.image),
                       storage.buffer.empty() ? "" : fmt::format(R"("uri": "{}", )", storage.buffer), size);
}

std::string wedgeGlb(const WedgeStorage& storage) {
    const auto chunk = [](const std::string& type, std::string bytes, char padding) {
        bytes.resize((bytes.size() + 3) / 4 * 4, padding);
        return length32(bytes.size()) + type + bytes;
    };
    WedgeStorage inside = storage;
    inside.buffer.clear();
    const std::string chunks =
        chunk("JSON", wedgeGltf(inside), ' ') + chunk({"BIN\0", 4}, wedgeGltfBuffer(inside), '\0');
    return "glTF" + length32(2) + length32(12 + chunks.size()) + chunks;
}

} // namespace vkstages::importing
