#include "agents/components.hpp"

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/connected_components.hpp>

namespace evoterra::world {

std::vector<std::size_t> components(std::size_t nodes, std::span<const Link> links) {
  using Graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS>;
  const Graph graph(links.begin(), links.end(), nodes);
  std::vector<std::size_t> numbers(nodes);
  std::vector<boost::default_color_type> visited(nodes);
  boost::connected_components(graph, numbers.data(), boost::color_map(visited.data()));
  return numbers;
}

}  // namespace evoterra::world
