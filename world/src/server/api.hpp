// The REST interface, apart from its transport.
#pragma once

#include <map>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "server/sessions.hpp"

namespace evoterra::world {

struct Request {
  std::string method, path;
  std::multimap<std::string, std::string> query;
  std::string body;
  std::string if_match;  ///< The header of that name; empty if there is none.
};

struct Response {
  int status = 200;
  std::string body;
  std::string type = "application/json";
  std::map<std::string, std::string> headers;
};

/// {"error": message}
Response error_response(int status, std::string_view message);

/// Never throws for a bad request, but answers it with a 4xx.
Response answer(const Request& request, Sessions& sessions);

/// The viewer's file at this path, with a status of 404 if there is none.
Response viewer_file(std::string_view path);

}  // namespace evoterra::world
