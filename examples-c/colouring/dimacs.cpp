#include "dimacs.hpp"

#include "common/text_file.hpp"

namespace {

// The exact search keeps a bit for each pair of vertices, and may recurse once for each vertex.
constexpr int64_t kMostVertices = 10000;

// The first word of the next line that is no comment, or nothing at the end of the file.
std::string next_kind(TextFile& file) {
  while (file.has_more()) {
    const std::string kind = file.keyword();
    if (kind.empty() || kind[0] != 'C') return kind.empty() ? ":" : kind;
    file.rest_of_line();
  }
  return "";
}

void end_line(TextFile& file) {
  const std::string rest = file.rest_of_line();
  if (!rest.empty()) file.fail("expected the end of the line, found " + TextFile::quoted(rest));
}

}  // namespace

Neighbours read_dimacs_graph(const std::string& path) {
  TextFile file(path);
  if (const std::string kind = next_kind(file); kind != "P") {
    file.fail("expected the line \"p edge VERTICES EDGES\", found " +
              (kind.empty() ? "the end of the file" : TextFile::quoted(kind)));
  }
  if (const std::string format = file.keyword(); format != "EDGE" && format != "EDGES" && format != "COL") {
    file.fail("the format must be edge or col, not " + TextFile::quoted(format));
  }
  const int64_t size = file.integer("the number of vertices", 1, kMostVertices);
  const int64_t announced = file.integer("the number of edges", 0, INT32_MAX);
  end_line(file);

  Neighbours graph(size);
  int64_t lines = 0, ends = 0;
  for (std::string kind; !(kind = next_kind(file)).empty(); lines++) {
    if (kind == "N") file.fail("weights on vertices are not supported");
    if (kind != "E") file.fail("expected an edge \"e U V\" or a comment, found " + TextFile::quoted(kind));
    const int u = int(file.integer("a vertex", 1, size)), v = int(file.integer("a vertex", 1, size));
    if (u == v) file.fail("vertex " + std::to_string(u) + " is its own neighbour, so there is no colouring");
    end_line(file);
    graph[u - 1].push_back(v - 1);
    graph[v - 1].push_back(u - 1);
  }
  for (NodeSet& neighbours : graph) {
    std::sort(neighbours.begin(), neighbours.end());
    neighbours.erase(std::unique(neighbours.begin(), neighbours.end()), neighbours.end());
    ends += int64_t(neighbours.size());
  }
  // Files that list each edge in both directions count it once or twice.
  if (announced != lines && announced != ends / 2) {
    file.fail(std::to_string(announced) + " edges are announced, but the file has " + std::to_string(lines));
  }
  return graph;
}
