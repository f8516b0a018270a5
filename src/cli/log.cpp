// The only file that sees spdlog.
#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

#include "cli/common.hpp"

namespace nadir {

void note(const Request& request, const std::string& message) {
  if (!request.is_verbose) return;
  static spdlog::logger logger = [] {
    spdlog::logger made("nadir", std::make_shared<spdlog::sinks::stderr_sink_mt>());
    made.set_pattern("nadir [%H:%M:%S.%f] %v");
    return made;
  }();
  logger.info(message);
}

}  // namespace nadir
