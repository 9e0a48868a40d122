// Runs every kept input through its target, with no fuzzer: a fault that comes back aborts.

#include <cstdio>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "targets.hpp"

int main(int argc, char** argv) {
    int count = 0;
    for (const auto& item :
         std::filesystem::recursive_directory_iterator(argc > 1 ? argv[1] : "inputs")) {
        if (!item.is_regular_file()) continue;
        std::ostringstream bytes;
        bytes << std::ifstream(item.path(), std::ios::binary).rdbuf();
        std::puts(item.path().c_str());
        interleave::fuzz::target_named(item.path().parent_path().filename().string())(bytes.str());
        ++count;
    }
    return count > 0 ? 0 : 1;
}
