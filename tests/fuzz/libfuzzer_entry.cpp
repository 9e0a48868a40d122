#include <cstddef>
#include <cstdint>
#include <cstdlib>

#include "targets.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const auto target = [] {
        const char* name = std::getenv("FUZZ_TARGET");
        return interleave::fuzz::target_named(name != nullptr ? name : "language");
    }();
    target({reinterpret_cast<const char*>(data), size});
    return 0;
}
